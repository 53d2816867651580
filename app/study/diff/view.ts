import type { ComparedHour, Pair, RunDiff } from '../../planning/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import { countOf, type Figure, formatAmount, formatCount, listOf, withUnit } from '../../report/format.ts';
import { firstRows, table, verdictText } from '../../report/plain-text.ts';
import { pairColumns, pairFact, STATUS_LABELS, strainColumns } from '../../report/planning-columns.ts';
import { dollars } from '../../report/schedule-operation.ts';
import { stepNoun } from '../../report/schedule-verdict.ts';
import type { Verdict } from '../../report/verdict.ts';
import { studyTable, type View } from '../view.ts';
import { changeIn, effectOf, MEASURE_COLUMNS, measuresOf } from './measures.ts';

const { count, tenths, voltage, id } = NUMBER_STYLES;

function verdict(diff: RunDiff): Verdict {
  const { runs, hours, feasible, lost, secureLost, came, went, contingencies, feasibleInBoth } = diff;
  const steps = (many: number): string => countOf(many, stepNoun(diff.stepHours));
  const moved = (effect: string): string[] =>
    measuresOf(diff)
      .filter((measure) => effectOf(measure) === effect)
      .map(({ phrase, before, after, unit }) =>
        unit === '$'
          ? `${phrase} from ${dollars(Number(before))} to ${dollars(Number(after))}`
          : `${phrase} from ${formatAmount(before)} to ${withUnit(formatAmount(after), unit)}`,
      );
  const [gains, harms] = [moved('Better'), moved('Worse')];
  const losesHours = lost.length + secureLost.length > 0;
  const isHarmed = losesHours || harms.length + came.length > 0;
  // Where hours are lost, a violation that went has most likely given way to another.
  const isHelped = gains.length > 0 || (went.length > 0 && !losesHours);
  const judgement = isHelped
    ? `is better${isHarmed ? ' in some ways and worse in others' : ''}`
    : isHarmed
      ? 'is worse'
      : 'makes no difference to speak of';
  const described = ({ name, projects }: RunDiff['runs']['before']): string => {
    const own =
      projects.length > 0 ? `with ${listOf(projects.map((project) => project.name))}` : 'without projects';
    return name.endsWith(own) ? name : `${name}, ${own}`;
  };
  const ceases = (ids: string[], state: string): string | false =>
    ids.length > 0 &&
    `${steps(ids.length)} ${ids.length > 1 ? 'are' : 'is'} no longer ${state}, first ${ids[0]}.`;
  const most = (changes: RunDiff['came'], how: string): string | false =>
    changes.length > 0 &&
    `${countOf(changes.length, 'violation')} ${how}. ${changes.length > 1 ? 'The first of them' : 'It'} goes from ${formatCount(changes[0].hours.before)} to ${steps(changes[0].hours.after)}: ${changes[0].title}.`;
  const points = [
    `Before is ${described(runs.before)}. After is ${described(runs.after)}.`,
    gains.length > 0 && `Better: ${gains.join('; ')}.`,
    harms.length > 0 && `Worse: ${harms.join('; ')}.`,
    ceases(lost, 'feasible'),
    ceases(secureLost, 'secure'),
    most(came, 'came or grew'),
    most(went, 'went or shrank'),
    feasibleInBoth === 0
      ? `No ${stepNoun(diff.stepHours)} is feasible in both runs, so their dispatch and their contingencies are not compared.`
      : contingencies
        ? contingencies.hours < feasibleInBoth &&
          `Contingencies were screened in ${formatCount(contingencies.hours)} of the ${steps(feasibleInBoth)} that are feasible in both runs.`
        : 'Contingencies were not screened, so a harm after one would not show.',
  ];
  return {
    tone: isHarmed ? (isHelped ? 'warning' : 'bad') : 'good',
    headline: `The second run ${judgement}: of ${steps(hours)}, ${formatCount(feasible.before)} ${feasible.before === 1 ? 'was' : 'were'} feasible before and ${formatCount(feasible.after)} after.`,
    points: points.filter((point) => point !== false),
  };
}

const hourPairs = (
  key: 'started' | 'movedMw' | 'cost' | 'lossesMw' | 'curtailedMw',
  title: string,
  unit?: string,
): Column<ComparedHour>[] =>
  pairColumns({ key, title, unit }, unit === 'MW' ? tenths : count, ({ before, after }) => ({
    before: before[key],
    after: after[key],
  }));

const statusOf = ({ status, secure }: ComparedHour['before']): string =>
  STATUS_LABELS[secure ? 'secure' : status] ?? status;

const STATUS_COLUMNS: Column<ComparedHour>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, ({ scenario }) => scenario),
  textColumn({ key: 'before', title: 'Before' }, ({ before }) => statusOf(before)),
  textColumn({ key: 'after', title: 'After' }, ({ after }) => statusOf(after)),
];
const VIOLATIONS = textColumn<ComparedHour>(
  { key: 'violations', title: 'Violations after' },
  ({ after }) => after.violations.join('; ') || null,
);

const byChange = <Row>(rows: Row[], pairIn: (row: Row) => Pair<Figure>): Row[] =>
  rows.toSorted((a, b) => (Math.abs(changeIn(pairIn(b))) || 0) - (Math.abs(changeIn(pairIn(a))) || 0));

function tables(diff: RunDiff) {
  const { contingencies, feasibleInBoth, stepHours } = diff;
  const steps = (many: number): string => countOf(many, stepNoun(stepHours));
  const inBoth = `the ${steps(feasibleInBoth)} that ${feasibleInBoth === 1 ? 'is' : 'are'} feasible in both runs`;
  const screened = contingencies
    ? ` A contingency counts once in each of the ${steps(contingencies.hours)} screened.`
    : '';
  const harmed = new Set([...diff.lost, ...diff.secureLost]);
  return [
    studyTable({
      key: 'measures',
      title: 'In sum',
      help:
        feasibleInBoth > 0
          ? `Starts, redispatch, cost, losses and curtailment are summed over ${inBoth}.${screened}`
          : undefined,
      columns: MEASURE_COLUMNS,
      rows: measuresOf(diff),
    }),
    studyTable({
      key: 'lost',
      title: 'Hours that are lost',
      columns: [...STATUS_COLUMNS, VIOLATIONS],
      rows: diff.byHour.filter(({ scenario }) => harmed.has(scenario)),
    }),
    studyTable({
      key: 'came',
      title: 'Violations that came',
      columns: strainColumns('Violation'),
      rows: diff.came,
    }),
    studyTable({
      key: 'went',
      title: 'Violations that went',
      columns: strainColumns('Violation'),
      rows: diff.went,
    }),
    studyTable({
      key: 'binding',
      title: 'Limits that bind',
      help: `Those that need redispatch or a start more often or less often, over ${inBoth}.`,
      columns: strainColumns('Limit'),
      rows: diff.binding,
    }),
    studyTable<RunDiff['branches'][number]>({
      key: 'branches',
      isLong: true,
      title: 'Highest loading of each branch',
      help: `Over ${inBoth}.`,
      columns: [
        textColumn({ key: 'name', title: 'Branch' }, ({ name }) => name),
        ...pairColumns<RunDiff['branches'][number]>(
          { key: 'loading', title: 'Loading', unit: '%' },
          tenths,
          (row) => row.maxLoadingPct,
        ),
      ],
      rows: byChange(diff.branches, (row) => row.maxLoadingPct),
    }),
    studyTable<RunDiff['buses'][number]>({
      key: 'buses',
      isLong: true,
      title: 'Lowest voltage of each bus',
      help: `Over ${inBoth}.`,
      columns: [
        numberColumn({ key: 'bus', title: 'Bus' }, id, ({ bus }) => bus),
        ...pairColumns<RunDiff['buses'][number]>(
          { key: 'vm', title: 'Voltage', unit: 'p.u.' },
          voltage,
          (row) => row.minVm,
        ),
      ],
      rows: byChange(diff.buses, (row) => row.minVm),
    }),
    studyTable({
      key: 'hours',
      isLong: true,
      title: 'Every hour',
      columns: [
        ...STATUS_COLUMNS,
        ...hourPairs('started', 'Starts'),
        ...hourPairs('movedMw', 'Moved', 'MW'),
        ...hourPairs('cost', 'Cost', '$/h'),
        ...hourPairs('lossesMw', 'Losses', 'MW'),
        ...hourPairs('curtailedMw', 'Curtailed', 'MW'),
        VIOLATIONS,
      ],
      rows: diff.byHour,
    }),
  ];
}

/** The terminal shows every measure, and the first rows of the other tables. */
export function diffText(diff: RunDiff): string[] {
  const [sums, ...others] = printedTables(diff);
  return [
    verdictText(verdict(diff)),
    table(sums.columns, sums.rows),
    sums.help ?? '',
    ...others.map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows)),
  ];
}

/** Those that a page has room for. A workbook has all. */
export const printedTables = (diff: RunDiff) =>
  tables(diff).filter(({ key }) => !['branches', 'buses', 'hours'].includes(key));

export const view = {
  verdict,
  figures: ({ feasible, secure, sums, contingencies, stepHours }) => [
    ...pairFact(`Feasible ${stepNoun(stepHours)}s`, feasible),
    ...pairFact(`Secure ${stepNoun(stepHours)}s`, secure),
    ...pairFact('Starts, generator-hours', sums.startedHours),
    ...(contingencies ? pairFact('Contingencies with no solution', contingencies.diverged) : []),
  ],
  tables,
} satisfies View<RunDiff>;
