import { describe, expect, it } from 'vitest';
import { underConditions } from '../../app/grid/conditions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { generationCost, nominalLoads } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { finish } from '../../app/restore/finish.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase, piecewise, polynomial } from '../support/cases.ts';

const twoUnits = (first, second, line) =>
  makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 150, qd: 30 })],
    [generator(1, first), generator(2, { cost: polynomial(0, 40, 0.02), ...second })],
    [branch(1, 2, line)],
  );

const CASES = {
  pjm5: loadBundledCase('pjm5'),
  ieee118: loadBundledCase('ieee118'),
  'a piecewise cost at its bend': twoUnits({
    pmin: 20,
    cost: piecewise([0, 0], [10, 50], [90, 1000], [500, 30000]),
  }),
  'a piecewise cost at its most': twoUnits({ pmax: 120, cost: piecewise([0, 0], [90, 900], [500, 9000]) }),
  'a limit on current': twoUnits({}, {}, { rating: 90, limitsCurrent: true }),
  'a limit on an angle': twoUnits({}, { qmax: 20 }, { angleMin: -30, angleMax: 4 }),
  'a dispatchable load': twoUnits(
    { pmax: 200 },
    { pmin: -80, pmax: 0, qmin: -40, qmax: 0, reactiveRatio: 0.5 },
  ),
};

describe('the finish', () => {
  it.each(Object.keys(CASES))("reaches the cold solve's cost and prices from another optimum: %s", (name) => {
    const network = buildNetwork(CASES[name]);
    const solver = createOpfSolver(network, 'ac');
    const loads = nominalLoads(network);
    const lighter = loads.map((load) => 0.95 * load);
    const { solution: near } = solver.solve(lighter);
    const cold = solver.solve(loads);
    for (const expected of [undefined, finish(network, lighter, near)]) {
      const { solution, prices } = finish(network, loads, near, expected);
      expect(Math.abs(generationCost(network, solution) / cold.objective - 1)).toBeLessThan(1e-6);
      for (const [part, values] of Object.entries(cold.prices)) {
        const size = Math.max(10, ...values.map(Math.abs));
        values.forEach((price, at) =>
          expect(Math.abs(prices[part][at] - price), `${part} ${at}`).toBeLessThan(2e-3 * size),
        );
      }
    }
  });

  it('takes fewer steps with the prices of another scenario than without, and than the cold solve', () => {
    const network = buildNetwork(CASES.ieee118);
    const loads = nominalLoads(network);
    const cold = createOpfSolver(network, 'ac').solve(loads);
    const other = loads.map((load, at) => load * (1 + 0.1 * Math.sin(at % network.buses.count)));
    const [blind, informed] = [undefined, finish(network, loads, cold.solution)].map(
      (expected) => finish(network, other, cold.solution, expected).iterations,
    );
    expect(informed).toBeLessThan(blind);
    expect(informed).toBeLessThan(cold.iterations / 2);
  });

  it('keeps an idle unit idle, and gives nothing for a cubic cost or an impossible load', () => {
    const network = buildNetwork(twoUnits({}));
    const loads = nominalLoads(network);
    const { solution: near } = createOpfSolver(network, 'ac').solve(loads);
    expect(finish(underConditions(network, { idleUnits: [0] }), loads, near).solution[4]).toBe(0);
    expect(
      finish(
        network,
        loads.map((load) => 10 * load),
        near,
      ),
    ).toBeUndefined();
    expect(finish(buildNetwork(twoUnits({ cost: polynomial(0, 1, 1, 1) })), loads, near)).toBeUndefined();
  });
});
