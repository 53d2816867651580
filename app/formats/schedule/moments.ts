// Dates and times as tables spell them. What they mean is settled later, from the whole table.

export interface Moment {
  year?: number;
  month?: number;
  /** Without a month, it counts days from 1. */
  day?: number;
  /** The month and day may be the other way round. The value is the likelier order, and the fields are month first. */
  unordered?: 'mdy' | 'dmy';
  /** Minutes after midnight, up to 24:00. */
  clock?: number;
  /** Minutes ahead of UTC. */
  offset?: number;
  hour?: number;
  period?: number;
  minute?: number;
  /** Which end of the step its time is said to be. */
  marks?: 'end' | 'start';
  /** The second pass through an hour, when the clocks go back. */
  repeat?: boolean;
  /** Its date is only that of the table's first hour, from which its number runs on. */
  runsOn?: boolean;
  line?: number;
}

export const DAY = 1440;
export const MS_PER_MINUTE = 60_000;
/** Spreadsheets count days from 30 December 1899, on which they also put a time without a date. */
const SERIAL_OF_1970 = 25_569;

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = String.raw`(?<month>${MONTHS.join('|')})[a-z]*\.?`;
const DAY_OF_MONTH = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const DATES = [
  String.raw`(?<year>\d{4})(?:[-/年]|\. ?)(?<month>\d\d?)(?:[-/月]|\. ?)(?<day>\d\d?)日?`,
  String.raw`(?<month>\d\d?)(?<mark>[-/.]) ?(?<day>\d\d?)\k<mark> ?(?<year>\d{4}|\d\d)`,
  String.raw`(?<year>\d{4})[- ]${MONTH}[- ](?<day>\d\d?)`,
  String.raw`${DAY_OF_MONTH}(?: of |[-/. ]*)${MONTH}[-/, ]*(?<year>\d{4}|\d\d(?!:))`,
  String.raw`${MONTH}[-/ ]*${DAY_OF_MONTH}[-/, ]+(?<year>\d{4}|\d\d(?!:))`,
  String.raw`(?<year>(?:19|20)\d\d)(?<month>[01]\d)(?<day>[0-3]\d)`,
].map((pattern) => new RegExp(String.raw`(?<!\d)${pattern}(?!\d)`));
const WEEKDAY = /\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?/;
const CLOCK =
  /^(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?)? ?(z|utc|gmt|[a-z]{1,3}[sdpe]t)? ?(?:([-+])(\d\d?):?(\d\d)?)?$/;
const CLOCK_RANGE = /^(\d\d?):(\d\d) ?(?:-|–|to) ?(\d\d?):(\d\d)$/;
const NUMBERED =
  /^(he|hb|hour ?end(?:ing)?|hour ?beg(?:inning)?|hour|hr|h|t|period|p|interval)?[ _.-]*(\d+(?:[.,]\d+)?)h? ?(\*|x|a|b|r|d|dst|\(2\)|\(dst\))?$/;

export const monthNumber = (text: string): number =>
  /^\d/.test(text) ? Number(text) : MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1 || NaN;

export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));

/** The first date in a text, and what stands around it. */
export function findDate(text: string): { date: Moment; rest: string } | undefined {
  const lower = text.toLowerCase();
  for (const pattern of DATES) {
    const found = pattern.exec(lower);
    if (!found?.groups) continue;
    const { year, month, day, mark } = found.groups;
    const date: Moment = { year: fullYear(Number(year)), month: monthNumber(month), day: Number(day) };
    if (mark) date.unordered = mark === '.' ? 'dmy' : 'mdy';
    return { date, rest: `${lower.slice(0, found.index)} ${lower.slice(found.index + found[0].length)}` };
  }
  return undefined;
}

/** A date, a time of day, an hour's number, or a date with one of those. */
export function parseMoment(cell: string): Moment | undefined {
  const text = cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/\s+/g, ' ')
    .replace(/^((?:19|20)\d{6})[t ]?(\d\d)(\d\d)(?:\d\d)?(z?)$/, '$1 $2:$3$4')
    .replace(/^((?:19|20)\d{6})(\d\d)$/, '$1 $2')
    .trim();
  if (/^1\d{9}(?:000)?$/.test(text)) return { ...momentAt(Number(text.slice(0, 10)) / 60), offset: 0 };
  const found = findDate(text);
  if (!found) return parseTime(text);
  const { date } = found;
  const rest = found.rest.replace(WEEKDAY, '').replace(/^[\s,._:-]*(?:t(?=\d)|at )?|[\s,]+$/g, '');
  const time = rest === '' ? {} : parseTime(rest);
  if (!time || date.year !== 1899) return time && Object.assign(date, time);
  return { clock: (date.day === 31 ? DAY : 0) + (time.clock ?? 0) };
}

function parseTime(text: string): Moment | undefined {
  const numbered = NUMBERED.exec(text);
  if (numbered) {
    const [, word = '', digits, suffix] = numbered;
    const moment: Moment = { [/^[pi]/.test(word) ? 'period' : 'hour']: Number(digits.replace(',', '.')) };
    if (/^he|end|^hb|beg/.test(word)) moment.marks = /^he|end/.test(word) ? 'end' : 'start';
    if (suffix && suffix !== 'a') moment.repeat = true;
    return moment;
  }
  const range = CLOCK_RANGE.exec(text)?.slice(1).map(Number);
  if (range) {
    const [start, end] = [60 * range[0] + range[1], 60 * range[2] + range[3]];
    const length = (end - start + DAY) % DAY;
    if (length > 0 && length <= 60) return { clock: start, marks: 'start' };
  }
  const [, word, bare, repeat] = /^(he ?|hb ?)?(.*?) ?(\*|dst|\(2\))?$/.exec(text) ?? [];
  const clock = CLOCK.exec(bare);
  if (!clock) return undefined;
  const [, hours, minutes = 0, seconds = '0', half, zone, sign, zoneHours, zoneMinutes = 0] = clock;
  if (Number(minutes) > 59 || (half && Number(hours) > 12) || (sign && clock[2] === undefined))
    return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const moment: Moment = { clock: 60 * hour + Number(minutes) };
  // Kept apart, so that a rounded 23:59:59 is not taken for the 24:00 that ends an hour.
  if (parseFloat(seconds) >= 30) moment.minute = 1;
  if (60 * hour + Number(minutes) > DAY) return undefined;
  if (sign) moment.offset = Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  else if (/^(?:z|utc|gmt)$/.test(zone)) moment.offset = 0;
  if (word) moment.marks = word.startsWith('he') ? 'end' : 'start';
  if (repeat) moment.repeat = true;
  return moment;
}

/** From minutes since 1970. */
function momentAt(minutes: number): Moment {
  const date = new Date(Math.round(minutes) * MS_PER_MINUTE);
  return {
    ...{ year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() },
    clock: 60 * date.getUTCHours() + date.getUTCMinutes(),
  };
}

/** A spreadsheet's date that has lost its format, between 1954 and 2119. */
export const isSerialDate = (value: number | undefined): value is number =>
  value !== undefined && value > 20_000 && value < 80_000;

export const serialMoment = (serial: number): Moment => momentAt((serial - SERIAL_OF_1970) * DAY);

/** Midnight of its date in minutes since 1970, or NaN if the calendar has no such date. */
export function midnightOf({ year = NaN, month = NaN, day = NaN, unordered }: Moment, order = 'mdy'): number {
  const [m, d] = unordered && order === 'dmy' ? [day, month] : [month, day];
  const time = Date.UTC(year, m - 1, d);
  return m >= 1 && m <= 12 && new Date(time).getUTCDate() === d ? time / MS_PER_MINUTE : NaN;
}

/** `2020-07-05 13:00`. */
export function timeText(minutes: number): string {
  const { year, month, day, clock = 0 } = momentAt(minutes);
  const two = (value = 0): string => String(value).padStart(2, '0');
  return [year, '-', two(month), '-', two(day), ' ', two(Math.floor(clock / 60)), ':', two(clock % 60)].join(
    '',
  );
}

export const dateText = (minutes: number): string => timeText(minutes).slice(0, 10);

/** Clocks change on a Sunday in spring or autumn. */
export function clocksMayChange(midnight: number): boolean {
  const date = new Date(midnight * MS_PER_MINUTE);
  return date.getUTCDay() === 0 && [3, 4, 9, 10, 11].includes(date.getUTCMonth() + 1);
}

/** It lies in the small hours of such a day, so it may truly come twice. */
export function mayComeTwice(moment: Moment): boolean {
  const hour = moment.clock === undefined ? (moment.hour ?? moment.period ?? NaN) : moment.clock / 60;
  return hour <= 4 && ['mdy', 'dmy'].some((order) => clocksMayChange(midnightOf(moment, order)));
}

/** PyPSA repeats the times of one year of weather in each investment period. They are moved to the period's year. */
export class InvestmentPeriods {
  readonly #firstYears = new Map<number, number>();

  moveInto(period: number, moment: Moment): void {
    if (moment.year === undefined) {
      Object.assign(moment, { year: period, month: 1, day: 1, runsOn: true });
      return;
    }
    const first = this.#firstYears.get(period) ?? moment.year;
    this.#firstYears.set(period, first);
    moment.year += period - first;
  }
}
