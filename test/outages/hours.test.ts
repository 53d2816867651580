import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { storedPoint } from '../../app/grid/case-point.ts';
import { OUTAGE_TALLY_COLUMNS } from '../../app/report/check-tables.ts';
import { screenHours } from '../../app/run/outages/hours.ts';
import { listOf, screen, smallGrid } from './grids.ts';

const ratings = { branches: { 1: { rating: 75 } } };
const grid = smallGrid(ratings);
const hour = (scenario, pd, fields = {}) => ({
  scenario,
  status: 'feasible',
  point: storedPoint(
    smallGrid({ buses: { 2: { pd }, 3: { pd: pd / 10 } }, generators: { 0: { pg: 1.1 * pd - 30 } } }),
  ),
  ...fields,
});
const HOURS = [
  hour('low', 60),
  hour('high', 130),
  hour('short', 300, { status: 'not-feasible' }),
  hour('peak', 140),
  hour('none', 0, { status: 'failed', point: undefined }),
];
HOURS[0].point.branches.closed[4] = 0;

async function run(options = {}) {
  const seen = [];
  const hours = { total: HOURS.length, read: (first) => HOURS.slice(first) };
  const study = await screenHours(
    grid,
    hours,
    { onHour: (own) => void seen.push(own), ...options },
    quietContext,
  );
  return { study, seen };
}

describe('the outages of many hours', () => {
  it('are those of each hour alone, with its own elements in service', async () => {
    const { seen } = await run({ repair: true });
    for (const at of [0, 1, 3])
      expect(seen[at].results).toEqual(
        (await screen(grid, { point: HOURS[at].point, repair: true })).results,
      );
    expect(seen.map(({ results }) => results.length)).toEqual([6, 7, 0, 7, 0]);
  });

  it('are summed up by outage and limit, and hours without a sound point are named', async () => {
    const { study, seen } = await run();
    expect(study).toMatchObject({ hours: 5, screenedHours: 3, outages: 20, secureHours: 0 });
    expect(study.skippedHours).toEqual([
      { scenario: 'short', reason: 'not-feasible' },
      { scenario: 'none', reason: 'failed' },
    ]);
    expect(study.overloads[0]).toMatchObject({
      outage: 'branch_1',
      id: 2,
      hours: 2,
      worstHour: 'peak',
      worst: seen[3].results[0].maxLoadingPct,
    });
    expect(study.splits[0]).toMatchObject({
      outage: 'branch_4',
      hours: 3,
      worstHour: 'peak',
      unservedMw: 14,
    });
    expect(study.verdict).toContain('2 hours have no sound point');
  });

  it('count an hour as secure if no outage loses load or breaks a limit', async () => {
    const list = listOf({ branches: [0] }, { units: [1] });
    expect((await run({ list })).study).toMatchObject({ screenedHours: 3, secureHours: 1 });
    expect((await run({ list: listOf({ branches: [3] }) })).study.secureHours).toBe(0);
    // The plant at bus 2 is cut off, and no load with it.
    const { study } = await run({ list: listOf({ branches: [2, 4] }) });
    expect(study).toMatchObject({ islanded: 3, secureHours: 2 });
  });

  it('count apart the hours that only lose load which an outage cuts off, as --secure does', async () => {
    const { study } = await run({ list: listOf({ branches: [3] }) });
    expect(study).toMatchObject({ secureHours: 0, hoursWithinLimits: 3 });
    expect(study.verdict).toContain('3 hours keep every limit, and only lose load');
  });

  it('count each outage without a solution once, a split among them', async () => {
    const { study } = await run({ list: listOf({ units: [0, 1] }, { branches: [3] }) });
    expect(study).toMatchObject({ islanded: 6, diverged: 0, noSolution: 3, divergences: [{ hours: 3 }] });
    expect(study.verdict).toContain('3 split the grid, 3 have no solution (3 after a split)');
    const column = OUTAGE_TALLY_COLUMNS.find(({ title }) => title === 'No solution');
    expect(study.results.map(column.value)).toEqual([3, 0]);
  });

  it('go on from what an earlier run gave', async () => {
    const whole = await run();
    const resumed = await run({ earlier: whole.seen.slice(0, 2) });
    expect(resumed.seen.map(({ scenario }) => scenario)).toEqual(['short', 'peak', 'none']);
    expect({ ...resumed.study, secondsPerOutage: 0 }).toEqual({ ...whole.study, secondsPerOutage: 0 });
  });
});
