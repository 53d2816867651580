import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { quietContext } from '../../app/base/crew.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { HOLDS } from '../../app/restore/methods.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { ScenarioRestorer } from '../../app/run/restore/scenario-restorer.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { exactPoint, largestGap } from '../support/random-grids.ts';

const reference = (id) => bus(id, { type: 'reference' });

function restore({ network, loads, solution }, method, hold = 'limits') {
  const restorer = new ScenarioRestorer({
    case: network.case,
    settings: { sources: ['given'], method, hold },
  });
  return restorer.restore({ id: '1', loads, sources: new Map([['given', solution]]) });
}

function withoutAngles(point) {
  const solution = point.solution.slice();
  solutionParts(point.network, solution).va.fill(NaN);
  return { ...point, solution };
}

/** The DC solution of two buses joined by a lossless line. */
function dcPoint(loadMw, line, unit = {}) {
  const network = buildNetwork(
    makeCase([reference(1), bus(2, { pd: loadMw })], [generator(1, unit)], [branch(1, 2, { r: 0, ...line })]),
  );
  const solution = emptySolution(network);
  const { va, pg, pf, pt } = solutionParts(network, solution);
  va.set([0, (-line.x * loadMw) / 100]);
  [pg[0], pf[0], pt[0]] = [loadMw / 100, loadMw / 100, -loadMw / 100];
  return { network, loads: nominalLoads(network), solution };
}

describe('a DC solution', () => {
  it('is restored with the setpoints as magnitudes, and says so', () => {
    const result = restore(dcPoint(50, { x: 0.1 }), 'unit');
    expect(result.status).toBe('feasible');
    expect(result.notes.join()).toMatch(/no voltage magnitudes.*setpoints/);
  });

  it('for a load beyond what the line can carry is not feasible, with the reason', () => {
    const point = dcPoint(200, { x: 0.5 });
    const result = restore(point, 'unit');
    expect(result.status).toBe('not-feasible');
    expect(result.verdict).toMatch(
      /^Not feasible: the voltage at bus 1 is 0\.\d+ p\.u\. above its limit of 1\.1 p\.u\./,
    );
    expect(result.notes.join()).toMatch(/No point was found that meets every load and limit/);
    expect(restore(point, 'benchmark')).toMatchObject({
      status: 'failed',
      verdict: expect.stringMatching(/did not converge/),
    });
    expect(restore(point, 'benchmark')).not.toHaveProperty('solution');
  });

  it.each([
    [{ x: 0.1, rating: 40 }, {}, 'flow', 10],
    [{ x: 0.1 }, { pmax: 30 }, 'active-power', 20],
  ])('that cannot meet a limit still meets its load, and names the limit', (line, unit, kind, excess) => {
    const { status, assessment } = restore(dcPoint(50, line, unit), 'unit');
    expect(status).toBe('not-feasible');
    expect(assessment.loadMismatchMva).toBeLessThan(1e-4);
    expect(assessment.violations[0]).toMatchObject({ kind, id: 1, excess: expect.closeTo(excess, 0) });
  });
});

describe.each(['benchmark', 'distributed', 'unit'])('%s, given no angles,', (method) => {
  it.each([150, -150, 330])('restores two buses joined by a transformer of %i degrees', (shift) => {
    const network = buildNetwork(makeCase([reference(1), bus(2)], [generator(1)], [branch(1, 2, { shift })]));
    const turned = ((shift > 180 ? shift - 360 : shift) * Math.PI) / 180;
    const point = exactPoint(network, Float64Array.of(1.02, 1, 0, -turned - 0.05));
    const result = restore(withoutAngles(point), method);
    expect(result.status).toBe('feasible');
    expect(largestGap(result.solution, point.solution)).toBeLessThan(1e-6);
  });

  it('restores two islands and a lone bus, each against its own reference', () => {
    const units = [generator(1), generator(4), generator(5)];
    const grid = makeCase([reference(1), bus(2), bus(3), reference(4), reference(5)], units, [
      branch(1, 2),
      branch(3, 4),
    ]);
    const point = exactPoint(
      buildNetwork(grid),
      Float64Array.of(1.02, 1, 0.97, 1.01, 1.03, 0, -0.05, -0.08, 0, 0),
    );
    expect(largestGap(restore(withoutAngles(point), method).solution, point.solution)).toBeLessThan(1e-6);
  });
});

describe('a branch of x = 1e-8', () => {
  it.each(HOLDS)('is restored from noisy values, holding %s', (hold) => {
    const lines = [branch(1, 2), branch(2, 3, { r: 0, x: 1e-8 }), branch(3, 4), branch(4, 1)];
    const network = buildNetwork(makeCase([reference(1), bus(2), bus(3), bus(4)], [generator(1)], lines));
    const point = exactPoint(
      network,
      Float64Array.of(1.02, 1, 1 - 1e-9, 0.99, 0, -0.05, -0.05 - 3e-9, -0.06),
    );
    const solution = point.solution.map((value, index) => value + 1e-3 * Math.sin(7 * index));
    const result = restore({ ...point, solution }, 'unit', hold);
    expect(largestGap(result.solution, point.solution)).toBeLessThan(5e-3);
    expect(result.status).toBe(hold === 'none' ? 'not-feasible' : 'feasible');
  });
});

describe('distributed', () => {
  it('keeps the last converged power flow when holding a reactive limit collapses the voltage', () => {
    const grid = makeCase(
      [reference(1), bus(2)],
      [generator(1), generator(2, { pmax: 0, qmax: 0 })],
      [branch(1, 2, { x: 0.5 })],
    );
    const result = restore(exactPoint(buildNetwork(grid), Float64Array.of(1, 1, 0, -0.9)), 'distributed');
    expect(result.notes.join()).toMatch(/last that converged/);
    expect(result.assessment.violations.map(({ kind }) => kind)).toContain('reactive-power');
  });

  it('keeps to the reactive limits that the benchmark breaks', () => {
    const units = [generator(1), generator(2, { qmax: 5 })];
    const grid = makeCase([reference(1), bus(2), bus(3)], units, [branch(1, 2), branch(2, 3), branch(1, 3)]);
    const point = exactPoint(buildNetwork(grid), Float64Array.of(1, 1.03, 0.98, 0, 0, -0.05));
    expect(restore(point, 'benchmark').assessment.violations).toMatchObject([
      { kind: 'reactive-power', id: 2 },
    ]);
    const result = restore(point, 'distributed');
    expect(result.status).toBe('feasible');
    expect(solutionParts(point.network, result.solution).qg[1]).toBeCloseTo(0.05, 7);
  });
});

describe('a congested network', () => {
  it('is restored within its limits without running the barrier out of iterations', async () => {
    const settings = { count: 20, sources: ['socp'], sigma: 0.1, seed: 1 };
    const dataset = await generateDataset(
      'congested',
      { case: loadBundledCase('ieee300'), settings },
      quietContext,
    );
    const network = buildNetwork(dataset.case);
    expect(dataset.train.length).toBeGreaterThan(3);
    for (const { loads, sources } of dataset.train) {
      const { status, iterations } = restore({ network, loads, solution: sources.get('socp') }, 'unit');
      expect(status).toBe('feasible');
      expect(iterations).toBeLessThan(50);
    }
  });
});

describe('an untrained DC solution', () => {
  it.each(['ieee118', 'pegase1354'])('of %s is restored in fewer iterations than AC-OPF takes', (name) => {
    const network = buildNetwork(loadBundledCase(name));
    const loads = nominalLoads(network);
    const [ac, dc, dcll] = ['ac', 'dc', 'dcll'].map((form) => createOpfSolver(network, form).solve(loads));
    const [lossless, lossy] = [dc, dcll].map(({ solution }) => restore({ network, loads, solution }, 'unit'));
    for (const { status, iterations } of [lossless, lossy]) {
      expect(status).toBe('feasible');
      expect(iterations).toBeLessThan(ac.iterations);
    }
    expect(lossy.assessment.cost - ac.objective).toBeLessThan((lossless.assessment.cost - ac.objective) / 3);
  });
});
