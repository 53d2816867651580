import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { generationCost, nominalLoads, SOLUTION_QUANTITIES, solutionParts } from '../../app/grid/solution.ts';
import { Random } from '../../app/base/random.ts';
import { RELAXATIONS } from '../../app/opf/result.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase, piecewise, polynomial } from '../support/cases.ts';
import { between, forSeeds, largestGap, randomCase } from '../support/random-grids.ts';

const CONVEX = [...RELAXATIONS, 'lpac', 'dc'];
const SOLVER_TOLERANCE = 1e-6;

function solve(grid, formulation) {
  const network = buildNetwork(grid);
  const result = createOpfSolver(network, formulation).solve(nominalLoads(network));
  return { ...result, ...(result.solution && solutionParts(network, result.solution)) };
}

/** A cheap unit at bus 1, and a dear one beside the load of 100 MW at bus 2. */
const twoBuses = (branches, { cheap = {}, dear = {}, buses = {} } = {}) =>
  makeCase(
    [bus(1, { type: 'reference', ...buses }), bus(2, { pd: 100, ...buses })],
    [generator(1, { cost: polynomial(0, 10), ...cheap }), generator(2, { cost: polynomial(0, 50), ...dear })],
    branches,
  );
const lossless = (fields = {}) => branch(1, 2, { r: 0, ...fields });

function expectBoundsInOrder(grid) {
  const [socp, qc, sdp, ac] = ['socp', 'qc', 'sdp', 'ac'].map((formulation) => solve(grid, formulation));
  expect([socp, qc, sdp, ac].map(({ status }) => status)).toEqual(Array(4).fill('optimal'));
  for (const [lower, upper] of [
    [socp, qc],
    [qc, ac],
    [socp, sdp],
    [sdp, ac],
  ])
    expect(lower.objective).toBeLessThan(upper.objective + SOLVER_TOLERANCE * Math.abs(upper.objective));
}

describe.each(CONVEX)('%s', (formulation) => {
  it('gives the quantities that it knows, and NaN for the others', () => {
    const result = solve(twoBuses([branch(1, 2)]), formulation);
    const absent = { socp: ['va'], sdp: ['va'], dc: ['vm', 'qg', 'qf', 'qt'] }[formulation] ?? [];
    for (const quantity of SOLUTION_QUANTITIES)
      expect(result[quantity].every(absent.includes(quantity) ? Number.isNaN : Number.isFinite)).toBe(true);
    expect('rankMeasure' in result).toBe(formulation === 'sdp');
  });

  it('shares load among the units of a lone bus at equal marginal cost', () => {
    const units = [1, 3].map((curvature) => generator(1, { cost: polynomial(7, 0, curvature) }));
    const fixed = generator(1, { pmin: 20, pmax: 20, cost: polynomial(0, 1, 1) });
    const { pg, objective } = solve(makeCase([bus(1, { pd: 120 })], [...units, fixed], []), formulation);
    expect(largestGap(pg, [0.75, 0.25, 0.2])).toBeLessThan(1e-6);
    expect(objective).toBeCloseTo(14 + 75 ** 2 + 3 * 25 ** 2 + 420, 3);
  });

  it('stops a piecewise unit at its break point', () => {
    const cheap = { cost: piecewise([0, 0], [60, 600], [200, 12000]) };
    const { pg, objective } = solve(twoBuses([lossless()], { cheap }), formulation);
    expect(pg[0]).toBeCloseTo(0.6, 6);
    expect(objective).toBeCloseTo(600 + 40 * 50, 3);
  });

  it('fills a line to its rating', () => {
    expect(solve(twoBuses([lossless({ rating: 40 })]), formulation).pf[0]).toBeCloseTo(0.4, 3);
  });

  it('reads a one-sided limit on an opposed branch as its mirror image', () => {
    const withSecond = (second) => solve(twoBuses([branch(1, 2), second]), formulation);
    const along = withSecond(branch(1, 2, { x: 0.2, angleMax: 2 }));
    const opposed = withSecond(branch(2, 1, { x: 0.2, angleMin: -2 }));
    expect(along.pg[1]).toBeGreaterThan(0.2);
    expect(opposed.objective).toBeCloseTo(along.objective, 3);
    expect(opposed.pt[1]).toBeCloseTo(along.pf[1], 5);
    expect(withSecond(branch(2, 1, { x: 0.2, angleMax: 2 })).pg[1]).toBeCloseTo(0, 6);
  });

  it('passes power through a 150-degree transformer', () => {
    const shifted = solve(twoBuses([branch(1, 2, { shift: 150 })]), formulation);
    expect(shifted.objective).toBeCloseTo(solve(twoBuses([branch(1, 2)]), formulation).objective, 3);
    expect(shifted.notes.join()).toContain('phase shift');
  });

  it.each([
    [
      'infinite limits',
      { cheap: { pmax: Infinity, qmin: -Infinity, qmax: Infinity }, buses: { vmin: 0, vmax: Infinity } },
    ],
    ['very large limits', { cheap: { pmax: 1e9, qmin: -1e9, qmax: 1e9 } }],
    ['fixed voltages', { buses: { vmin: 1, vmax: 1 } }],
  ])('takes %s', (_, changes) => {
    const { status, objective } = solve(twoBuses([lossless()], changes), formulation);
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(1000, 3);
  });

  it('takes angle limits that are equal', () => {
    const fixed = { vmin: 1, vmax: 1 };
    const { pf } = solve(twoBuses([lossless({ angleMin: 2, angleMax: 2 })], { buses: fixed }), formulation);
    expect(pf[0]).toBeCloseTo(0.349, 3);
  });

  it.each([1e-5, 1e-7])('takes a switch of %d p.u. within a mesh', (x) => {
    const withSwitch = (reactance) => {
      const grid = structuredClone(loadBundledCase('ieee14'));
      Object.assign(grid.branches[6], { r: reactance / 3, x: reactance });
      return solve(grid, formulation);
    };
    expect(withSwitch(x).objective / withSwitch(1e-4).objective).toBeCloseTo(1, 4);
  });

  it('balances each island by itself', () => {
    const grid = twoBuses([lossless()]);
    grid.buses.push(bus(3), bus(4, { pd: 30 }));
    grid.generators.push(generator(3, { cost: polynomial(0, 70) }));
    grid.branches.push(branch(3, 4, { r: 0 }));
    expect(largestGap(solve(grid, formulation).pg, [1, 0, 0.3])).toBeLessThan(1e-6);
  });

  it('says when it narrows angle limits', () => {
    const notesOn = (limits) => solve(twoBuses([branch(1, 2, limits)]), formulation).notes;
    expect(notesOn({ angleMin: -30, angleMax: 30 })).toEqual([]);
    expect(notesOn({ angleMin: -30, angleMax: 120 })).toEqual(
      formulation === 'dc' ? [] : [expect.stringContaining('60 degrees on branch 1')],
    );
  });

  it('proves an overloaded case infeasible, and gives no number', () => {
    const network = buildNetwork(loadBundledCase('ieee118'));
    const result = createOpfSolver(network, formulation).solve(nominalLoads(network).map((load) => 2 * load));
    expect(result.status).toBe('infeasible');
    expect(result.reason).toContain(RELAXATIONS.includes(formulation) ? 'certificate' : 'may still have');
    expect(result).not.toHaveProperty('objective');
  });

  it('says when the cost has no lower bound', () => {
    const grid = twoBuses([lossless()], { cheap: { pmax: Infinity }, dear: { bus: 1, pmin: -Infinity } });
    grid.generators.push(generator(2));
    expect(solve(grid, formulation)).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('no lower bound'),
    });
  });

  it('reports the cost of its own dispatch, whatever it solved before', () => {
    const network = buildNetwork(loadBundledCase('ieee14'));
    const loads = nominalLoads(network);
    const solver = createOpfSolver(network, formulation);
    const first = solver.solve(loads);
    expect(first.objective).toBeCloseTo(generationCost(network, first.solution), 6);
    solver.solve(loads.map((load) => 5 * load));
    expect(solver.solve(loads, ({ iteration }) => iteration < 3)).toMatchObject({
      status: 'failed',
      iterations: 3,
    });
    expect(solver.solve(loads).solution).toEqual(first.solution);
  });

  it.each([
    [polynomial(0, 1, 1, 1), /generator 1: its cost is a polynomial of degree 3/],
    [polynomial(0, 1, -1), /generator 1: its cost has a negative quadratic term/],
    [piecewise([0, 0], [50, 1000], [100, 1200]), /generator 1: its piecewise-linear cost is not convex/],
    [piecewise([0, 0], [0, 10]), /generator 1: .* must rise in power/],
  ])('refuses a cost that it cannot take (%#)', (cost, message) => {
    expect(() => solve(twoBuses([lossless()], { cheap: { cost } }), formulation)).toThrow(message);
  });

  it('says that a case has no costs, and which units have none', () => {
    const free = { cost: undefined };
    expect(() => solve(twoBuses([lossless()], { cheap: free, dear: free }), formulation)).toThrow(
      'has no generator costs',
    );
    const { objective, notes } = solve(twoBuses([lossless()], { dear: free }), formulation);
    expect(objective).toBeCloseTo(0, 4);
    expect(notes[0]).toContain('No cost is given for generator 2');
  });
});

it('DC settles a network in which most branches have no limit', () => {
  const grid = structuredClone(loadBundledCase('ieee300'));
  grid.branches.forEach((line, row) =>
    Object.assign(line, {
      angleMin: -Infinity,
      angleMax: Infinity,
      rating: row % 10 < 2 ? line.rating : Infinity,
    }),
  );
  const network = buildNetwork(grid);
  const solver = createOpfSolver(network, 'dc');
  const statusAt = (factor) => solver.solve(nominalLoads(network).map((load) => factor * load)).status;
  expect([1, 3].map(statusAt)).toEqual(['optimal', 'infeasible']);
});

describe('the relaxations', () => {
  it.each(BUNDLED_CASES.map(({ name }) => name))('bound the AC cost in order on %s', (name) =>
    expectBoundsInOrder(loadBundledCase(name)),
  );

  it('bound it in order on random meshes with taps, shifts and opposed branches', () =>
    forSeeds((random) => {
      const grid = randomCase(random);
      for (const node of grid.buses)
        Object.assign(node, { pd: between(random, 0, 40), qd: between(random, 0, 10) });
      for (const unit of grid.generators) unit.cost = polynomial(0, between(random, 10, 30), 0.02);
      for (const line of grid.branches)
        Object.assign(line, {
          rating: 150,
          angleMin: between(random, -30, -10),
          angleMax: between(random, 10, 30),
        });
      expectBoundsInOrder(grid);
    }));

  it('refuse SDP on a network too meshed for it', () => {
    const ids = Array.from({ length: 60 }, (_, index) => index + 1);
    const everyPair = ids.flatMap((from) => ids.slice(from).map((to) => branch(from, to)));
    const grid = makeCase(
      ids.map((id) => bus(id)),
      [generator(1)],
      everyPair,
    );
    expect(() => solve(grid, 'sdp')).toThrow('too meshed for SDP (cliques of up to 60 buses)');
  });

  it('show by the rank measure whether SDP is exact', () => {
    const [exact, inexact] = ['ieee14', 'pjm5'].map((name) => solve(loadBundledCase(name), 'sdp'));
    expect(exact.rankMeasure).toBeLessThan(1e-6);
    expect(largestGap(exact.vm, solve(loadBundledCase('ieee14'), 'ac').vm)).toBeLessThan(1e-4);
    expect(inexact.rankMeasure).toBeGreaterThan(1e-3);
  });

  it.each(['ieee57', 'ieee118', 'ieee300'])('settle every noisy scenario of %s by SDP', (name) => {
    const network = buildNetwork(loadBundledCase(name));
    const [sdp, ac] = ['sdp', 'ac'].map((formulation) => createOpfSolver(network, formulation));
    const random = new Random(1);
    for (let scenario = 0; scenario < 6; scenario++) {
      const factors = network.buses.id.map(() => 1 + 0.1 * random.normal());
      const loads = nominalLoads(network).map((load, entry) => load * factors[entry % factors.length]);
      const { status } = sdp.solve(loads);
      expect(status).toMatch(ac.solve(loads).solution ? /^optimal/ : /^optimal|infeasible/);
    }
  });
});
