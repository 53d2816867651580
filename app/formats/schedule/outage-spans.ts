// Outages that each run from one time to another.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber, isAbsent } from '../tables/numbers.ts';
import { cellText, type OpenTable, type Row } from '../tables/table.ts';
import { type TableContext, useColumns } from './context.ts';
import { settleDateOrder } from './date-order.ts';
import { headingWords, isTimeRole, roleOf, stateOf, timePart } from './headings.ts';
import { type Column, elementOf, isComment } from './layout.ts';
import { DAY, midnightOf, type Moment } from './moments.ts';
import type { Spans } from './outage-columns.ts';
import type { ElementName } from './series.ts';
import type { Step } from './steps.ts';
import { dayOf, startDateOf, type Surroundings, type TimeAxis } from './time-axis.ts';

export interface OutageEntry {
  element: ElementName;
  line: number;
  isOut(hour: number): boolean;
}

const CALLED_OFF = /cancel|withdraw|denied|reject|declin|delet|void|retract|supersed|not approved/i;
const GOES_AHEAD =
  /^(?:approved|accepted|active|scheduled|confirmed|complete|implemented|in progress|started|forced|planned|out|open)/i;
const MINUTES_IN: [RegExp, number][] = [
  [/^(?:m|mins?|minutes?)$/, 1],
  [/^(?:h|hrs?|hours?)$/, 60],
  [/^(?:d|days?)$/, DAY],
  [/^(?:w|wks?|weeks?)$/, 7 * DAY],
];

export function readSpans(
  context: TableContext,
  table: OpenTable,
  spans: Spans,
  study: TimeAxis,
  around: Surroundings,
): OutageEntry[] {
  const { header, columns, keys, type, starts, ends, guessedEnd, duration, statuses } = spans;
  context.report.layout = starts.length > 0 ? 'from-to' : 'list';
  useColumns(context, columns, [...keys, type, ...starts, ...ends, duration, ...statuses]);
  if (guessedEnd) context.warn(`column ${quote(guessedEnd.heading)} is read as the end of each outage`);
  const momentIn = ({ cells, line }: Row, own: Column[]): Moment | undefined => {
    const parts = own.flatMap(({ at, heading }) => {
      const [text, role] = [cellText(cells[at]), roleOf(heading)];
      // Beside a dated dispatch, 44027.5 is a spreadsheet's date and not an hour.
      const usual = study.dated && (role === 'time' || !isTimeRole(role)) ? 'date' : 'time';
      const part = isAbsent(text) ? [] : timePart(isTimeRole(role) && role !== 'time' ? role : usual, text);
      if (part) return part;
      throw new InputError(
        `${quote(text)} is not a date or time that GridMend reads`,
        context.place(line, heading),
      );
    });
    return parts.length > 0 ? Object.assign({ line }, ...parts) : undefined;
  };
  const listed = [...table.rows].filter(({ line, cells }) => line > header.line && !isComment(cells));
  const rows = withoutCalledOff(context, listed, statuses).map((row) => ({
    ...row,
    from: momentIn(row, starts),
    to: momentIn(row, ends),
  }));
  const moments = rows.flatMap(({ from, to }) => [from ?? [], to ?? []].flat());
  const minutesOf = clockOf(context, study, settleDateOrder(context, moments, around.days, around.order));

  const endless: number[] = [];
  const entries = rows.map(({ cells, line, from, to }): OutageEntry => {
    const element = elementOf(
      keys,
      keys.map(({ at }) => cellText(cells[at])),
      cellText(cells[type?.at ?? -1]),
    );
    if (element.text === '') throw new InputError('the row names no branch or unit', context.place(line));
    const begins = from ? minutesOf(from, false) : -Infinity;
    const finishes = to
      ? minutesOf(to, true)
      : from
        ? begins + minutesOut(context, table, { cells, line }, duration)
        : Infinity;
    if (from && finishes === Infinity) endless.push(line);
    // A time with an offset is an instant, which the clock of each step shows in its own way.
    const minutesInto = (time: number, offset: number | undefined, step: Step): number =>
      time - step.start + (offset === undefined || step.offset === undefined ? 0 : step.offset - offset);
    const endOffset = to ? to.offset : from?.offset;
    if (!(finishes - (endOffset ?? from?.offset ?? 0) > begins - (from?.offset ?? endOffset ?? 0)))
      throw new InputError('the outage does not end after it starts', context.place(line));
    const isOut = (hour: number): boolean =>
      minutesInto(finishes, endOffset, study.steps[hour]) > 0 &&
      minutesInto(begins, from?.offset, study.steps[hour]) < study.minutes;
    return { element, line, isOut };
  });
  const outside = entries.filter(({ isOut }) => !study.steps.some((_, hour) => isOut(hour))).length;
  if (endless.length > 0)
    context.warn(
      `outages without an end last to the end of the study, at ${nameSome('line', 'lines', endless)}`,
    );
  if (listed.length === 0) context.warn('it lists no outage');
  if (outside > 0)
    context.warn(`${outside} of its ${entries.length} outages fall outside the dispatch's hours`);
  return entries;
}

/** An outage whose status is not known is applied, which is the safe side, and named. */
function withoutCalledOff(context: TableContext, rows: Row[], statuses: Column[]): Row[] {
  const unknown = new Set<string>();
  const isCalledOff = ({ cells }: Row): boolean =>
    statuses.some(({ at, heading }) => {
      const text = cellText(cells[at]);
      if (CALLED_OFF.test(heading)) return text !== '' && text !== '0' && stateOf(text, 'outages') !== 0;
      if (CALLED_OFF.test(text)) return true;
      if (text !== '' && !GOES_AHEAD.test(text)) unknown.add(quote(text));
      return false;
    });
  const { false: kept = [], true: dropped = [] } = Object.groupBy(
    rows,
    (row) => `${isCalledOff(row)}` as const,
  );
  if (dropped.length > 0)
    context.warn(
      `cancelled outages are not applied, at ${nameSome(
        'line',
        'lines',
        dropped.map(({ line }) => line),
      )}`,
    );
  if (unknown.size > 0)
    context.warn(`outages are applied whose status is ${[...unknown].slice(0, 8).join(' or ')}`);
  return kept;
}

/** In the unit that the cell or else its heading gives, and otherwise in hours. `2:30` is two hours and a half. */
function minutesOut(context: TableContext, table: OpenTable, { cells, line }: Row, column?: Column): number {
  const text = cellText(cells[column?.at ?? -1]);
  if (!column || isAbsent(text)) return Infinity;
  const clock = /^(\d+):(\d\d)(?::00)?$/.exec(text);
  if (clock) return 60 * Number(clock[1]) + Number(clock[2]);
  const [, amount, own] = /^(.*?)\s*(\p{L}*)$/u.exec(text) ?? [];
  const stated = headingWords(column.heading).filter(
    (word) => !/^(?:duration|length|planned|outage|expected|estimated|no|number|of|in|out)$/.test(word),
  );
  const unit = own.toLowerCase() || (stated.at(-1) ?? 'hours');
  const [value, minutes] = [
    cellNumber(amount, table.decimalMark),
    MINUTES_IN.find(([words]) => words.test(unit))?.[1],
  ];
  if (typeof value === 'number' && !Number.isNaN(value) && minutes) return value * minutes;
  throw new InputError(
    `${quote(text)} is no duration in minutes, hours, days or weeks`,
    context.place(line, column.heading),
  );
}

/** A numbered hour and a bare date are out from their start to their end. A time of day is an instant. */
function clockOf(
  context: TableContext,
  study: TimeAxis,
  order: string,
): (moment: Moment, isEnd: boolean) => number {
  const start = startDateOf(context);
  const firstDay = start ? midnightOf(start) : study.dated ? dayOf(study.steps[0].start) : 0;
  const countsFromZero =
    context.reading.hourBeginning?.includes('outages') ||
    (!study.dated && study.marks === 'start' && study.steps[0].number !== undefined);
  return (moment, isEnd) => {
    const { month, clock, hour = moment.period, line } = moment;
    if (month !== undefined && !study.dated)
      throw new InputError(
        'the outages have dates and the dispatch has none; give its first day with --start-date',
        context.place(line),
      );
    const midnight = month === undefined ? firstDay : midnightOf(moment, order);
    if (Number.isNaN(midnight)) throw new InputError('the calendar has no such date', context.place(line));
    if (hour === undefined) return midnight + (clock ?? (isEnd ? DAY : 0)) + (moment.minute ?? 0);
    return midnight + (hour - (countsFromZero ? 0 : 1) + Number(isEnd)) * (study.dated ? 60 : study.minutes);
  };
}
