import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { solveInjections } from '../../app/opf/ac.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { largestGap } from '../support/random-grids.ts';

function solve(grid) {
  const network = buildNetwork(grid);
  return createOpfSolver(network, 'ac').solve(nominalLoads(network));
}

describe('the prices of an AC optimum', () => {
  it('are the published ones on pjm5', () => {
    const { lmp } = solve(loadBundledCase('pjm5')).prices;
    expect(largestGap(lmp, [16.935, 26.55, 30, 39.712, 10])).toBeLessThan(1e-3);
  });

  const opposed = (grid) => grid.branches.push({ ...grid.branches[0], from: 2, to: 1, angleMin: -1.5 });
  it.each([
    ['reactiveLmp', 1, 'buses', 'qd', 1, 0.1],
    ['voltage', 2, 'buses', 'vmax', -1, 1e-4],
    ['activePower', 0, 'generators', 'pmax', -1, 0.1],
    ['activePower', 3, 'generators', 'pmin', -1, 0.1, (grid) => (grid.generators[3].pmin = 5)],
    ['reactivePower', 0, 'generators', 'qmax', -1, 0.1],
    ['flow', 5, 'branches', 'rating', -1, 0.1],
    ['flow', 5, 'branches', 'rating', -1, 0.1, (grid) => (grid.branches[5].limitsCurrent = true)],
    ['angle', 6, 'branches', 'angleMin', -1, 1e-3, opposed],
  ])(
    'give in %s[%d] the slope of the cost by its %s.%s',
    (kind, index, table, field, sign, step, prepare) => {
      const moved = (change) => {
        const grid = loadBundledCase('pjm5');
        prepare?.(grid);
        grid[table][index][field] += change;
        return solve(grid);
      };
      const slope = (moved(step).objective - moved(-step).objective) / (2 * step);
      expect(Math.abs(slope)).toBeGreaterThan(0.01);
      expect((sign * moved(0).prices[kind][index]) / slope).toBeCloseTo(1, 2);
    },
  );
});

describe('a list of injections', () => {
  const line = branch(1, 2, { r: 0, rating: 60 });
  const buses = [bus(1, { type: 'reference' }), bus(2, { pd: 100, qd: 50, vmin: 1.05, vmax: 1.05 })];
  const network = buildNetwork(makeCase(buses, [generator(1)], [line]));
  const unit = [
    { balance: 0, lower: 0, upper: 5, price: 1 },
    { balance: 2, lower: 0, upper: 0, price: 0 },
  ];

  it('sheds what the line cannot carry at its power factor, and finds the rest of the MVAr in a shunt', () => {
    const shed = { balance: 1, lower: 0, upper: 1, price: 100, reactiveRatio: 0.5 };
    const shunt = { balance: 3, lower: 0, upper: 1, price: 0, isShunt: true };
    const { values, state, multipliers } = solveInjections(
      network,
      [...unit, shed, shunt],
      nominalLoads(network),
    );
    const lineMvar = 0.1 * (values[0] / state[0]) ** 2;
    expect(Math.hypot(values[0], lineMvar)).toBeCloseTo(0.6, 6);
    expect(values[0] + values[2]).toBeCloseTo(1, 7);
    expect(values[3] * 1.05 ** 2 + 0.5 * values[2]).toBeCloseTo(0.5 + lineMvar, 6);
    expect(largestGap(multipliers, [1, 100])).toBeLessThan(1e-5);
  });

  it('gives no number where it cannot meet the loads', () => {
    expect(solveInjections(network, unit, nominalLoads(network))).toEqual({
      status: 'locally-infeasible',
      iterations: expect.any(Number),
      reason: expect.stringContaining('no operating point'),
    });
  });
});
