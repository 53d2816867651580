// Against results of an independent Newton power flow, and on public lists.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readOutageList } from '../../app/formats/outages/read-list.ts';
import { studies } from '../../main/studies/library.ts';
import { csvRows } from '../schedule/recompute.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { screen } from './grids.ts';

const PLAIN = { rating: 'a', slack: 'single', qLimits: false };
const listAt = (name, grid) => readOutageList(name, readFileSync(sharedPath('outages', name)), grid);

describe.skipIf(!hasShared)('public cases', () => {
  it.each([
    ['RTS_GMLC', 'schedules/rts-gmlc/case/RTS_GMLC.m', undefined],
    ['ACTIVSg200', 'samples/matpower/case_ACTIVSg200.m', 'contab_ACTIVSg200.m'],
  ])('give the expected results: %s', async (name, path, listName) => {
    const grid = readCaseAt(sharedPath(path));
    const { results } = await screen(grid, { ...PLAIN, list: listName && listAt(listName, grid) });
    const expected = csvRows(readFileSync(sharedPath('outages', `expected_${name}.csv`), 'utf8'));
    expect(expected).toHaveLength(grid.branches.length);
    expected.forEach((row, at) => {
      const near = (column, digits) => expect.closeTo(Number(row[column]), digits);
      expect(results[at]).toMatchObject({
        status: row.status,
        unservedMw: near('unserved_mw', 3),
        lostGenMw: near('lost_gen_mw', 3),
      });
      expect(results[at].lostBuses).toHaveLength(Number(row.lost_buses));
      if (Number(row.min_vm) > 0)
        expect(results[at]).toMatchObject({
          maxLoadingPct: near('max_loading_pct', 4),
          minVm: near('min_vm', 6),
          maxVm: near('max_vm', 6),
        });
    });
  });

  it("take the scope of PSS/E's own files", async () => {
    const [grid, list, subsystems, monitor] = ['raw', 'con', 'sub', 'mon'].map((kind) =>
      sharedPath('secure', 'scope', `ieee30.${kind}`),
    );
    const { result } = await studies.outages(
      { case: grid, list, subsystems, monitor: [monitor] },
      quietContext,
    );
    expect(result).toMatchObject({ outages: 41, setAside: [], warnings: [] });
    expect(result.settings.monitor).toMatchObject({
      branches: { length: 41 },
      ranges: [{ buses: { length: 30 }, vmin: 0.95, vmax: 1.05 }],
      deviations: [{ buses: { length: 30 }, drop: 0.05, rise: 0.05 }],
    });
    expect(result.results.flatMap(({ newViolations }) => newViolations.map(({ kind }) => kind))).toContain(
      'voltage-deviation',
    );
  });

  it.each(['go1_14', 'go1_500', 'go2_617'])('run every outage of %s.con', async (name) => {
    const grid = readCaseAt(sharedPath('outages', `${name}.raw`));
    const study = await screen(grid, { list: listAt(`${name}.con`, grid) });
    const blocks = readFileSync(sharedPath('outages', `${name}.con`), 'utf8').match(/CONTINGENCY/g);
    expect(study).toMatchObject({ outages: blocks.length, setAside: [], diverged: 0 });
  });
});
