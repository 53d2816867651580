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
import { AmbiguityError } from './reading.ts';
import type { SeriesTable } from './series.ts';

export interface Step {
  /** Where the table's series hold it. */
  index: number;
  /** Minutes since 1970 by the table's clock or, without dates, since the start of its hour 1. */
  start: number;
  repeat: boolean;
  offset?: number;
  /** The table's own number for it, where it has no dates. */
  number?: number;
}

export interface TimeAxis {
  /** In order of time. */
  steps: Step[];
  minutes: number;
  dated: boolean;
  /** Only where its dates could be written either way. */
  order?: DateOrder;
  marks: 'end' | 'start';
}

/** What the other tables say: the days that they hold, and the order of the dispatch's dates. */
export interface Surroundings {
  days: number[];
  order?: DateOrder;
}

export const dayOf = (minutes: number): number => Math.floor(minutes / DAY) * DAY;
const greatestDivisor = (first: number, second: number): number =>
  second === 0 ? first : greatestDivisor(second, first % second);
const largest = (values: number[]): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity);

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
  const hourOf = ({ start }: Step): number => Math.floor(start / 60);
  steps.sort((a, b) => hourOf(a) - hourOf(b) || Number(a.repeat) - Number(b.repeat) || a.start - b.start);
  const axis: TimeAxis = {
    steps,
    minutes,
    dated,
    marks,
    order: moments.some(({ unordered }) => unordered) ? order : undefined,
  };
  steps.forEach((step, at) => {
    if (at === 0 || step.start !== steps[at - 1].start || step.repeat !== steps[at - 1].repeat) return;
    const { line } = table.moments[step.index];
    // The two passes through an hour may differ only in their zone.
    if (!dated || step.repeat || !clocksMayChange(dayOf(step.start)))
      throw new InputError(`${labelOf(axis, step).id} comes twice`, context.place(line));
    step.repeat = true;
  });
  steps.sort((a, b) => hourOf(a) - hourOf(b) || Number(a.repeat) - Number(b.repeat) || a.start - b.start);
  const [first, last] = [steps[0], steps[steps.length - 1]].map((step) => labelOf(axis, step).id);
  context.report.hours = { count: steps.length, first, last, stepMinutes: minutes };
  const dates = !dated ? 'no dates' : axis.order ? `dates ${ORDER_NAMES[order]}` : 'dates';
  context.report.time = `${dates}, ${minutes === 60 ? 'hour' : `${minutes} minutes`} ${marks === 'end' ? 'ending' : 'beginning'}`;
  return axis;
}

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
    return moments.map((moment) => ({ ...moment, ...date, clock: moment.clock }));
  const first = midnightOf(date, context.reading.dateOrder);
  return moments.map((moment) => ({
    ...moment,
    ...parseMoment(dateText(first + ((moment.day ?? 1) - 1) * DAY)),
  }));
}

type Stepping = Pick<TimeAxis, 'steps' | 'minutes' | 'marks'>;

function statedMarks({ reading, kind }: TableContext, moments: Moment[]): Moment['marks'] {
  const [ends, starts] = [reading.hourEnding?.includes(kind), reading.hourBeginning?.includes(kind)];
  if (ends && starts) throw new InputError(`--hour-ending and --hour-beginning both name the ${kind}`);
  return ends ? 'end' : starts ? 'start' : moments.find(({ marks }) => marks)?.marks;
}

function clockSteps(context: TableContext, moments: Moment[], midnights: number[]): Stepping {
  const times = moments.map(({ clock = 0, minute = 0 }, at) => midnights[at] + clock + minute);
  const minutes = times.reduce((step, time) => greatestDivisor(step, Math.abs(time - times[0])), 60);
  const [has24, has0] = [DAY, 0].map((time) => moments.some(({ clock }) => clock === time));
  const marks = statedMarks(context, moments) ?? (has24 && !has0 ? 'end' : 'start');
  const steps = moments.map(({ repeat = false, offset }, index) => {
    // Without a date, the midnight that ends the day would come before it.
    const time = marks === 'end' && times[index] === 0 ? DAY : times[index];
    return { index, start: time - (marks === 'end' ? minutes : 0), repeat, offset };
  });
  return { steps, minutes, marks };
}

function numberedSteps(context: TableContext, moments: Moment[], midnights: number[]): Stepping {
  const numbers = moments.map(({ hour, period, line }) => {
    const number = hour ?? period;
    if (number === undefined) throw new InputError('the hour is missing', context.place(line));
    return number;
  });
  const days = Map.groupBy(numbers.keys(), (at) => midnights[at]);
  const most = largest(numbers);
  // Beside a date, the hours may be counted from the start of the year or of the run.
  const runsOn = days.size > 1 && most > 25 && new Set(numbers).size === numbers.length;
  const length = runsOn ? 60 : periodLength(context, moments, most, days.size);
  const stated = statedMarks(context, moments);
  const marks = stated ?? (numbers.includes(0) ? 'start' : 'end');
  const isOpen = !stated && moments[0].month !== undefined && moments[0].hour !== undefined && most < 24;
  if (isOpen && marks === 'end' && !numbers.includes(1))
    context.warn(
      `hour ${most} is read as ending at ${most}:00; if it starts then, give --hour-beginning ${context.kind}`,
    );
  const parts = moments.map(({ hour, period }) => (hour === undefined ? 1 : (period ?? 1)));
  const partLength =
    [2, 3, 4, 6, 12].includes(largest(parts)) && new Set(numbers).size < numbers.length
      ? 60 / largest(parts)
      : 0;
  const steps = moments.map(({ minute = 0, repeat = false, day }, index): Step => {
    const within =
      (numbers[index] - (marks === 'end' ? 1 : 0)) * length + minute + (parts[index] - 1) * partLength;
    const isOwn = day === undefined && !partLength && moments[index].minute === undefined;
    return {
      index,
      start: midnights[index] + (runsOn ? within % DAY : within),
      repeat,
      number: isOwn ? numbers[index] : undefined,
    };
  });
  const minutes =
    partLength || moments.reduce((step, { minute = 0 }) => greatestDivisor(step, minute), length);
  if (!runsOn && moments[0].month !== undefined)
    for (const [midnight, members] of days)
      followClockChange(
        members.map((at) => steps[at]),
        midnight,
        minutes,
        days.has(midnight + DAY) || days.size === 1,
      );
  return { steps, minutes, marks };
}

function periodLength(context: TableContext, moments: Moment[], most: number, dayCount: number): number {
  const { stepMinutes } = context.reading;
  if (
    stepMinutes !== undefined &&
    !(Number.isInteger(stepMinutes) && stepMinutes > 0 && 60 % stepMinutes === 0)
  )
    throw new InputError(
      `--step-minutes takes a whole part of an hour, such as 5, 15 or 30, not ${stepMinutes}`,
    );
  const isWithinDay = moments[0].day !== undefined;
  const arePeriods = moments[0].hour === undefined;
  const lengths = [60, 30, 15, 10, 5];
  const whole = lengths.find((length) => [DAY - length, DAY, DAY + 60].includes(most * length));
  if (isWithinDay && whole && (arePeriods || dayCount > 1 || whole === 60)) return whole;
  if (stepMinutes && (arePeriods || context.kind === 'dispatch' || !isWithinDay)) return stepMinutes;
  if (!isWithinDay || most <= 25 || (!arePeriods && dayCount === 1)) return 60;
  const options = lengths
    .filter((length) => dayCount === 1 || most * length <= DAY + 60)
    .map((length) => ({
      label: `${length} minutes`,
      flag: `--step-minutes ${length}`,
      reading: { stepMinutes: length },
    }));
  if (options.length === 0) throw new InputError(`a day cannot have ${most} periods`, context.place());
  throw new AmbiguityError(
    `the periods run to ${most}, which does not show their length`,
    options,
    context.place(),
  );
}

/** A day that is numbered straight through its 23 or 25 hours gets the times that its clocks showed. */
function followClockChange(steps: Step[], midnight: number, minutes: number, isWhole: boolean): void {
  const end = largest(steps.map(({ start }) => start)) + minutes - midnight;
  if (end !== steps.length * minutes) return;
  const date = dateText(midnight);
  if (end === DAY - 60 && isWhole && clocksMayChange(midnight) && /-0[34]-/.test(date))
    for (const step of steps) step.start += step.start - midnight >= 120 ? 60 : 0;
  if (end !== DAY + 60) return;
  // Europe goes through 02:00 twice, in October; North America through 01:00.
  const twice = midnight + (date.includes('-10-') ? 120 : 60);
  // Some markets call the extra hour 25 and list it where it falls.
  const isInserted = steps[steps.length - 1].start < midnight + DAY && steps[0].start < midnight + DAY;
  for (const step of steps) {
    if (isInserted && step.start >= midnight + DAY)
      [step.start, step.repeat] = [step.start - midnight - DAY + twice, true];
    else if (!isInserted && step.start >= twice + 60)
      [step.start, step.repeat] = [step.start - 60, step.start < twice + 120];
  }
}
