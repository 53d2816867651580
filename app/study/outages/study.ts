import { mapped } from '../../base/iterables.ts';
import { withProjectFiles } from '../../formats/projects/read.ts';
import { HourPacker, type PackedHour } from '../../outages/packed-hour.ts';
import type { OutageStudy, ScheduleOutageStudy, ScreenedHour } from '../../outages/results.ts';
import { HoursSummary, summariseOutages, type TimedResult } from '../../outages/summary.ts';
import { outageHoursReport } from '../../report/documents/outage-hours.ts';
import { outageReport } from '../../report/documents/outages.ts';
import { hoursCsv, outagesCsv, recurrencesCsv } from '../../report/outage-csv.ts';
import type { Sink } from '../../run/runner.ts';
import { caseOfHours } from '../projects.ts';
import { defineStudy } from '../study.ts';
import { OUTAGES } from './options.ts';
import { type OutageBasis, type OutageEntry, planScreening } from './plan.ts';
import { outagesText } from './text.ts';
import { view } from './view.ts';

export const study = defineStudy({
  ...OUTAGES,
  ...view,
  plan(values) {
    const grid = withProjectFiles(values.case, values.project);
    return planScreening({ ...values, case: values.from ? caseOfHours(grid, values.from) : grid });
  },
  task: ({ screen }, sink: Sink<OutageEntry>, context) => screen(sink, context),
  summarise(basis, entries): OutageStudy | ScheduleOutageStudy {
    if (basis.intact) return summariseOutages(basis, basis.intact, entries as Iterable<TimedResult>);
    const summary = new HoursSummary(basis);
    for (const hour of hoursOf(basis, entries)) summary.add(hour);
    return summary.study();
  },
  isUnsolved: (result) =>
    'intact' in result
      ? result.results.some(({ converged }) => !converged)
      : result.divergences.length + result.skippedHours.length > 0,
  outputs: {
    out: ({ basis, entries, result }, name) => ({
      contents: 'intact' in result ? marked(outagesCsv(result)) : hourLines(basis, entries),
      said: `The results are in ${name}.`,
    }),
    summary: ({ result }, name) =>
      'intact' in result
        ? { said: `Nothing was written to ${name}: only a screening of restored hours has a summary.` }
        : { contents: marked(recurrencesCsv(result)), said: `The summary is in ${name}.` },
  },
  document: ({ result }, provenance) =>
    'intact' in result
      ? outageReport({ ...provenance, outages: result }, result)
      : outageHoursReport({ ...provenance, outages: result }, result),
  text: ({ result }) => outagesText(result),
});

function hoursOf(basis: OutageBasis, entries: Iterable<OutageEntry>): Iterable<ScreenedHour> {
  const packer = new HourPacker(basis);
  return mapped(entries as Iterable<PackedHour>, (packed) => packer.unpack(packed));
}

/** Without a byte-order mark, Excel misreads all but ASCII. */
const markFor = (text: string): string => (/\P{ASCII}/u.test(text) ? '\ufeff' : '');
const marked = (text: string): string => markFor(text) + text;

function* hourLines(basis: OutageBasis, entries: Iterable<OutageEntry>): Generator<string> {
  const csv = hoursCsv(basis.settings);
  yield markFor(basis.outages.map(({ id }) => id).join()) + csv.header;
  for (const hour of hoursOf(basis, entries)) yield csv.rows(hour);
}
