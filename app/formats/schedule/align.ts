// Finds the study's hours, which are the dispatch's, in another table.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { TableContext } from './context.ts';
import { clocksMayChange, dateText, DAY, midnightOf } from './moments.ts';
import { AmbiguityError } from './reading.ts';
import type { Series } from './series.ts';
import type { Step } from './steps.ts';
import { clockChange, dayOf, labelOf, type TimeAxis } from './time-axis.ts';

export interface Alignment {
  /** In MW: the mean over the table's steps within the study's hour. NaN where it has none. */
  value(series: Series, hour: number): number;
}

/** A table on its own hours. */
export function ownAlignment({ steps, minutes }: TimeAxis): Placement {
  const indices = Int32Array.from(steps, ({ index }) => index);
  return { ...alignmentOf(indices, 1, minutes), has: () => true, check: () => undefined };
}

function alignmentOf(indices: Int32Array, perHour: number, minutes: number): Alignment {
  return {
    value({ values, measure: { scale, basis } }, hour) {
      let sum = 0;
      let count = 0;
      for (let at = hour * perHour; at < (hour + 1) * perHour; at++) {
        const value = indices[at] < 0 ? NaN : (values.at(indices[at]) ?? NaN);
        if (Number.isNaN(value)) continue;
        sum += value;
        count++;
      }
      return (sum / count) * (basis === 'energy' ? (scale * 60) / minutes : scale);
    },
  };
}

export interface Placement extends Alignment {
  has(hour: number): boolean;
  /** Dispatches, loads and commitments must have every hour that no other file has for them. Other tables may lack some. */
  check(isElsewhere?: (hour: number) => boolean): void;
}

export function align(context: TableContext, axis: TimeAxis, study: TimeAxis): Placement {
  const { kind } = context;
  const perHour = Math.max(1, Math.floor(study.minutes / axis.minutes));
  const shift = shiftBetween(context, axis, study);
  const [own, theirs] = onOneClock(axis, study, shift);
  const indices = findSteps(own, theirs, shift, perHour);
  const isIn = (found: Int32Array, hour: number): boolean =>
    found.subarray(hour * perHour, (hour + 1) * perHour).every((index) => index >= 0);
  if (axis.minutes !== study.minutes)
    context.warn(
      `its steps are ${axis.minutes} minutes and the dispatch's ${study.minutes}, so its values are ${perHour > 1 ? 'averaged' : 'held through each'}`,
    );

  const check: Placement['check'] = (isElsewhere) => {
    const lacking = study.steps.filter((_, hour) => !isIn(indices, hour) && !isElsewhere?.(hour));
    const hasSome = lacking.length < study.steps.length;
    if (lacking.length === 0 || (kind === 'outages' && hasSome)) return;
    if (kind === 'outages') return context.warn("none of its hours is one of the dispatch's");
    const { first, last } = context.report.hours ?? {};
    const hours = nameSome(
      'hour',
      'hours',
      lacking.map((step) => labelOf(study, step).id),
    );
    const text = `it runs from ${first} to ${last}, and lacks the dispatch's ${hours}`;
    if ((kind === 'available' || kind === 'flows') && hasSome) return context.warn(text);
    for (const late of kind === 'dispatch' ? [] : [true, false]) {
      const step = Math.min(axis.minutes, study.minutes);
      const shifted = findSteps(own, theirs, shift + (late ? step : -step), perHour);
      const options = shifted.includes(-1) ? [] : shiftOptions(context, axis, study, late);
      if (options.length > 0)
        throw new AmbiguityError(`${text}: the two seem one step apart`, options, context.place());
    }
    throw new InputError(text, context.place());
  };
  return { ...alignmentOf(indices, perHour, axis.minutes), has: (hour) => isIn(indices, hour), check };
}

const daysSpanned = ({ steps }: TimeAxis): number =>
  (dayOf(steps[steps.length - 1].start) - dayOf(steps[0].start)) / DAY + 1;

/** The 29th of February that a table passes over, as many production-cost models do. */
function skippedLeapDay({ steps, dated }: TimeAxis): number | undefined {
  const before = steps.find(
    ({ start }, at) =>
      dayOf(steps[at + 1]?.start) - dayOf(start) === 2 * DAY && dateText(start + DAY).endsWith('-02-29'),
  );
  return dated && before ? dayOf(before.start) + DAY : undefined;
}

/** Counted hours follow one another, so the clock times that they are matched with lose their jumps. */
function onOneClock(axis: TimeAxis, study: TimeAxis, shift: number): [TimeAxis, TimeAxis] {
  if (axis.counted === study.counted) return [axis, study];
  const [counted, clocked] = axis.counted ? [axis, study] : [study, axis];
  const minutesIn = ({ steps, minutes }: TimeAxis): number => steps.length * minutes;
  // The same days, but 24 numbers for each of them: these go by the clock after all.
  if (
    daysSpanned(counted) === daysSpanned(clocked) &&
    Math.abs(minutesIn(counted) - minutesIn(clocked)) === 60
  )
    return [axis, study];
  const leapDay = [daysSpanned(clocked), 366].includes(daysSpanned(counted))
    ? undefined
    : skippedLeapDay(clocked);
  const jumps = [0];
  clocked.steps.slice(1).forEach((next, at) => {
    const step = clocked.steps[at];
    const leaps = leapDay !== undefined && step.start < leapDay && next.start > leapDay;
    jumps.push(jumps[at] + clockChange(clocked, step, next) + (leaps ? DAY : 0));
  });
  const hourOne = counted.dated ? counted.steps[0].start : axis.counted ? -shift : shift;
  const origin =
    jumps[
      Math.max(
        0,
        clocked.steps.findIndex(({ start }) => start >= hourOne),
      )
    ];
  const steps = clocked.steps.map(({ index, start }, at) => ({
    index,
    start: start - jumps[at] + origin,
    repeat: false,
  }));
  return axis.counted ? [axis, { ...study, steps }] : [{ ...axis, steps }, study];
}

/** The readings that would move a table one step against the dispatch: back if it is `late`, or else forward. */
export function shiftOptions(
  { kind, reading }: TableContext,
  axis: TimeAxis,
  study: TimeAxis,
  late: boolean,
) {
  const sides = [
    { table: kind, marks: axis.marks, wanted: late ? 'end' : 'start' },
    { table: 'dispatch' as const, marks: study.marks, wanted: late ? 'start' : 'end' },
  ];
  return sides
    .filter(({ marks, wanted }) => marks !== wanted)
    .map(({ table, wanted }) => {
      const [field, other] =
        wanted === 'end'
          ? (['hourEnding', 'hourBeginning'] as const)
          : (['hourBeginning', 'hourEnding'] as const);
      return {
        label: `the times of the ${table} mark the ${wanted} of each step`,
        flag: `--hour-${wanted === 'end' ? 'ending' : 'beginning'} ${table}`,
        reading: {
          [field]: [...(reading[field] ?? []), table],
          [other]: reading[other]?.filter((name) => name !== table) ?? [],
        },
      };
    });
}

/** For each of the study's hours, `perHour` places in the table's series, or -1. */
function findSteps(axis: TimeAxis, study: TimeAxis, shift: number, perHour: number): Int32Array {
  const inUtc = [axis, study].every(({ steps }) => steps.every(({ offset }) => offset !== undefined));
  const keyOf = (step: Step, later = 0): number =>
    inUtc ? step.start + later - (step.offset ?? 0) : step.start + later + (step.repeat ? 0.5 : 0);
  const places = new Map(axis.steps.map((step) => [keyOf(step), step.index]));
  const origin = keyOf({ ...axis.steps[0], repeat: false });
  const indices = new Int32Array(study.steps.length * perHour);
  study.steps.forEach((step, hour) => {
    for (let part = 0; part < perHour; part++) {
      const key = keyOf(step, shift + part * axis.minutes);
      const held = origin + Math.floor((key - origin) / axis.minutes) * axis.minutes;
      // A table that keeps to one clock has the repeated hour only once.
      indices[hour * perHour + part] = places.get(held + (key % 1)) ?? places.get(held) ?? -1;
    }
  });
  if (!inUtc && axis.dated && study.dated && axis.minutes === study.minutes && shift === 0)
    pairClockChanges(axis, study, indices);
  return indices;
}

/** Tables differ in which hour they drop or repeat, so days of 23 and 25 hours pair off in order. */
function pairClockChanges(axis: TimeAxis, study: TimeAxis, indices: Int32Array): void {
  const days = Map.groupBy(axis.steps, ({ start }) => dayOf(start));
  for (const [day, hours] of Map.groupBy(study.steps.keys(), (hour) => dayOf(study.steps[hour].start))) {
    const steps = days.get(day);
    if (steps?.length !== hours.length || Math.abs(hours.length * axis.minutes - DAY) !== 60) continue;
    if (clocksMayChange(day)) hours.forEach((hour, at) => (indices[hour] = steps[at].index));
  }
}

/** What to add to a time of the study to have the same time in the table. */
function shiftBetween(context: TableContext, axis: TimeAxis, study: TimeAxis): number {
  if (axis.dated !== study.dated)
    return axis.dated ? firstDayOf(context, study, axis) : -firstDayOf(context, axis, study);
  const { hourEnding, hourBeginning } = context.reading;
  if (axis.dated || axis.marks === study.marks || hourEnding?.length || hourBeginning?.length) return 0;
  // One counts from 0. The same numbers mean the same hours, if it has them all.
  const numbers = new Set(axis.steps.map(({ number }) => number));
  if (!study.steps.every(({ number }) => number !== undefined && numbers.has(number))) return 0;
  return axis.marks === 'start' ? axis.minutes : -axis.minutes;
}

/** The midnight at which hour 1 of a table without dates begins, judged by a table with them. */
function firstDayOf(context: TableContext, bare: TimeAxis, dated: TimeAxis): number {
  const span = ({ steps }: TimeAxis): number[] => [
    dayOf(steps[0].start),
    dayOf(steps[steps.length - 1].start),
  ];
  const [[bareFirst, bareLast], [first]] = [span(bare), span(dated)];
  const newYear = midnightOf({ year: parseInt(dateText(first)), month: 1, day: 1 });
  const leapDays = Number(skippedLeapDay(dated) !== undefined);
  if ([0, leapDays].includes(daysSpanned(dated) - daysSpanned(bare))) return first - bareFirst;
  if (bareFirst > 0 || bareLast >= 364 * DAY) {
    context.warn(
      `only one of it and the dispatch has dates, so hour 1 is taken to begin on ${dateText(newYear)}; --start-date gives another day`,
    );
    const isLeapYear = dateText(newYear + 59 * DAY).endsWith('-29');
    if (isLeapYear && daysSpanned(bare) === 365 && first > newYear + 59 * DAY)
      context.warn(
        `the numbered hours make 365 days of a leap year; if they pass over 29 February, give --start-date ${dateText(newYear + DAY)}`,
      );
    return newYear;
  }
  const startDate = dateText(first);
  throw new AmbiguityError(
    'only one of this table and the dispatch has dates, and they differ in length, so the day of hour 1 is not known',
    [{ label: 'or whichever day it is', flag: `--start-date ${startDate}`, reading: { startDate } }],
    context.place(),
  );
}
