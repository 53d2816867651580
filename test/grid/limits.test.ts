import { describe, expect, it } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { assess } from '../../app/grid/assess.ts';
import { underConditions } from '../../app/grid/conditions.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { stateOf } from '../../app/grid/rows.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { Estimator } from '../../app/restore/estimator.ts';
import { GeneralFit } from '../../app/restore/general-fit.ts';
import { Limits } from '../../app/optimise/limits.ts';
import { fuse, readings } from '../../app/restore/measurements.ts';
import { branch, bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { exactPoint, forSeeds, largestGap, randomCase, randomPoint } from '../support/random-grids.ts';

const DEGREES = 180 / Math.PI;

/** Each sets one limit `over` p.u. or radians short of the point, and returns the violation to expect. */
const TIGHTEN = {
  vmax: ({ grid, vm, at }, over) => ((grid.buses[at.bus].vmax = vm[at.bus] - over), 'voltage'),
  vmin: ({ grid, vm, at }, over) => ((grid.buses[at.bus].vmin = vm[at.bus] + over), 'voltage'),
  pmax: ({ unit, pg, at }, over) => ((unit.pmax = 100 * (pg[at.unit] - over)), 'active-power'),
  pmin: ({ unit, pg, at }, over) => ((unit.pmin = 100 * (pg[at.unit] + over)), 'active-power'),
  qmax: ({ unit, qg, at }, over) => ((unit.qmax = 100 * (qg[at.unit] - over)), 'reactive-power'),
  qmin: ({ unit, qg, at }, over) => ((unit.qmin = 100 * (qg[at.unit] + over)), 'reactive-power'),
  ratio: ({ unit, pg, qg, at }, over) => (
    (unit.reactiveRatio = (qg[at.unit] - Math.max(over, 0)) / pg[at.unit]),
    'reactive-power'
  ),
  rating: ({ line, ends }, over) => (
    (line.rating = 100 * (Math.max(...ends.map(({ flow }) => flow)) - over)),
    'flow'
  ),
  current({ line, ends }, over) {
    line.limitsCurrent = true;
    line.rating = 100 * Math.max(...ends.map(({ flow, voltage }) => (flow - over) / voltage));
    return 'flow';
  },
  angleMax: ({ line, angle }, over) => ((line.angleMax = (angle - over) * DEGREES), 'angle'),
  angleMin: ({ line, angle }, over) => ((line.angleMin = (angle + over) * DEGREES), 'angle'),
};

describe('a feasible point', () => {
  it.each(Object.keys(TIGHTEN))('is infeasible just over its %s, and only then', async (name) => {
    await forSeeds((random) => {
      const grid = randomCase(random);
      const { network, values, solution, loads } = randomPoint(random, grid);
      const parts = solutionParts(network, solution);
      const pick = ({ count }) => Math.floor(count * random.uniform());
      const at = { bus: pick(network.buses), unit: pick(network.generators), branch: pick(network.branches) };
      const [from, to] = [network.branches.from[at.branch], network.branches.to[at.branch]];
      const ends = [
        { flow: Math.hypot(parts.pf[at.branch], parts.qf[at.branch]), voltage: parts.vm[from] },
        { flow: Math.hypot(parts.pt[at.branch], parts.qt[at.branch]), voltage: parts.vm[to] },
      ];
      const [unit, line] = [grid.generators[at.unit], grid.branches[at.branch]];
      const angle = parts.va[from] - parts.va[to];
      for (const over of [1e-5, -1e-5]) {
        const kind = TIGHTEN[name]({ grid, unit, line, ends, angle, at, ...parts }, over);
        const tight = buildNetwork(grid);
        const { feasible, violations } = assess(tight, values, solution, loads);
        expect(feasible).toBe(over < 0);
        expect(violations).toMatchObject(over > 0 ? [{ kind, severity: expect.closeTo(over, 9) }] : []);
        const limits = new Limits(tight);
        limits.setLoads(loads);
        expect(limits.evaluate(values) > 1e-6).toBe(over > 0);
      }
    });
  });

  it.each([0, 1])('is infeasible once part %d of any load is off', async (part) => {
    await forSeeds((random) => {
      const { network, values, solution, loads } = randomPoint(random);
      const at = Math.floor(network.buses.count * random.uniform());
      loads[part * network.buses.count + at] += 1e-5;
      expect(assess(network, values, solution, loads)).toMatchObject({
        feasible: false,
        violations: [{ kind: 'load', id: network.buses.id[at], value: expect.closeTo(1e-3, 9) }],
      });
    });
  });
});

describe('the assessment', () => {
  const judge = (grid, changes) => {
    const state = Float64Array.of(1, 1, 0, -0.1);
    const { network, values, solution, loads } = exactPoint(
      underConditions(buildNetwork(grid), changes),
      state,
    );
    return { ...assess(network, values, solution, loads), network, values, solution, loads };
  };
  const twoBuses = (units, ...lines) => makeCase([bus(1, { type: 'reference' }), bus(2)], units, lines);

  it.each([
    [1, 2],
    [2, 1],
  ])('sees an overload at only the sending end of a branch from %d to %d', (from, to) => {
    const { violations } = judge(
      twoBuses(
        [generator(1)],
        branch(from, to, { r: 0, bFrom: 0, rating: 105, [from === 1 ? 'gFrom' : 'gTo']: 0.1 }),
      ),
    );
    expect(violations).toMatchObject([{ kind: 'flow', value: expect.closeTo(109.9, 1) }]);
  });

  it('counts the load of a bus that the case cuts off, but not of one marked isolated', () => {
    const grid = twoBuses([generator(1)], branch(1, 2), branch(2, 3, { inService: false }));
    grid.buses.push(bus(3, { pd: 35, qd: 5 }), bus(4, { pd: 9, type: 'isolated' }));
    const { feasible, unservedMw, violations } = judge(grid);
    expect([feasible, unservedMw]).toEqual([false, 35]);
    expect(violations).toMatchObject([{ id: 3, description: expect.stringContaining('35 MW at bus 3') }]);
  });

  it('asks nothing of an idle unit or an open branch, but that the unit give nothing', () => {
    const units = [generator(1), generator(1, { pmin: 50, qmin: 5, reactiveRatio: 1, name: 'CT_1' })];
    const grid = twoBuses(units, branch(1, 2), branch(1, 2, { rating: 1, angleMax: 1 }));
    const { feasible, network, values, solution, loads } = judge(grid, { idleUnits: [1], openBranches: [1] });
    expect(feasible).toBe(true);
    solutionParts(network, solution).pg[1] = 0.2;
    expect(assess(network, values, solution, loads).violations).toMatchObject([
      { id: 2, name: 'CT_1', description: expect.stringMatching(/of CT_1 is 20 MW .* not running/) },
    ]);
  });
});

describe('every solver', () => {
  /** A cheap unit, a line, and a dear unit beside a load. */
  const corridor = (line, ...units) =>
    makeCase(
      [bus(1, { type: 'reference', vmax: 0.95 }), bus(2, { pd: 150, qd: 30, vmax: 0.95 }), bus(3)],
      [generator(1, { cost: polynomial(0, 10) }), generator(2, { cost: polynomial(0, 50) }), ...units],
      [branch(1, 2, line), branch(2, 3, { x: 0.3 })],
    );
  const pump = (at, reactiveRatio) =>
    generator(at, {
      pmin: -80,
      pmax: 0,
      qmin: -80 * reactiveRatio,
      qmax: 0,
      reactiveRatio,
      cost: polynomial(0, 90),
    });
  const GRIDS = {
    'a current': corridor({ rating: 100, limitsCurrent: true }),
    'a power factor': corridor({}, pump(3, 0.5)),
    'power factors that share a bus': corridor(
      {},
      pump(3, 0.5),
      pump(3, 0.2),
      generator(3, { pmax: 5, qmin: -2, qmax: 2 }),
    ),
  };
  const solve = (network, formulation) => createOpfSolver(network, formulation).solve(nominalLoads(network));
  function unheeding(grid) {
    const branches = grid.branches.map((line) => ({ ...line, limitsCurrent: false }));
    const generators = grid.generators.map((unit) => ({ ...unit, reactiveRatio: undefined }));
    return buildNetwork({ ...grid, branches, generators });
  }

  it('fills a line to its rated current, which at 0.95 p.u. is 95% of its MVA', () => {
    const network = buildNetwork(GRIDS['a current']);
    for (const formulation of ['ac', 'socp', 'qc', 'sdp', 'lpac']) {
      const { pf, qf } = solutionParts(network, solve(network, formulation).solution);
      expect(Math.hypot(pf[0], qf[0])).toBeCloseTo(0.95, formulation === 'lpac' ? 2 : 5);
    }
  });

  it('keeps a dispatchable load at its power factor', () => {
    const network = buildNetwork(GRIDS['a power factor']);
    for (const formulation of ['ac', 'socp', 'qc', 'sdp', 'lpac']) {
      const { pg, qg } = solutionParts(network, solve(network, formulation).solution);
      expect(pg[2]).toBeLessThan(-0.1);
      expect(qg[2] / pg[2]).toBeCloseTo(0.5, 6);
    }
  });

  it.each(Object.keys(GRIDS))('meets %s that its source breaks', (name) => {
    const network = buildNetwork(GRIDS[name]);
    const loads = nominalLoads(network);
    const valuesAt = (point) => new AcEquations(network).evaluate(stateOf(network, point));
    const isFeasible = (point) => assess(network, valuesAt(point), point, loads).feasible;
    const source = solve(unheeding(GRIDS[name]), 'ac').solution;
    expect(isFeasible(source)).toBe(false);
    expect(isFeasible(solve(network, 'ac').solution)).toBe(true);

    const measurements = fuse([readings(network, source, loads)]);
    const { values, rung } = new Estimator(network).estimate({ measurements, loads, hold: 'limits' });
    expect(rung).toBe('barrier');
    expect(isFeasible(operatingPoint(network, values, loads, source))).toBe(true);
    const general = new Float64Array(6);
    expect(new GeneralFit(network).solve(measurements, loads, general).converged).toBe(true);
    expect(largestGap(values, general)).toBeLessThan(1e-5);
  });
});
