// What a restored schedule did to the voltage schedule, to the generators' minimum times and ramps, and to the cost.
import type { RankedBreach, RankedSetpointMove, ScheduleSummary, SetpointMove } from '../schedule/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { countOf, formatCount, formatFixed, formatQuantity, listOf } from './format.ts';

const { id, count, voltage } = NUMBER_STYLES;
const SETPOINTS_NAMED = 3;
/** p.u. Voltages that stay this close to their schedule have not strayed. */
const NOTABLE_DISTANCE = 5e-4;

export const SETPOINT_COLUMNS: Column<SetpointMove>[] = [
  numberColumn({ key: 'bus', title: 'Bus', help: 'The regulated bus' }, id, (move) => move.bus),
  textColumn({ key: 'name', title: 'Generator' }, (move) => move.name),
  numberColumn({ key: 'fromPu', title: 'Scheduled', unit: 'p.u.' }, voltage, (move) => move.fromPu),
  numberColumn({ key: 'toPu', title: 'Restored', unit: 'p.u.' }, voltage, (move) => move.toPu),
];

export const RANKED_SETPOINT_COLUMNS: Column<RankedSetpointMove>[] = [
  numberColumn({ key: 'bus', title: 'Bus', help: 'The regulated bus' }, id, (move) => move.bus),
  textColumn({ key: 'name', title: 'Generator' }, (move) => move.name),
  textColumn({ key: 'direction', title: 'Setpoint' }, (move) => move.direction),
  numberColumn({ key: 'hours', title: 'Hours' }, count, (move) => move.hours),
  numberColumn({ key: 'fromPu', title: 'From', unit: 'p.u.' }, voltage, (move) => move.fromPu),
  numberColumn({ key: 'meanToPu', title: 'To, mean', unit: 'p.u.' }, voltage, (move) => move.meanToPu),
  numberColumn(
    { key: 'furthestToPu', title: 'Furthest', unit: 'p.u.' },
    voltage,
    (move) => move.furthestToPu,
  ),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, (move) => move.worstHour),
];

const BREACH_NAMES = { 'min-up': 'Minimum up time', 'min-down': 'Minimum down time', ramp: 'Ramp' };
const inOwnUnit = ({ kind }: RankedBreach, value: number): string =>
  formatQuantity(value, kind === 'ramp' ? 'MW' : 'h');

export const BREACH_COLUMNS: Column<RankedBreach>[] = [
  textColumn({ key: 'name', title: 'Generator' }, (breach) => breach.name),
  textColumn({ key: 'kind', title: 'Broken' }, (breach) => BREACH_NAMES[breach.kind]),
  numberColumn({ key: 'times', title: 'Times' }, count, (breach) => breach.hours),
  textColumn({ key: 'limit', title: 'Limit' }, (breach) => inOwnUnit(breach, breach.limit)),
  textColumn({ key: 'value', title: 'Worst' }, (breach) => inOwnUnit(breach, breach.value)),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, (breach) => breach.worstHour),
];

export const dollars = (amount: number): string =>
  `${amount <= -0.5 ? '-' : ''}$${formatCount(Math.round(Math.abs(amount)))}`;

/** Sentences for the verdict. `steps` words a count of hours. */
export function operationPoints(summary: ScheduleSummary, steps: (count: number) => string): string[] {
  return [
    ...voltagePoints(summary, steps),
    ...heldPoints(summary, steps),
    costPoint(summary),
    marginPoint(summary),
    fuelPoint(summary),
  ].filter((point) => point !== undefined);
}

function voltagePoints(summary: ScheduleSummary, steps: (count: number) => string): string[] {
  const {
    setpointDistancePu: distance,
    setpointMoves = [],
    feasible,
    hoursAsPlainFlow = 0,
    hoursWithSetpointMoves = 0,
  } = summary;
  if (!distance) return [];
  const far = `${formatFixed(distance.mean, 4)} p.u. from the voltage schedule on average, and ${formatFixed(distance.max, 4)} p.u. at most`;
  if (summary.voltages !== 'schedule')
    return distance.max < NOTABLE_DISTANCE
      ? []
      : [`Voltages were free, and plants strayed ${far}. Use --operable to hold the schedule.`];
  const usual = setpointMoves.filter(({ hours }) => feasible > 1 && hours > feasible / 2);
  const named = usual
    .slice(0, SETPOINTS_NAMED)
    .map(
      ({ bus, direction, hours, fromPu, meanToPu }) =>
        `bus ${bus} (${direction} from ${formatFixed(fromPu, 3)} to about ${formatFixed(meanToPu, 3)} p.u. in ${steps(hours)})`,
    );
  if (usual.length > named.length) named.push(`${usual.length - named.length} more`);
  return [
    hoursAsPlainFlow > 0 &&
      `${steps(hoursAsPlainFlow)} ${hoursAsPlainFlow === 1 ? 'is' : 'are'} a plain power flow, with no setpoint moved and no redispatch.`,
    hoursWithSetpointMoves > 0
      ? `A limit needs a voltage setpoint moved in ${steps(hoursWithSetpointMoves)}. Plants are ${far}.`
      : 'Every plant holds its voltage schedule, or stands at a reactive limit.',
    (summary.largestConverterMvar ?? 0) >= 1 &&
      `The converters of DC lines give or take up to ${formatQuantity(summary.largestConverterMvar, 'MVAr')}, within the case's limits, before any setpoint moves.`,
    usual.length > 0 && `The case's voltage schedule cannot be kept most of the time at ${listOf(named)}.`,
  ].filter((point) => point !== false);
}

function heldPoints(summary: ScheduleSummary, steps: (count: number) => string): string[] {
  const { held, scheduleBreaches = [], unitHoursKeptOn = 0, hoursRampLimited = 0 } = summary;
  const limits = [held?.minimumTimes && 'minimum times', held?.ramps && 'ramps'].filter(
    (words) => typeof words === 'string',
  );
  if (limits.length === 0) return [];
  const breaches = scheduleBreaches.reduce((sum, { hours }) => sum + hours, 0);
  return [
    [
      `The generators' ${listOf(limits)} are held.`,
      unitHoursKeptOn > 0 &&
        `Of the generator-hours started, ${formatFixed(unitHoursKeptOn, Number.isInteger(unitHoursKeptOn) ? 0 : 2)} ${unitHoursKeptOn === 1 ? 'is' : 'are'} only for a minimum time.`,
      hoursRampLimited > 0 && `A ramp binds in ${steps(hoursRampLimited)}.`,
      breaches > 0
        ? `The schedule itself breaks them ${breaches === 1 ? 'once' : countOf(breaches, 'time')}, which is listed and not made worse.`
        : 'The schedule itself breaks none.',
    ]
      .filter(Boolean)
      .join(' '),
  ];
}

function costPoint({
  addedCost,
  scheduledCost,
  held,
  starts,
  feasible,
  hours,
}: ScheduleSummary): string | undefined {
  if (addedCost === null && held?.startCosts && feasible > 0)
    return 'The added cost is unknown without cost curves, which --costs gives.';
  if (typeof addedCost !== 'number' || !scheduledCost) return undefined;
  const share = `${formatFixed((100 * Math.abs(addedCost)) / Math.abs(scheduledCost), 1)}% of the schedule's cost`;
  const scope = feasible < hours ? ' in what is feasible' : '';
  const ofStarts =
    starts.length === 0
      ? ''
      : held?.startCosts
        ? ', start costs included'
        : ', without start costs, which --units gives';
  return `Restoring ${addedCost <= -0.5 ? 'saves' : 'adds'} ${dollars(Math.abs(addedCost))}${scope}, or ${share}${ofStarts}.`;
}

function marginPoint({ voltageBand, maxLoading }: ScheduleSummary): string | undefined {
  const margins = [
    ...(voltageBand ? [`voltages from ${voltageBand[0]} to ${voltageBand[1]} p.u.`] : []),
    ...(maxLoading === undefined ? [] : [`loadings up to ${maxLoading}%`]),
  ];
  return margins.length > 0
    ? `Feasible also means ${listOf(margins)}, within the case's own limits.`
    : undefined;
}

function fuelPoint({ raisedWithoutFuelMwh = 0 }: ScheduleSummary): string | undefined {
  if (raisedWithoutFuelMwh === 0) return undefined;
  return `Fuels are unknown for generators that were raised by ${formatQuantity(raisedWithoutFuelMwh, 'MWh')} in all, so renewables may have risen above their schedule. Give the fuels with --units.`;
}
