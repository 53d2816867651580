import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { restorationVerdict } from '../../app/report/restoration-verdict.ts';
import { certifiedGap } from '../../app/run/restore/certified-gap.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const perMwh = (price) => ({ kind: 'polynomial', coefficients: [0, price] });
const grid = makeCase(
  [bus(1, { type: 'reference' }), bus(2, { pd: 100, qd: 10 }), bus(3, { pd: 20 })],
  [
    generator(1, { pmax: 300, cost: perMwh(10), name: 'North' }),
    generator(2, { pmax: 300, cost: perMwh(30), name: 'South' }),
  ],
  [branch(1, 2), branch(2, 3)],
);
const network = buildNetwork(grid);
const loads = nominalLoads(network);
const dcFor = (factor) => createOpfSolver(network, 'dc').solve(loads.map((load) => load * factor)).solution;

async function restored(solution, fields = {}, caseFields = {}) {
  const scenarios = [{ id: '1', loads, sources: new Map([['dc', solution]]), ...fields }];
  const settings = { sources: ['dc'], method: 'unit', hold: 'limits' };
  const restoration = await restoreScenarios(
    { case: { ...grid, ...caseFields }, scenarios, settings },
    quietContext,
  );
  return {
    ...restoration.results[0],
    summary: restoration.summary,
    overall: restorationVerdict(restoration),
  };
}

describe('the verdict', () => {
  it('is plain where little more than the losses moved', async () => {
    const { verdict, moves, lossesMw, solution, overall } = await restored(dcFor(1));
    const { pg } = solutionParts(network, solution);
    expect([verdict, overall.tone]).toEqual(['Feasible: every load and limit is met.', 'good']);
    expect(lossesMw).toBeCloseTo(100 * (pg[0] + pg[1]) - 120, 4);
    expect(moves.movedMw).toBeCloseTo(Math.abs(100 * pg[0] - 120) + 100 * pg[1], 4);
  });

  it('says so when the solution was made for other loads', async () => {
    const { status, verdict, moves, lossesMw, overall } = await restored(dcFor(2));
    expect([status, overall.tone]).toEqual(['feasible', 'warning']);
    expect(moves.largestMoves[0]).toMatchObject({ unit: 1, name: 'North', fromMw: expect.closeTo(240, 3) });
    expect(moves.movedMw).toBeCloseTo(120 - lossesMw, 3);
    expect(verdict).toMatch(/The move is large: 1\d\d MW .*North from 240 MW/);
    expect(overall.headline).toContain('only after a large move');
  });

  it('names what the case holds that was not applied', async () => {
    const { verdict, overall } = await restored(dcFor(1), {}, { unapplied: ['interface limits'] });
    expect([verdict, overall.points[0]]).toEqual(Array(2).fill(expect.stringContaining('interface limits')));
    expect(overall).toMatchObject({ tone: 'warning', headline: expect.stringContaining('with caveats') });
  });

  it('names the MW given to a unit that is off', async () => {
    const { verdict } = await restored(dcFor(1), { changes: { idleUnits: [0] } });
    expect(verdict).toContain('gives 120 MW to a unit that is off and was not run: North');
  });

  it('is not feasible where an outage cuts load off', async () => {
    const { status, summary, overall } = await restored(dcFor(1), { changes: { openBranches: [1] } });
    expect([status, summary.feasibleShare, overall.tone]).toEqual(['not-feasible', 0, 'bad']);
    expect(summary.unservedMw).toBeCloseTo(20, 9);
    expect(overall.points[0]).toContain('20.0 MW');
  });
});

describe('the certified gap', () => {
  const costing = (cost) => {
    const solution = emptySolution(network);
    solutionParts(network, solution).pg.set([cost / 1000, 0]);
    return solution;
  };
  const gapOf = (costs) => {
    const sources = new Map(Object.entries(costs).map(([name, cost]) => [name, costing(cost)]));
    return certifiedGap(network, { id: '1', loads, sources }, [...sources.keys()], 1000);
  };

  it('is to the best bound', () =>
    expect(gapOf({ socp: 900, qc: 950, sdp: 920 })).toEqual({ source: 'qc', bound: 950, percent: 5 }));

  it('is not given by a relaxation that costs more than the feasible point', () => {
    expect(gapOf({ socp: 1001 })).toBeNull();
    expect(gapOf({ socp: 900, qc: 1001 })).toMatchObject({ source: 'socp', percent: 10 });
  });

  it('is not given by an approximation', () => expect(gapOf({ dc: 990, lpac: 995 })).toBeNull());

  it('is not given for a point that is not feasible', async () => {
    const scenarios = [
      {
        id: '1',
        loads,
        sources: new Map([['socp', createOpfSolver(network, 'socp').solve(loads).solution]]),
      },
    ];
    const settings = { sources: ['socp'], method: 'unit', hold: 'none' };
    const tight = { ...grid, branches: grid.branches.map((line) => ({ ...line, rating: 10 })) };
    const gapIn = async (own) =>
      (
        await restoreScenarios(
          { case: own, scenarios, settings: { ...settings, hold: own === grid ? 'limits' : 'loads' } },
          quietContext,
        )
      ).results[0];
    expect(await gapIn(grid)).toMatchObject({ status: 'feasible', certifiedGap: { source: 'socp' } });
    expect(await gapIn(tight)).toMatchObject({ status: 'not-feasible', certifiedGap: null });
  });
});
