import { withDcOnlyWarning } from '../../formats/dc-only.ts';
import { csvBytes, type OutputCell } from '../../formats/tables/write-csv.ts';
import { pairOf, SIDES } from '../../planning/diff.ts';
import type { RunDiff } from '../../planning/results.ts';
import { beforeAndAfter } from '../../report/documents/before-and-after.ts';
import { diffRuns, sharedHours } from '../../run/diff/diff.ts';
import type { Sink } from '../../run/runner.ts';
import { screeningOptions } from '../screening-inputs.ts';
import { plainDocument } from '../present.ts';
import { caseOfHours } from '../projects.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { DIFF } from './options.ts';
import { diffText, printedTables, view } from './view.ts';

const FIGURES = {
  status: 'status',
  secure: 'secure',
  started: 'started',
  movedMw: 'moved_mw',
  cost: 'cost',
  lossesMw: 'losses_mw',
  curtailedMw: 'curtailed_mw',
  unservedMw: 'unserved_mw',
  violations: 'violations',
} as const;

/** Figures have six decimals, as in the tables that they come from. */
function cellOf(value: string | number | boolean | string[] | null): OutputCell {
  if (Array.isArray(value)) return value.join('; ');
  return typeof value === 'string' || value === null ? value : Number(Number(value).toFixed(6));
}

export const study = defineStudy({
  ...DIFF,
  ...view,
  plan(values) {
    const runs = pairOf((side) => {
      const grid = caseOfHours(values.case, values[side]);
      const { ids, read, warnings = [] } = values[side].open(grid);
      return {
        name: values[side].name,
        case: grid,
        ids,
        read,
        warnings,
        contingencies: screeningOptions(grid, values),
      };
    });
    sharedHours(runs);
    return { basis: { case: runs.after.case }, request: { ...runs, screen: values.screen } };
  },
  async task({ request }, sink: Sink<RunDiff>, context) {
    const diff = await diffRuns(request, context);
    const ofTables = diff.contingencies ? SIDES.flatMap((side) => request[side].warnings) : [];
    await sink.write({ ...diff, warnings: [...diff.warnings, ...ofTables] }, 0);
  },
  summarise: (basis, entries: Iterable<RunDiff>) => withDcOnlyWarning(onlyEntry(entries), basis.case),
  outputs: {
    out({ result }, name) {
      const keys = Object.keys(FIGURES) as (keyof typeof FIGURES)[];
      const header = ['scenario', ...keys.flatMap((key) => SIDES.map((side) => `${FIGURES[key]}_${side}`))];
      const rows = result.byHour.map((hour) => [
        hour.scenario,
        ...keys.flatMap((key) => SIDES.map((side) => cellOf(hour[side][key]))),
      ]);
      return { contents: csvBytes([header, ...rows]), said: `The hours are in ${name}.` };
    },
  },
  text: ({ result }) => diffText(result),
  document({ result }, provenance) {
    const report = plainDocument({ ...DIFF, ...view, tables: printedTables }, result, provenance);
    const hours = result.byHour.map((hour) => ({
      scenario: hour.scenario,
      ...pairOf((side) => (hour[side].secure ? 'secure' : hour[side].status)),
    }));
    return {
      ...report,
      sections: report.sections.toSpliced(1, 0, ...beforeAndAfter(hours, result.stepHours)),
    };
  },
});
