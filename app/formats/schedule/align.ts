// Finds the study's hours, which are the dispatch's, in another table.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { TableContext } from './context.ts';
import { clocksMayChange, dateText, DAY, midnightOf } from './moments.ts';
import { AmbiguityError } from './reading.ts';
import type { Series } from './series.ts';
import type { Step } from './steps.ts';
import { dayOf, labelOf, type TimeAxis } from './time-axis.ts';

export interface Alignment {
  /** In MW: the mean over the table's steps within the study's hour. NaN where it has none. */
  value(series: Series, hour: number): number;
}

/** A table on its own hours. */
export function ownAlignment({ steps, minutes }: TimeAxis): Alignment {
  return alignmentOf(
    Int32Array.from(steps, ({ index }) => index),
    1,
    minutes,
  );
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

/** Loads and commitments must have every hour. Other tables may lack some, but not all. */
export function align(context: TableContext, axis: TimeAxis, study: TimeAxis): Alignment {
  const { kind } = context;
  const perHour = Math.max(1, Math.floor(study.minutes / axis.minutes));
  const shift = shiftBetween(context, axis, study);
  const lackingIn = (indices: Int32Array): Step[] =>
    study.steps.filter((_, hour) =>
      indices.subarray(hour * perHour, (hour + 1) * perHour).some((index) => index < 0),
    );
  const indices = findSteps(axis, study, shift, perHour);
  const lacking = lackingIn(indices);
  if (axis.minutes !== study.minutes)
    context.warn(
      `its steps are ${axis.minutes} minutes and the dispatch's ${study.minutes}, so its values are ${perHour > 1 ? 'averaged' : 'held through each'}`,
    );
  if (lacking.length === 0 || (kind === 'outages' && lacking.length < study.steps.length))
    return alignmentOf(indices, perHour, axis.minutes);

  const { first, last } = context.report.hours ?? {};
  const hours = nameSome(
    'hour',
    'hours',
    lacking.map((step) => labelOf(study, step).id),
  );
  const text = `it runs from ${first} to ${last}, and lacks the dispatch's ${hours}`;
  if (
    kind === 'outages' ||
    (kind !== 'loads' && kind !== 'commitment' && lacking.length < study.steps.length)
  ) {
    context.warn(kind === 'outages' ? "none of its hours is one of the dispatch's" : text);
    return alignmentOf(indices, perHour, axis.minutes);
  }
  for (const late of [true, false]) {
    const step = Math.min(axis.minutes, study.minutes);
    if (lackingIn(findSteps(axis, study, shift + (late ? step : -step), perHour)).length > 0) continue;
    const options = shiftOptions(context, axis, study, late);
    if (options.length > 0)
      throw new AmbiguityError(`${text}: the two seem one step apart`, options, context.place());
  }
  throw new InputError(text, context.place());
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
  const [[bareFirst, bareLast], [first, last]] = [span(bare), span(dated)];
  const newYear = midnightOf({ year: parseInt(dateText(first)), month: 1, day: 1 });
  if (bareLast - bareFirst === last - first) return first - bareFirst;
  if (bareFirst > 0 || bareLast >= 364 * DAY) {
    context.warn(
      `only one of it and the dispatch has dates, so hour 1 is taken to begin on ${dateText(newYear)}; --start-date gives another day`,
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
