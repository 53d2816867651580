// From the times as a table writes them to the start of each of its steps.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import type { TableContext } from './context.ts';
import { type DateOrder, ORDER_NAMES, settleDateOrder } from './date-order.ts';
import {
  clocksMayChange,
  dateText,
  DAY,
  isSerialDate,
  midnightOf,
  type Moment,
  MS_PER_MINUTE,
  parseMoment,
  serialMoment,
  timeText,
} from './moments.ts';
import type { SeriesTable } from './series.ts';
import { clockSteps, numberedSteps, type Step, type Stepping } from './steps.ts';

/** Its steps are in order of time. */
export interface TimeAxis extends Stepping {
  dated: boolean;
  /** Its hours are counted on from a first one, so they know nothing of clocks that change. */
  counted: boolean;
  /** Only where its dates could be written either way. */
  order?: DateOrder;
}

/** What the other tables say: the days that they hold, and the order of the dispatch's dates. */
export interface Surroundings {
  days: number[];
  order?: DateOrder;
}

export const dayOf = (minutes: number): number => Math.floor(minutes / DAY) * DAY;

export function startDateOf({ reading: { startDate } }: TableContext): Moment | undefined {
  if (startDate === undefined) return undefined;
  const date = parseMoment(startDate);
  if (date && !date.unordered && Number.isFinite(midnightOf(date))) return date;
  throw new InputError(`--start-date takes a date such as 2020-07-05, not "${startDate}"`);
}

export function readTimeAxis(context: TableContext, table: SeriesTable, around: Surroundings): TimeAxis {
  const indices = stepsWithValues(context, table);
  const moments = completed(
    context,
    indices.map((index) => table.moments[index]),
    table.titleDate,
    around,
  );
  const dated = moments.some(({ month }) => month !== undefined);
  const order = settleDateOrder(context, moments, around.days, around.order);
  const midnights = moments.map((moment) => {
    const midnight = dated ? midnightOf(moment, order) : ((moment.day ?? 1) - 1) * DAY;
    if (!Number.isNaN(midnight)) return midnight;
    const isWhole = moment.month !== undefined && moment.day !== undefined;
    const reason = isWhole
      ? `the calendar has no such date${moment.unordered ? `, read ${ORDER_NAMES[order]} like the others` : ''}`
      : 'the date is missing';
    throw new InputError(reason, context.place(moment.line));
  });
  const isNumbered =
    moments.some(({ hour, period }) => (hour ?? period) !== undefined) && !moments.some(({ clock }) => clock);
  const { steps, minutes, marks } = (isNumbered ? numberedSteps : clockSteps)(context, moments, midnights);
  steps.forEach((step, at) => (step.index = indices[at]));

  markRepeatsByOffset(steps);
  steps.sort(byTime);
  const axis: TimeAxis = {
    steps,
    minutes,
    dated,
    counted: !dated || (isNumbered && moments.every(({ runsOn }) => runsOn)),
    marks,
    order: moments.some(({ unordered }) => unordered) ? order : undefined,
  };
  steps.forEach((step, at) => {
    if (at === 0 || step.start !== steps[at - 1].start || step.repeat !== steps[at - 1].repeat) return;
    const { line } = table.moments[step.index];
    // The two passes through an hour may differ only in the name of their zone.
    if (!dated || step.repeat || !clocksMayChange(dayOf(step.start)))
      throw new InputError(`${labelOf(axis, step).id} comes twice`, context.place(line));
    step.repeat = true;
  });
  steps.sort(byTime);
  const [first, last] = [steps[0], steps[steps.length - 1]].map((step) => labelOf(axis, step).id);
  context.report.hours = { count: steps.length, first, last, stepMinutes: minutes };
  const dates = !dated ? 'no dates' : axis.order ? `dates ${ORDER_NAMES[order]}` : 'dates';
  context.report.time = `${dates}, ${minutes === 60 ? 'hour' : `${minutes} minutes`} ${marks === 'end' ? 'ending' : 'beginning'}`;
  return axis;
}

/** Offsets from UTC show which pass through an hour is the second, on whatever day the clocks go back. */
function markRepeatsByOffset(steps: Step[]): void {
  const zoned = steps.filter(({ offset }) => offset !== undefined);
  for (const [first, second] of Map.groupBy(zoned, ({ start }) => start).values())
    if (second && first.offset !== second.offset)
      for (const [step, other] of [
        [first, second],
        [second, first],
      ])
        step.repeat = (step.offset ?? 0) < (other.offset ?? 0);
}

/** The minutes by which the clocks go forward between two steps that follow one another. Negative if they go back. */
export function clockChange({ minutes, dated }: TimeAxis, step: Step, next: Step): number {
  if (step.offset !== undefined && next.offset !== undefined) return next.offset - step.offset;
  if (!dated) return 0;
  if (next.repeat && !step.repeat) return -60;
  const springs = next.start - step.start - minutes === 60 && step.start - dayOf(step.start) < 180;
  return springs && clocksMayChange(dayOf(step.start)) ? 60 : 0;
}

/** The hours of several files that continue one another. Its steps point into no table. */
export function joinedAxis(parts: { context: TableContext; axis: TimeAxis }[]): TimeAxis {
  const [
    {
      axis: first,
      context: { report },
    },
  ] = parts;
  const odd = parts.find(({ axis }) => axis.dated !== first.dated || axis.minutes !== first.minutes);
  if (odd)
    throw new InputError(
      `it has generators of ${report.file}, but ${odd.axis.dated === first.dated ? 'steps of another length' : 'only one of the two has dates'}`,
      odd.context.place(),
    );
  const steps = new Map(
    parts.flatMap(({ axis }) => axis.steps.map((step) => [`${step.start} ${step.repeat}`, step])),
  );
  return { ...first, steps: [...steps.values()].sort(byTime) };
}

const byTime = (first: Step, second: Step): number =>
  Math.floor(first.start / 60) - Math.floor(second.start / 60) ||
  Number(first.repeat) - Number(second.repeat) ||
  first.start - second.start;

export function labelOf({ dated, minutes }: TimeAxis, { start, repeat, number }: Step): HourLabel {
  const id = dated ? timeText(start) : String(number ?? Math.floor(start / minutes) + 1);
  return { id: repeat ? `${id} (2)` : id, start: dated ? start * MS_PER_MINUTE : null };
}

/** A table with a column for every hour leaves empty those that a day does not have. */
function stepsWithValues(context: TableContext, { moments, series }: SeriesTable): number[] {
  const empty = new Set<number>();
  const indices = [...moments.keys()].filter((index) => {
    const { hour, repeat, month, line } = moments[index];
    const isSpare =
      context.report.layout === 'hours in columns' &&
      (repeat || (hour === 25 && moments[index + 1]?.hour !== 26));
    const isGiven = (value = NaN): boolean => !Number.isNaN(value) && !(isSpare && value === 0);
    if (series.some(({ values }) => isGiven(values.at(index)))) return true;
    if (!isSpare && line && !(month && clocksMayChange(midnightOf(moments[index])))) empty.add(line);
    return context.kind === 'outages' && !isSpare;
  });
  if (indices.length === 0) throw new InputError('the table has no values', context.place());
  if (empty.size > 0 && context.kind === 'dispatch')
    context.warn(`hours without any value are left out, at ${nameSome('line', 'lines', [...empty])}`);
  return indices;
}

/** With the date or year that stands elsewhere, and with fractions turned into times of day. */
function completed(
  context: TableContext,
  given: Moment[],
  title: Moment | undefined,
  around: Surroundings,
): Moment[] {
  let moments = given;
  if (moments.some(({ hour = 0 }) => hour % 1 !== 0)) {
    const areDays =
      moments.every(({ hour = 0 }) => hour <= 1) &&
      moments.some(({ hour = 0 }) => (hour * 12) % 1 > 0.01 && (hour * 12) % 1 < 0.99);
    moments = moments.map(({ hour = 0, ...rest }) =>
      isSerialDate(hour)
        ? { ...rest, ...serialMoment(hour) }
        : { ...rest, clock: Math.round(hour * (areDays ? DAY : 60)) },
    );
  }
  const isMilitary = moments.every(({ hour = NaN, month }) => month && hour % 100 === 0 && hour <= 2400);
  if (isMilitary && moments.some(({ hour }) => hour))
    moments = moments.map(({ hour = 0, ...rest }) => ({ ...rest, clock: (hour / 100) * 60 }));
  const start = startDateOf(context);
  const lacksYear = moments.find(({ year, month }) => month !== undefined && year === undefined);
  if (lacksYear) {
    const year =
      start?.year ?? title?.year ?? (around.days.length > 0 ? parseInt(dateText(around.days[0])) : undefined);
    if (year === undefined)
      throw new InputError(
        'the dates have no year; give the first day with --start-date',
        context.place(lacksYear.line),
      );
    return moments.map((moment) => ({ year, ...moment }));
  }
  if (moments.some(({ month }) => month !== undefined)) return moments;
  const startsOnFirstDay = moments.some(
    ({ hour = 0, period = 0, day = 1 }) => hour + period <= 24 && day === 1,
  );
  const date = start ?? (startsOnFirstDay ? title : undefined);
  if (!date) return moments;
  if (moments.every(({ day }) => day === undefined))
    return moments.map((moment) => ({ ...moment, ...date, clock: moment.clock, runsOn: date === start }));
  const first = midnightOf(date, context.reading.dateOrder);
  return moments.map((moment) => ({
    ...moment,
    ...parseMoment(dateText(first + ((moment.day ?? 1) - 1) * DAY)),
  }));
}

export function noteGaps(context: TableContext, axis: TimeAxis, hours: HourLabel[]): void {
  const { steps, minutes } = axis;
  const changes = new Set<string>();
  const gaps = hours.slice(0, -1).filter((_, at) => {
    const [step, next] = [steps[at], steps[at + 1]];
    const change = clockChange(axis, step, next);
    if (change !== 0) changes.add(`${dateText(next.start)} has ${24 - change / 60} hours`);
    return next.start - step.start - minutes - change > 0;
  });
  if (changes.size > 0) context.warn(`the clocks change: ${[...changes].join(', ')}`);
  if (gaps.length > 0)
    context.warn(
      `time is skipped after ${nameSome(
        'hour',
        'hours',
        gaps.map(({ id }) => id),
      )}`,
    );
}
