import type { RunLimit, SelectedHour, Selection } from '../../planning/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import { shareFact } from '../../report/documents/common.ts';
import { countOf, formatCount, formatShare } from '../../report/format.ts';
import { firstRows, table, verdictText } from '../../report/plain-text.ts';
import { amountOf, STATUS_LABELS } from '../../report/planning-columns.ts';
import type { Verdict } from '../../report/verdict.ts';
import { studyTable, type View } from '../view.ts';

const { count } = NUMBER_STYLES;

const hourColumns = ({ hours }: Selection): Column<SelectedHour>[] => [
  numberColumn({ key: 'rank', title: 'No.' }, count, (hour) => hours.indexOf(hour) + 1),
  textColumn({ key: 'scenario', title: 'Hour' }, ({ scenario }) => scenario),
  textColumn({ key: 'status', title: 'Status' }, ({ status }) => STATUS_LABELS[status] ?? status),
  numberColumn({ key: 'loadMw', title: 'Load', unit: 'MW' }, count, ({ loadMw }) => loadMw),
  numberColumn(
    { key: 'standsFor', title: 'Stands for', help: 'The hours of the run that are most like it' },
    count,
    ({ standsFor }) => standsFor,
  ),
  textColumn({ key: 'why', title: 'Why' }, ({ why }) => why),
];

const LIMIT_COLUMNS: Column<RunLimit>[] = [
  textColumn({ key: 'title', title: 'Limit' }, ({ title }) => title),
  textColumn({ key: 'kind', title: 'Kind' }, ({ kind }) => (kind === 'violation' ? 'Violated' : 'Binds')),
  numberColumn({ key: 'hours', title: 'Hours' }, count, ({ hours }) => hours),
  textColumn({ key: 'worst', title: 'Worst' }, ({ worst, unit }) => amountOf(worst, unit)),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, ({ worstHour }) => worstHour),
  textColumn({ key: 'coveredBy', title: 'Covered by' }, ({ coveredBy }) => coveredBy),
];

const uncoveredIn = ({ limits }: Selection): RunLimit[] =>
  limits.filter(({ coveredBy }) => coveredBy === null);

function verdict(selection: Selection): Verdict {
  const { hours, totalHours, limits, covered, coveredByHours, near } = selection;
  const uncovered = uncoveredIn(selection);
  const some = `${formatCount(hours.length)} of the ${countOf(totalHours, 'hour')}`;
  const cover = hours.length === 1 ? 'covers' : 'cover';
  const kinds = countOf(limits.length, 'binding limit or violation', 'binding limits and violations');
  const points = [
    limits.length > 0 &&
      `A limit is covered where a chosen hour has at least ${formatShare(near)} of its worst amount.`,
    uncovered.length > 0 &&
      `Weighted by the hours in which each occurs, ${formatShare(coveredByHours)} of the limits are covered.`,
    uncovered.length > 0 &&
      `The commonest that is left out, in ${countOf(uncovered[0].hours, 'hour')}: ${uncovered[0].title}. More hours would cover it.`,
    hours.length < selection.count &&
      `No further hour would add anything, so fewer than ${formatCount(selection.count)} are chosen.`,
  ];
  return {
    tone: uncovered.length > 0 ? 'warning' : 'good',
    headline:
      limits.length === 0
        ? `${some} ${hours.length === 1 ? 'is' : 'are'} chosen. No limit binds or is violated in any hour.`
        : `${some} ${cover} ${formatCount(limits.length - uncovered.length)} of the run’s ${kinds} (${formatShare(covered)}).`,
    points: points.filter((point) => point !== false),
  };
}

export const view = {
  verdict,
  figures: (selection) => [
    shareFact('Hours chosen', selection.hours.length, selection.totalHours),
    shareFact(
      'Limits covered',
      selection.limits.length - uncoveredIn(selection).length,
      selection.limits.length,
    ),
    { label: 'Covered, weighted by hours', text: formatShare(selection.coveredByHours) },
  ],
  tables: (selection) => [
    studyTable({
      key: 'hours',
      title: 'Chosen hours',
      help: 'Each hour of the run is counted under the chosen one that shares its status and most of its violations, and is then nearest in load and generation by area.',
      columns: hourColumns(selection),
      rows: selection.hours,
    }),
    studyTable({
      key: 'uncovered',
      title: 'Limits that are not covered',
      columns: LIMIT_COLUMNS,
      rows: uncoveredIn(selection),
    }),
    studyTable({
      key: 'covered',
      title: 'Limits that are covered',
      columns: LIMIT_COLUMNS,
      rows: selection.limits.filter(({ coveredBy }) => coveredBy !== null),
    }),
  ],
} satisfies View<Selection>;

/** Every chosen hour is shown, however many. */
export const selectionText = (selection: Selection): string[] => [
  verdictText(verdict(selection)),
  table(hourColumns(selection), selection.hours),
  firstRows('Limits that are not covered:', LIMIT_COLUMNS, uncoveredIn(selection)),
];
