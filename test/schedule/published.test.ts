import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { commandsIn } from '../cli/run.ts';
import { scratchFolders } from '../support/folders.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { argumentsOf, filesOf, PUBLISHED, referenceOf, startsIn, total } from './published.ts';
import { csvRows, worstBreach } from './recompute.ts';

const newFolder = scratchFolders();

/** Restores the study, and checks each hour that is called feasible against its written voltages. */
async function restore(study, flags) {
  const folder = newFolder();
  const { json } = await commandsIn(folder)(
    `${argumentsOf(study).join(' ')} --out hours.csv --json ${flags}`.trim(),
  );
  const grid = readCase(readFileSync(study.case), study.case);
  const schedule = await readSchedule(grid, filesOf(study), {});
  const ids = schedule.hours.map(({ id }) => id);
  for (const row of csvRows(readFileSync(join(folder, 'hours.csv'), 'utf8'))) {
    if (row.status !== 'feasible') continue;
    const { dispatch, running } = schedule.hour(ids.indexOf(row.scenario));
    const rangeOf = ({ pmin, pmax, fuel, dcLine }, at) => {
      const isCapped = dcLine || /wind|solar|hydro/i.test(fuel);
      const least = dcLine ? dispatch[at] : Math.min(pmin, running[at] ? dispatch[at] : pmin);
      return [least, isCapped ? dispatch[at] : Math.max(pmax, dispatch[at])];
    };
    expect(worstBreach(grid, row, rangeOf), row.scenario).toBeLessThan(1e-6);
    const { movedMw, started } = json.results.find(({ scenario }) => scenario === row.scenario);
    const written = total([...dispatch.keys()], (at) => Math.abs(row[`pg_${at + 1}`] - dispatch[at]));
    // Each output is written to six decimals.
    expect(Math.abs(written - movedMw)).toBeLessThan(5e-7 * dispatch.length);
    expect(total([...running.keys()], (at) => row[`on_${at + 1}`] - running[at])).toBe(started.length);
  }
  const reference = referenceOf(study);
  return json.results.map((result) => ({ ...result, reference: reference.get(result.scenario) }));
}

describe.skipIf(!hasShared)('the public schedules', () => {
  it('meets as committed the hours of two PLEXOS weeks that Ipopt meets, and names the cause of the others', async () => {
    const hours = await restore(PUBLISHED.weeks, '');
    expect(hours).toHaveLength(336);
    for (const { status, movedMw, causes, missingMvar, reference } of hours) {
      expect(status).toBe(reference.feasible === '1' ? 'feasible' : 'not-feasible');
      if (status === 'feasible') expect(movedMw).toBeLessThan(1.01 * reference.moved_mw);
      else expect(causes.filter(({ resolved }) => !resolved)).not.toEqual([]);
      if (reference.missing_at === '207' && reference.unserved_mw === '0.00')
        expect(missingMvar.map(({ bus }) => bus)).toEqual([207]);
    }
    expect(hours[0].verdict).toMatch(
      /^Not feasible: 10 MVAr short at bus 207; starting 207_CT_\d would do\.$/,
    );
  });

  it('meets them all with no more starts than the reference, and about its MW', async () => {
    const hours = await restore(PUBLISHED.weeks, '--allow start');
    expect(hours.filter(({ status }) => status === 'feasible')).toHaveLength(336);
    expect(total(hours, (hour) => hour.started.length)).toBeLessThanOrEqual(
      total(hours, (hour) => startsIn(hour.reference)),
    );
    expect(total(hours, (hour) => hour.movedMw)).toBeLessThan(
      1.1 * total(hours, (hour) => hour.reference.moved_mw_with_starts),
    );
  });

  it('gives the same answer from every pairing of layouts', async () => {
    const layout = (name) => sharedPath('schedules/rts-gmlc/layouts', `${name}.csv`);
    const answers = [];
    for (const dispatch of ['dispatch-long', 'dispatch-units-in-rows'].map(layout)) {
      for (const loads of ['loads-areas-in-rows', 'loads-clock-times'].map(layout)) {
        const hours = await restore({ ...PUBLISHED.weeks, tables: { dispatch, loads } }, '--hours 7..10');
        answers.push(hours.map(({ verdict }) => verdict));
      }
    }
    expect(answers[0]).toHaveLength(4);
    for (const answer of answers) expect(answer).toEqual(answers[0]);
  });

  it("meets a Texas peak hour with the reference's MW, and a night hour by switching shunts", async () => {
    const [peak] = await restore(PUBLISHED.texas, '--hours 5368');
    expect(peak.status).toBe('feasible');
    expect(peak.movedMw / peak.reference.moved_mw).toBeCloseTo(1, 2);
    const [night] = await restore(PUBLISHED.texas, '--hours 5356 --allow shunts');
    expect(night.status).toBe('feasible');
    expect(night.movedMw).toBeLessThan(753);
  });
});
