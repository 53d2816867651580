import { describe, expect, it } from 'vitest';
import { underConditions } from '../../app/grid/conditions.ts';
import { controlRows, linearValue } from '../../app/grid/linear-limit.ts';
import { rowLayout } from '../../app/grid/rows.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { solveInjections } from '../../app/opf/ac.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { solveOnBuses } from '../../app/optimise/bus-solver/solver.ts';
import { moveProgram } from '../../app/optimise/move-program.ts';
import { switchableShunts } from '../../app/optimise/shunts.ts';
import { dcStart } from '../../app/schedule/pose-hour.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

function posedAt(structure, loads, outputs) {
  const dispatch = emptySolution(structure);
  solutionParts(structure, dispatch).pg.set(outputs);
  return { structure, changes: {}, loads, dispatch, limits: [] };
}

describe('the bus solver', () => {
  it.each([
    ['ieee14', 1, []],
    ['ieee57', 1.3, [2]],
    ['ieee118', 1.1, [7, 40]],
    ['ieee300', 1, []],
  ])('finds the optimum of the general solver on %s at %d times its load', (name, scale, openBranches) => {
    const structure = buildNetwork(loadBundledCase(name));
    const dispatch = solutionParts(
      structure,
      createOpfSolver(structure, 'dc').solve(nominalLoads(structure)).solution,
    ).pg;
    const network = underConditions(structure, { openBranches });
    const loads = nominalLoads(network).map((load) => scale * load);
    const start = { state: dcStart(posedAt(network, loads, dispatch)) };
    const program = moveProgram(network, posedAt(network, loads, dispatch), {
      shunts: switchableShunts(network),
    });
    const general = solveInjections(network, program.injections, program.loads, start);
    expect(solveOnBuses(network, program, start).objective / general.objective).toBeCloseTo(1, 4);
  });
});

describe('linear limits', () => {
  const network = buildNetwork(loadBundledCase('ieee57'));
  const loads = nominalLoads(network);
  const dispatch = solutionParts(network, createOpfSolver(network, 'dc').solve(loads).solution).pg;
  const start = { state: dcStart(posedAt(network, loads, dispatch)) };
  const program = moveProgram(network, posedAt(network, loads, dispatch));
  const free = solveOnBuses(network, program, start);
  const { p, pf, qt } = rowLayout(network);

  /** A limit on these rows, `by` below their sum at the optimum without it. */
  function lowered(rows, by, more = {}) {
    const limit = {
      rows: Int32Array.from(rows),
      coefficients: Float64Array.from(rows, () => 1),
      min: -Infinity,
    };
    return { ...limit, max: linearValue(limit, free.rows) - by, ...more };
  }

  it.each([
    ['an interface', [lowered([pf + 7, pf + 14], 0.2)]],
    ['the same limit twice', [lowered([pf + 7], 0.2), lowered([pf + 7], 0.2)]],
    [
      'voltages, injections and flows',
      [lowered([0, 7], 0.02), lowered([p + 7, qt + 7], 0.3, { price: 500 })],
    ],
    ['a limit that is far', [lowered([pf + 7], -1, { min: -9 })]],
  ])('holds %s, at the optimum and prices of the general solver', (_, limits) => {
    const own = solveOnBuses(network, { ...program, limits }, start);
    const general = solveInjections(network, program.injections, program.loads, start, { limits });
    for (const limit of limits) expect(linearValue(limit, own.rows)).toBeLessThan(limit.max + 1e-7);
    expect(own.objective / general.objective).toBeCloseTo(1, 4);
    const total = ({ linearPrices }) => linearPrices.reduce((sum, price) => sum + price);
    expect(total(own)).toBeCloseTo(total(general), 2);
  });

  it('prices voltages by their distance from a target, as the general solver does', () => {
    const voltageTargets = Array.from(network.generators.bus, (bus, unit) => ({
      bus,
      vm: 1,
      priceAbove: 2,
      priceBelow: unit % 2,
    }));
    const own = solveOnBuses(network, { ...program, voltageTargets }, start);
    const general = solveInjections(network, program.injections, program.loads, start, { voltageTargets });
    expect(own.objective).toBeGreaterThan(free.objective + 0.01);
    expect(own.objective / general.objective).toBeCloseTo(1, 5);
  });

  it('passes a limit that costs more to hold than its price', () => {
    const limits = [lowered([pf + 7], 50, { price: 20 })];
    const own = solveOnBuses(network, { ...program, limits }, start);
    expect(own.linearPrices[0]).toBeCloseTo(20, 4);
    expect(
      own.objective /
        solveInjections(network, program.injections, program.loads, start, { limits }).objective,
    ).toBeCloseTo(1, 5);
  });

  it("holds a generator's own output above a minimum", () => {
    const unit = dispatch.findIndex((output, at) => output + 0.3 < network.generators.pmax[at]);
    const bus = network.generators.bus[unit];
    const injections = program.injections.map((own) =>
      own.balance === bus && own.role === 'move' ? { ...own, unit } : own,
    );
    const [rows, coefficients] = [Int32Array.of(controlRows(network).pg + unit), Float64Array.of(1)];
    const limits = [{ rows, coefficients, min: dispatch[unit] + 0.3, max: Infinity }];
    const own = solveOnBuses(network, { ...program, injections, limits, outputs: dispatch }, start);
    expect(own.rows[p + bus] + loads[bus]).toBeGreaterThan(dispatch[unit] + 0.3 - 1e-6);
  });
});
