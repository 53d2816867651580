import { describe, expect, it, vi } from 'vitest';
import { assess } from '../../app/grid/assess.ts';
import { buildStructure, underConditions } from '../../app/grid/conditions.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { FORMULATIONS } from '../../app/opf/result.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { Estimator } from '../../app/restore/estimator.ts';
import { GeneralFit } from '../../app/restore/general-fit.ts';
import { fillMagnitudes, fuse, readings } from '../../app/restore/measurements.ts';
import { DegreeQueue } from '../../app/sparse/degree-queue.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { piecewise, polynomial } from '../support/cases.ts';
import { largestGap } from '../support/random-grids.ts';

/** Every ordering goes through it. */
const ordering = vi.spyOn(DegreeQueue.prototype, 'insert');

/** With a unit at bus 8 that can carry an island, and limits that no outage below makes infeasible. */
function ieee14() {
  const grid = loadBundledCase('ieee14');
  for (const unit of grid.generators) Object.assign(unit, { pmax: 300, qmin: -80, qmax: 120 });
  grid.generators.slice(2).forEach((unit) => (unit.cost = polynomial(7, 40, 0.1)));
  grid.generators[2].cost = piecewise([0, 50], [50, 500], [300, 9000]);
  Object.assign(grid.buses[7], { pd: 5, qd: 1 });
  Object.assign(grid.branches[1], { rating: 50, ratingB: 70 });
  return grid;
}

const off = (table, rows) => rows.forEach((row) => (table[row].inService = false));
const CASES = {
  'an open branch': [{ openBranches: [0] }, (grid) => off(grid.branches, [0])],
  'idle units': [{ idleUnits: [2, 3] }, (grid) => off(grid.generators, [2, 3])],
  'an idle reference': [{ idleUnits: [0] }, (grid) => off(grid.generators, [0])],
  'a live island': [{ openBranches: [13] }, (grid) => off(grid.branches, [13])],
  'a dead bus': [{ openBranches: [16, 19] }, (grid) => off(grid.branches, [16, 19])],
  'a fixed output': [
    { unitRanges: [{ unit: 1, pmin: 0.3, pmax: 0.3 }] },
    (grid) => Object.assign(grid.generators[1], { pmin: 30, pmax: 30 }),
  ],
  'a tap, a shunt and a rating set': [
    { taps: [{ branch: 7, tap: 1.02 }], shunts: [{ bus: 4, bs: 0.1 }], rating: 'b' },
    (grid) => ([grid.branches[7].tap, grid.buses[4].bs, grid.branches[1].rating] = [1.02, 10, 70]),
  ],
};

function rebuilt(name) {
  const grid = ieee14();
  CASES[name][1](grid);
  return buildNetwork(grid);
}

const structure = buildStructure(ieee14());
const loads = nominalLoads(structure);

describe.each(FORMULATIONS)('%s under changes', (formulation) => {
  const solver = createOpfSolver(structure, formulation);
  const before = solver.solve(loads);

  it.each(Object.keys(CASES))(
    'costs what the rebuilt network does with %s, and orders nothing anew',
    (name) => {
      ordering.mockClear();
      const result = solver.solve(loads, undefined, CASES[name][0]);
      expect(ordering).not.toHaveBeenCalled();
      const network = rebuilt(name);
      const expected = createOpfSolver(network, formulation).solve(nominalLoads(network));
      expect(ordering).toHaveBeenCalled();
      expect(result.objective / expected.objective).toBeCloseTo(1, 5);
      expect(result.notes.some((note) => note.includes('14.9 MW of load at bus 14'))).toBe(
        name === 'a dead bus',
      );
    },
  );

  it('keeps no trace of them', () => expect(solver.solve(loads).solution).toEqual(before.solution));
});

describe('the estimator under changes', () => {
  const estimator = new Estimator(structure);
  function measured(network) {
    const own = nominalLoads(network);
    const measurements = fuse([readings(network, createOpfSolver(network, 'dc').solve(own).solution, own)]);
    fillMagnitudes(network, measurements);
    return { measurements, loads: own, hold: 'limits' };
  }

  it.each(Object.keys(CASES))('finds the voltages of the rebuilt network with %s', (name) => {
    const [changes] = CASES[name];
    const [network, twin] = [underConditions(structure, changes), rebuilt(name)];
    const problem = { ...measured(network), changes };
    // What a source says of an open branch must not count.
    for (const branch of changes.openBranches ?? []) problem.measurements.targets[4 * 14 + branch] = 9;
    ordering.mockClear();
    const { values, rung } = estimator.estimate(problem);
    expect(rung).toBe('buses');
    expect(ordering).not.toHaveBeenCalled();
    const expected = new Estimator(twin).estimate(measured(twin)).values;
    const isSameReference = name !== 'an idle reference';
    if (isSameReference)
      expect(largestGap(values, expected.subarray(0, twin.buses.count))).toBeLessThan(1e-5);
    const { violations, unservedMw } = assess(network, values, operatingPoint(network, values, loads), loads);
    expect(violations).toHaveLength(name === 'a dead bus' ? 1 : 0);
    expect(unservedMw ?? 0).toBeCloseTo(name === 'a dead bus' ? 14.9 : 0, 9);
  });

  it.each(['an open branch', 'idle units', 'an idle reference', 'a live island'])(
    'agrees with the general solver with %s',
    (name) => {
      const [changes] = CASES[name];
      const network = underConditions(structure, changes);
      const problem = { ...measured(network), changes };
      const state = new Float64Array(28);
      expect(new GeneralFit(structure).solve(problem.measurements, loads, state, network).converged).toBe(
        true,
      );
      expect(largestGap(estimator.estimate(problem).values, state)).toBeLessThan(1e-4);
    },
  );
});
