import { InputError } from '../../base/errors.ts';
import { countOf } from '../../base/wording.ts';
import { withDcOnlyWarning } from '../../formats/dc-only.ts';
import { hourNamer } from '../../formats/schedule-cases.ts';
import type { PointRow } from '../../formats/schedule/points.ts';
import { restoredHoursCsv } from '../../formats/schedule/write-points.ts';
import { csvBytes, type OutputCell } from '../../formats/tables/write-csv.ts';
import { solvedCaseBytes } from '../../formats/write-solutions.ts';
import type { Case } from '../../grid/case.ts';
import { hourReader } from '../../planning/hour-facts.ts';
import type { HourFacts, Selection } from '../../planning/results.ts';
import { selectFrom } from '../../planning/select.ts';
import { selectionChart } from '../../report/charts/selection.ts';
import { chartRow, REPORT_THEME } from '../../report/documents/model.ts';
import type { Sink } from '../../run/runner.ts';
import { selectHours } from '../../schedule/select-hours.ts';
import { plainDocument } from '../present.ts';
import { caseOfHours } from '../projects.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { SELECT } from './options.ts';
import { selectionText, view } from './view.ts';

interface Chosen {
  selection: Selection;
  /** The chosen hours in full, in the run's order. */
  rows: PointRow[];
}

export const study = defineStudy({
  ...SELECT,
  ...view,
  plan({ case: given, from, hours, count, near }) {
    const grid = caseOfHours(given, from);
    const { ids, read } = from.open(grid);
    const positions = hours === undefined ? [...ids.keys()] : selectHours(hours, ids);
    return {
      basis: { case: grid },
      name: from.name,
      ids,
      read,
      positions,
      rules: { count, near: near / 100 },
    };
  },
  task({ basis, name, ids, read, positions, rules }, sink: Sink<Chosen>, context) {
    const factsOf = hourReader(basis.case);
    const facts: HourFacts[] = [];
    for (const hour of read(positions))
      context.report({
        stage: 'Reading hours',
        done: facts.push(factsOf(hour).facts),
        total: positions.length,
      });
    const selection = { caseName: basis.case.name, ...selectFrom(facts, rules) };
    if (selection.hours.length === 0)
      throw new InputError('none of the hours has a solution', { file: name });
    const rows = [
      ...read(selection.hours.map(({ scenario }) => ids.indexOf(scenario)).sort((a, b) => a - b)),
    ];
    return sink.write({ selection, rows }, 0);
  },
  summarise: (basis, entries: Iterable<Chosen>) =>
    withDcOnlyWarning(onlyEntry(entries).selection, basis.case),
  outputs: {
    out({ basis, entries }, name, { format = 'csv' }) {
      const chosen = onlyEntry(entries);
      const { rows } = chosen;
      if (format === 'csv') {
        const hours = rows.map(({ found, scenario, status, ...hour }) => ({
          ...hour,
          result: { ...found, scenario, status },
        }));
        return {
          contents: restoredHoursCsv(basis.case, hours, rows[0].found?.stepHours),
          said: `The chosen hours are in ${name}.`,
        };
      }
      const caveat = rows.some(({ status }) => status !== 'feasible')
        ? ' One whose name ends in not_feasible holds the closest point, and a power flow on it will break limits.'
        : '';
      return {
        files: caseFiles(basis.case, chosen, format),
        index: 'hours.csv',
        ofOneRun: ['stands_for', 'why'],
        said: `${countOf(rows.length, 'case is', 'cases are')} in ${name}, and hours.csv there says what each stands for.${caveat}`,
      };
    },
  },
  text: ({ result }) => selectionText(result),
  document({ result }, provenance) {
    const report = plainDocument({ ...SELECT, ...view }, result, provenance);
    const chart = {
      title: 'The chosen hours on the load duration curve',
      caption: 'The numbers are those in the table of chosen hours.',
      option: selectionChart(result, REPORT_THEME),
    };
    const [first, ...rest] = report.sections;
    return { ...report, sections: [{ ...first, blocks: [...first.blocks, chartRow(chart)] }, ...rest] };
  },
});

/** The hours that break limits are the ones to study, so they have a case too, under a name that says so. */
function* caseFiles(
  grid: Case,
  { selection, rows }: Chosen,
  format: string,
): Generator<[string, Uint8Array]> {
  const index: OutputCell[][] = [['scenario', 'status', 'file', 'stands_for', 'why']];
  const nameOf = hourNamer();
  for (const { scenario, status, why, standsFor } of selection.hours) {
    const point = rows.find((row) => row.scenario === scenario)?.point;
    const isFeasible = status === 'feasible';
    const name = `${nameOf(scenario)}${isFeasible ? '' : '_not_feasible'}.${format}`;
    const remark = `${scenario}${isFeasible ? '' : ', not feasible: this is the closest point, and no solution'}. ${why}.`;
    if (point) yield [name, solvedCaseBytes(grid, point, name, { remark })];
    index.push([scenario, status, name, standsFor, why]);
  }
  yield ['hours.csv', csvBytes(index)];
}
