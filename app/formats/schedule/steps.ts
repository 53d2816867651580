// When each step starts and how long it is, from times of day or from numbered hours and periods.
import { InputError } from '../../base/errors.ts';
import type { TableContext } from './context.ts';
import { clocksMayChange, dateText, DAY, type Moment } from './moments.ts';
import { AmbiguityError } from './reading.ts';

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

export interface Stepping {
  steps: Step[];
  minutes: number;
  /** Which end of a step the table's times mark. */
  marks: 'end' | 'start';
}

const greatestDivisor = (first: number, second: number): number =>
  second === 0 ? first : greatestDivisor(second, first % second);
const largest = (values: number[]): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity);

function statedMarks({ reading, kind }: TableContext, moments: Moment[]): Moment['marks'] {
  const [ends, starts] = [reading.hourEnding?.includes(kind), reading.hourBeginning?.includes(kind)];
  if (ends && starts) throw new InputError(`--hour-ending and --hour-beginning both name the ${kind}`);
  return ends ? 'end' : starts ? 'start' : moments.find(({ marks }) => marks)?.marks;
}

export function clockSteps(context: TableContext, moments: Moment[], midnights: number[]): Stepping {
  const times = moments.map(({ clock = 0, minute = 0 }, at) => midnights[at] + clock + minute);
  const longest = 60 * (context.grid.pypsa?.stepHours ?? 1);
  const minutes = times.reduce((step, time) => greatestDivisor(step, Math.abs(time - times[0])), longest);
  const [has24, has0] = [DAY, 0].map((time) => moments.some(({ clock }) => clock === time));
  const marks = statedMarks(context, moments) ?? (has24 && !has0 ? 'end' : 'start');
  const steps = moments.map(({ repeat = false, offset }, index) => {
    // Without a date, the midnight that ends the day would come before it.
    const time = marks === 'end' && times[index] === 0 ? DAY : times[index];
    return { index, start: time - (marks === 'end' ? minutes : 0), repeat, offset };
  });
  return { steps, minutes, marks };
}

export function numberedSteps(context: TableContext, moments: Moment[], midnights: number[]): Stepping {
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
  const isWithinDay = moments[0].day !== undefined && !moments[0].runsOn;
  const arePeriods = moments[0].hour === undefined;
  if (stepMinutes && arePeriods && context.kind === 'dispatch') return stepMinutes;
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
