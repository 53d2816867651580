// A restored schedule. Page one is for a manager; the rest is what an engineer builds from.
import type { ScheduleSummary } from '../../schedule/results.ts';
import { durationChart } from '../charts/schedule.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../columns.ts';
import { countOf, formatCount, formatQuantity } from '../format.ts';
import {
  dayGrid,
  feasibleValues,
  HOUR_MEASURES,
  hourColours,
  type HourMeasure,
  measuresOf,
  type NumericMeasure,
  timelineOf,
} from '../hour-map.ts';
import type { ScheduleInput } from '../input.ts';
import { scheduleFigures, type Tally, tallyColumns } from '../schedule-figures.ts';
import { RANKED_SETPOINT_COLUMNS } from '../schedule-operation.ts';
import { CAUSE_COLUMNS, countingSteps, scheduleVerdict, stepNoun } from '../schedule-verdict.ts';
import { isSecured } from '../security.ts';
import {
  assumptionSections,
  hourName,
  pickColumns,
  spanOf,
  tableSections,
  titleBlock,
  warningSections,
} from './common.ts';
import {
  type Block,
  chartRow,
  listBlock,
  paragraph,
  type Report,
  REPORT_THEME,
  type Section,
  sideBySide,
  tableBlock,
  tabulate,
} from './model.ts';
import { SCHEDULE_TERMS, scheduleAssumptions } from './schedule-assumptions.ts';
import { type Digest, digestOf, LINE_COLUMNS, type OpenCause, worstFirst } from './schedule-digest.ts';
import { securitySections, unsecuredColumn } from './schedule-security.ts';

const { count } = NUMBER_STYLES;
const ROWS = { firstPage: 5, later: 12 };

const MOST_LAPSES_NAMED = 3;

const hoursColumn = numberColumn<{ hours: number }>(
  { key: 'hours', title: 'Hours' },
  count,
  (row) => row.hours,
);

const OPEN_CAUSE_COLUMNS: Column<OpenCause>[] = [
  textColumn({ key: 'title', title: 'Cause' }, (cause) => cause.title),
  hoursColumn,
  textColumn({ key: 'largest', title: 'Largest' }, ({ largest, unit }) =>
    largest > 0 ? formatQuantity(largest, unit, 2) : null,
  ),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, (cause) => cause.worstHour),
];

export function scheduleReport(input: ScheduleInput): Report {
  const { schedule: summary } = input;
  const digest = digestOf(input.hours);
  const ids = digest.lines.map(({ scenario }) => scenario);
  const verdict = scheduleVerdict(summary);
  const isSingle = ids.length === 1;
  const hours = digest.named.sections(input.case, !isSingle);
  const span = `${isSingle ? '' : `${countOf(ids.length, stepNoun(summary.stepHours))} `}${spanOf(ids)}`;
  return {
    ...titleBlock('Schedule restored to AC', `${summary.caseName}, ${span}`, input),
    verdict: { ...verdict, points: [...verdict.points, ...largestMovePoints(digest)] },
    keyFigures: scheduleFigures(summary),
    sections: [
      ...(isSingle ? hours : studySections(summary, digest, hours)),
      ...warningSections(input.warnings),
      ...assumptionSections(input, scheduleAssumptions(summary), SCHEDULE_TERMS, summary.unapplied),
    ],
    appendix: [
      tabulate('Hours', LINE_COLUMNS, digest.lines, { mostPrinted: 0 }),
      digest.named.moves(),
      ...(summary.hoursWithSetpointMoves ? [digest.named.setpointMoves()] : []),
    ],
  };
}

/** A mean would hide it. */
function largestMovePoints({ lines }: Digest): string[] {
  const feasible = worstFirst(lines.filter(({ status }) => status === 'feasible'));
  if (feasible.length < 2) return [];
  const [{ movedMw, scenario }] = feasible;
  return [
    `The largest move to a feasible point is ${formatQuantity(movedMw, 'MW')}, at ${hourName(scenario)}.`,
  ];
}

function studySections(summary: ScheduleSummary, digest: Digest, namedHours: Section[]): Section[] {
  const { lines, figures } = digest;
  const grid = dayGrid(timelineOf(lines.map(({ scenario }) => scenario)).hours, summary.stepHours);
  const mapSection = (measure: HourMeasure): Section => {
    const title = `${HOUR_MEASURES[measure].label}, by day and hour`;
    return {
      title,
      blocks: [{ kind: 'map', map: { title, grid, colours: hourColours(figures, measure, REPORT_THEME) } }],
    };
  };
  const status = mapSection('status');
  const before = summary.violatedBefore.map(({ title, hours }) => ({ name: title, hours }));
  const worst = worstFirst(lines).slice(0, ROWS.later);
  const later = [
    ...(isSecured(summary) ? [mapSection('secure'), ...securitySections(summary, ROWS.later)] : []),
    ...tableSections(
      'Causes, ranked by hours',
      tabulate('Causes', countingSteps(CAUSE_COLUMNS, summary), summary.causes, {
        mostPrinted: ROWS.later,
        notes: [
          'Why hours could not be met as scheduled; one hour may have several causes. “Start” names the generators most often started for a cause, or whose start would do.',
        ],
      }),
    ),
    ...tableSections(
      'Voltage setpoints that a limit moved, ranked by hours',
      tabulate(
        'Voltage setpoints moved',
        countingSteps(RANKED_SETPOINT_COLUMNS, summary),
        summary.setpointMoves ?? [],
        {
          mostPrinted: ROWS.later,
        },
      ),
    ),
    ...tableSections(
      'What was wrong before, in a plain power flow of the schedule',
      tabulate('Violated before', tallyColumns('Violation', summary), before, {
        mostPrinted: ROWS.later,
        notes: ['The commonest, counted among the worst violations of each hour.'],
      }),
    ),
    ...tableSections(
      'Generators that the schedule puts outside their range of MW',
      tabulate(
        'Outside their range',
        tallyColumns('Generator', summary),
        tallyOf(lines.flatMap(({ outsideRange }) => outsideRange)),
        { mostPrinted: ROWS.later },
      ),
    ),
    ...tableSections(
      'The worst hours',
      tabulate(null, pickColumns(LINE_COLUMNS, 'scenario', 'loadMw', 'verdict'), worst, {
        notes: [
          'Failed hours first, then by the MW and the MVAr that are missing, then by the MW moved. The xlsx report lists every hour.',
        ],
      }),
    ),
    ...namedHours,
    ...(summary.feasible > 1
      ? [
          ...(['movedMw', 'addedCost', 'setpointsMoved'] as const)
            .filter((measure) => measuresOf(figures).includes(measure))
            .map(mapSection),
          mapSection('maxLoadingPct'),
          mapSection('minVm'),
          durationSection(summary, digest),
        ]
      : []),
  ];
  return [
    {
      ...status,
      blocks: [...status.blocks, sideBySide(lapseColumn(summary, digest), startColumn(summary, digest))],
    },
    ...later.map((section, at) => ({ ...section, startsPage: at === 0 })),
  ];
}

function lapseColumn(summary: ScheduleSummary, { lines, openCauses }: Digest): Section {
  const lapses = lines.filter(({ status }) => status !== 'feasible');
  const title = 'Hours that fail, and why';
  if (lapses.length > MOST_LAPSES_NAMED) {
    const table = tabulate('Why hours fail', countingSteps(OPEN_CAUSE_COLUMNS, summary), openCauses, {
      mostPrinted: ROWS.firstPage,
    });
    return { title, blocks: [tableBlock(table)] };
  }
  if (lapses.length > 0)
    return { title, blocks: [listBlock(lapses.map(({ scenario, verdict }) => `${scenario}. ${verdict}`))] };
  if (isSecured(summary) && summary.unsecured.length > 0) return unsecuredColumn(summary, ROWS.firstPage);
  if (summary.causes.length === 0) {
    const grid = isSecured(summary) ? 'the intact grid' : 'any hour';
    return { title, blocks: [paragraph(`None. Supplying the losses was all that ${grid} needed.`)] };
  }
  const table = tabulate(null, countingSteps(OPEN_CAUSE_COLUMNS, summary), summary.causes, {
    mostPrinted: ROWS.firstPage,
  });
  return { title: 'Every hour is feasible. Why the schedule had to change', blocks: [tableBlock(table)] };
}

/** Most hours first. */
function tallyOf(names: string[]): Tally[] {
  return [...Map.groupBy(names, (name) => name)]
    .map(([name, { length }]) => ({ name, hours: length }))
    .sort((a, b) => b.hours - a.hours);
}

function startColumn(summary: ScheduleSummary, { lines }: Digest): Section {
  const { starts, allow } = summary;
  const block = (name: string, units: Tally[]): Block =>
    tableBlock(tabulate(name, tallyColumns('Generator', summary), units, { mostPrinted: ROWS.firstPage }));
  if (starts.length > 0)
    return { title: 'Generators started', blocks: [block('Generators started', starts)] };
  const proposals = tallyOf(lines.flatMap(({ wouldStart }) => wouldStart));
  if (proposals.length > 0)
    return {
      title: 'No generator was started. Starts that would meet failing hours',
      blocks: [block('Starts that would do', proposals)],
    };
  return {
    title: 'Generators started',
    blocks: [paragraph(allow.includes('start') ? 'None.' : 'None: starts were not allowed.')],
  };
}

function durationSection({ stepHours, feasible }: ScheduleSummary, { figures }: Digest): Section {
  const curve = (measure: NumericMeasure) => ({
    title: HOUR_MEASURES[measure].label,
    caption: `Over the ${formatCount(feasible)} feasible ${stepNoun(stepHours)}s, from the worst to the best.`,
    option: durationChart(feasibleValues(figures, measure), measure, stepHours, REPORT_THEME),
  });
  return {
    title: 'Duration curves',
    blocks: [chartRow(curve('movedMw'), curve('lossesMw')), chartRow(curve('maxLoadingPct'), curve('minVm'))],
  };
}
