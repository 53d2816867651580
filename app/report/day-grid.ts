// Where each hour of a schedule lies on a map of days by time of day.
import type { HourLabel, Schedule } from '../schedule/schedule.ts';

export interface DayGrid {
  /** Only days that have an hour are counted, so that a few hours from all over a year fill the map. */
  days: number;
  /** Those of a day, and after them those of the hour that a 25-hour day has twice. */
  steps: number;
  /** By position in the timeline, from 0. */
  day: Int32Array;
  step: Int32Array;
  /** `2020-07-05` or `Day 3`. */
  dayNames: string[];
  dayTicks: { day: number; label: string }[];
  stepTicks: { step: number; label: string }[];
}

const MS_PER_HOUR = 3_600_000;
const MOST_DAY_TICKS = 14;
const HOURS_PER_TICK = 6;
/** Up to this many days are labelled by date, and more by month. */
const MOST_DATED_DAYS = 100;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const DATED_ID = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d)(?: \(2\))?$/;

/** Results keep only their hours' ids. A dated id tells the start, and the starts tell the length of a step. */
export function timelineOf(ids: readonly string[]): Pick<Schedule, 'hours' | 'stepHours'> {
  const hours = ids.map((id) => {
    const [, date, time] = DATED_ID.exec(id) ?? [];
    const start = Date.parse(`${date}T${time}Z`);
    return { id, start: date && Number.isFinite(start) ? start : null };
  });
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const first = hours.at(0)?.start ?? 0;
  const step = hours.reduce(
    (size, { start }) => divisor(size, Math.abs((start ?? first) - first)),
    MS_PER_HOUR,
  );
  return { hours, stepHours: step / MS_PER_HOUR };
}

export function dayGrid(hours: readonly HourLabel[], stepHours: number): DayGrid {
  const dated = hours.every(({ start }) => start !== null);
  const starts = dated
    ? hours.map(({ start }) => Number(start) / MS_PER_HOUR)
    : undatedStarts(hours, stepHours);
  const perDay = Math.max(1, Math.ceil(24 / stepHours - 1e-6));
  const [day, step] = [new Int32Array(hours.length), new Int32Array(hours.length)];
  const dayNumbers = [...new Set(starts.map((start) => Math.floor(start / 24)))].sort((a, b) => a - b);
  const columns = new Map(dayNumbers.map((number, column) => [number, column]));
  const taken = new Uint8Array(dayNumbers.length * perDay);
  const repeats = new Int32Array(dayNumbers.length);
  let steps = perDay;
  starts.forEach((start, position) => {
    const number = Math.floor(start / 24);
    const column = columns.get(number) ?? 0;
    const row = Math.min(perDay - 1, Math.floor((start - 24 * number) / stepHours + 1e-6));
    day[position] = column;
    step[position] = taken[column * perDay + row] ? perDay + repeats[column]++ : row;
    taken[column * perDay + row] = 1;
    steps = Math.max(steps, step[position] + 1);
  });
  const stepTicks = [0, 1, 2, 3].flatMap((tick) => {
    const hour = tick * HOURS_PER_TICK;
    const row = hour / stepHours;
    const label = dated ? `${String(hour).padStart(2, '0')}:00` : `Hour ${hour + 1}`;
    return Math.abs(row - Math.round(row)) < 1e-6 ? [{ step: Math.round(row), label }] : [];
  });
  if (steps > perDay) stepTicks.push({ step: perDay, label: 'Repeat' });
  const dayNames = dayNumbers.map((number) =>
    dated ? new Date(24 * number * MS_PER_HOUR).toISOString().slice(0, 10) : `Day ${number + 1}`,
  );
  return {
    days: dayNumbers.length,
    steps,
    day,
    step,
    dayNames,
    dayTicks: dayTicks(dayNumbers, dated),
    stepTicks,
  };
}

/** In hours from the first midnight: by the table's own numbers where it has them, or else one after another. */
function undatedStarts(hours: readonly HourLabel[], stepHours: number): number[] {
  const numbered = hours.every(({ id }) => /^\d+$/.test(id));
  const first = hours.some(({ id }) => id === '0') ? 0 : 1;
  return hours.map(({ id }, position) => (numbered ? Number(id) - first : position) * stepHours + 1e-9);
}

function dayTicks(dayNumbers: number[], dated: boolean): DayGrid['dayTicks'] {
  const dates = dayNumbers.map((number) => new Date(24 * number * MS_PER_HOUR));
  const byMonth = dated && dates.length > MOST_DATED_DAYS;
  const monthOf = (day: number): number => 12 * dates[day].getUTCFullYear() + dates[day].getUTCMonth();
  // The stub of a first month has no room for its label.
  const startsMonth = (day: number): boolean =>
    day > 0 ? monthOf(day) !== monthOf(day - 1) : dates[0].getUTCDate() <= 7;
  const candidates = [...dates.keys()].filter((day) => !byMonth || startsMonth(day));
  const least = Math.ceil(candidates.length / MOST_DAY_TICKS);
  const stride = (byMonth ? [1, 2, 3, 6, 12] : [1, 2, 7, 14, 30]).find((size) => size >= least) ?? least;
  let year: number | undefined;
  return candidates
    .filter((day, index) => (byMonth ? monthOf(day) : index) % stride === 0)
    .map((day) => {
      if (!dated) return { day, label: `Day ${dayNumbers[day] + 1}` };
      const date = dates[day];
      const isNewYear = year !== date.getUTCFullYear();
      year = date.getUTCFullYear();
      const parts = [!byMonth && date.getUTCDate(), MONTHS[date.getUTCMonth()], isNewYear && year];
      return { day, label: parts.filter(Boolean).join(' ') };
    });
}
