import type { RankedCause, ScheduleSummary } from '../schedule/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { countOf, formatCount, formatFixed, formatQuantity, listOf } from './format.ts';
import { operationPoints } from './schedule-operation.ts';
import type { Verdict } from './verdict.ts';

const STARTS_NAMED = 3;

export const CAUSE_COLUMNS: Column<RankedCause>[] = [
  textColumn({ key: 'title', title: 'Cause' }, (cause) => cause.title),
  numberColumn({ key: 'hours', title: 'Hours' }, NUMBER_STYLES.count, (cause) => cause.hours),
  numberColumn(
    {
      key: 'unresolvedHours',
      title: 'Not feasible',
      help: 'Of those hours, the ones that are still not feasible',
    },
    NUMBER_STYLES.count,
    (cause) => cause.unresolvedHours,
  ),
  textColumn({ key: 'largest', title: 'Largest' }, ({ largest, unit }) =>
    largest > 0 ? formatQuantity(largest, unit, 2) : null,
  ),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, (cause) => cause.worstHour),
  textColumn(
    { key: 'remedies', title: 'Start', help: 'The generators most often started for it, or that would do' },
    ({ remedies }) => remedies.map(({ name }) => name).join(', ') || null,
  ),
];

export const stepNoun = (stepHours: number): string => (stepHours === 1 ? 'hour' : 'step');

/** In a schedule of shorter steps, the column `hours` counts those. */
export function countingSteps<Row>(
  columns: Column<Row>[],
  { stepHours }: { stepHours: number },
): Column<Row>[] {
  return columns.map((column) =>
    column.key === 'hours' && stepHours !== 1 ? { ...column, title: 'Steps' } : column,
  );
}

export function scheduleVerdict(summary: ScheduleSummary): Verdict {
  const { hours, feasible, notFeasible, failed, starts, unapplied, stepHours } = summary;
  const steps = (count: number): string => countOf(count, stepNoun(stepHours));
  const caveat = unapplied.length > 0 ? ` Not checked: ${listOf(unapplied)}.` : '';
  const [worst] = summary.causes
    .filter(({ kind }) => kind !== 'unsolved')
    .sort((a, b) => b.unresolvedHours - a.unresolvedHours);
  const mostStarted = starts.slice(0, STARTS_NAMED).map((unit) => `${unit.name} (${steps(unit.hours)})`);
  const couldStart =
    !summary.allow.includes('start') && summary.causes.some(({ remedies }) => remedies.length > 0);
  const points = [
    notFeasible > 0 &&
      `${steps(notFeasible)} cannot be met${notFeasible > 1 ? `. The commonest cause, in ${steps(worst.unresolvedHours)}` : ''}: ${worst.title}.`,
    couldStart &&
      `Starting idle generators would meet ${notFeasible > 1 ? 'some of them' : 'it'}; allow starts to find the fewest.`,
    failed > 0 && `${steps(failed)} could not be solved, and ${failed === 1 ? 'has' : 'have'} no result.`,
    summary.hoursOutsideRange > 0 &&
      `In ${steps(summary.hoursOutsideRange)} the schedule itself puts a generator outside the case’s range of MW, and it stays there.`,
    summary.unservedMwh > 0 &&
      `${formatQuantity(summary.unservedMwh, 'MWh')} of load are not served, even at the closest ${notFeasible > 1 ? 'points' : 'point'}.`,
    starts.length > 0 &&
      `Idle generators are started for ${formatFixed(summary.unitHoursStarted, Number.isInteger(summary.unitHoursStarted) ? 0 : 2)} generator-${summary.unitHoursStarted === 1 ? 'hour' : 'hours'}${starts.length > STARTS_NAMED ? ', most of all' : ':'} ${listOf(mostStarted)}.`,
    feasible > 0 &&
      `A feasible ${stepNoun(stepHours)} moves ${formatQuantity(summary.meanMovedMw && Number(summary.meanMovedMw.toFixed(3)), 'MW')} on average, and has ${formatQuantity(summary.meanLossesMw, 'MW')} of losses.`,
    ...operationPoints(summary, steps),
    summary.curtailedMwh >= 1 &&
      `${formatQuantity(summary.curtailedMwh, 'MWh')} of renewables are curtailed.`,
    summary.hoursViolatedBefore > 0 &&
      `Before, a plain power flow of the schedule broke a limit or diverged in ${steps(summary.hoursViolatedBefore)}.`,
  ];
  return {
    tone:
      feasible === 0
        ? 'bad'
        : feasible < hours || caveat || summary.hoursOutsideRange > 0
          ? 'warning'
          : 'good',
    headline: `${headline(summary)}.${caveat}`,
    points: points.filter((point) => point !== false),
  };
}

function headline({ hours, feasible, starts, allow, stepHours }: ScheduleSummary): string {
  const noun = stepNoun(stepHours);
  const all = countOf(hours, noun);
  if (feasible === 0) {
    const how = allow.includes('start') ? ', even with generators started' : ' as committed';
    return hours === 1
      ? `The ${noun} is not feasible${how}`
      : `${hours === 2 ? `Neither ${noun}` : `None of the ${all}`} is feasible${how}`;
  }
  const how = starts.length > 0 ? ', with generators started' : ' as committed';
  if (feasible === hours)
    return hours === 1
      ? `The ${noun} is feasible${how}`
      : `${hours === 2 ? `Both ${noun}s` : `All ${all}`} are feasible${how}`;
  return `${formatCount(feasible)} of ${all} ${feasible === 1 ? 'is' : 'are'} feasible${how}`;
}
