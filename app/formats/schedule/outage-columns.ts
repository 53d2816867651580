// Finds the columns of a table with a row for each outage.
import type { Row } from '../tables/table.ts';
import { headingWords, isKeyRole, isTimeRole } from './headings.ts';
import { type Column, columnsUnder, headerCandidates, type Layout, mostly } from './layout.ts';
import { findDate } from './moments.ts';

/** Without any for its time, an outage lasts throughout. */
export interface Spans {
  header: Row;
  columns: Column[];
  keys: Layout['keys'];
  type?: Column;
  /** Where a row has several times for one end, the last that is filled in holds. */
  starts: Column[];
  ends: Column[];
  /** The end is told by its dates alone, as its heading is not known. */
  guessedEnd?: Column;
  duration?: Column;
  statuses: Column[];
}

const START =
  /\b(?:start|begin|from|first)|^(?:out|off|taken out)(?: of service)?(?: (?:date|time|day|at|on))*$/;
const END =
  /\b(?:end|ends|until|till|to|last|stop|finish|through|thru|return|back|completion|restoration|restored?)\b|^in(?: service)?(?: (?:date|time|day|at|on))+$|^in$/;
const DURATION =
  /^(?:(?:planned|outage|expected|estimated) )*(?:duration|length)\b|^(?:(?:no|number) (?:of )?|outage )?(?:minutes|mins|hours|hrs|days|weeks)(?: out)?$/;
/** The paperwork of an outage has times too. */
const PAPERWORK = /\b(?:updated?|modified|submitted|created|requested|reported|approved|edited|changed)\b/;

const wordsIn = (heading: string): string => headingWords(heading).join(' ');
export const isStart = (heading: string): boolean => START.test(wordsIn(heading));
const holdsTimes = (column: Column): boolean =>
  mostly(column, (text) => findDate(text) ?? text.includes(':'));

export function findSpans(head: Row[]): Spans | undefined {
  for (const index of headerCandidates(head)) {
    const spans = spansUnder(head[index], columnsUnder(head, index));
    if (spans) return spans;
  }
  return undefined;
}

function spansUnder(header: Row, columns: Column[]): Spans | undefined {
  const isPaperwork = ({ heading }: Column): boolean =>
    PAPERWORK.test(wordsIn(heading)) && !/start|\bend/i.test(heading);
  const sided = (pattern: RegExp): Column[] =>
    columns
      .filter(
        (column) =>
          pattern.test(wordsIn(column.heading)) &&
          !/bus|node|^hour (?:end|beg)/i.test(column.heading) &&
          !isPaperwork(column),
      )
      .sort(
        (first, second) => Number(/actual/i.test(first.heading)) - Number(/actual/i.test(second.heading)),
      );
  let [starts, ends] = [sided(START), sided(END)];
  // Plain From and To are buses, unless they hold dates or are the only times beside a name.
  const isPlain = ({ heading }: Column): boolean => /^(?:from|to)$/i.test(heading);
  const isNamed = columns.some(({ role }) => role === 'name' || role === 'unit' || role === 'branch');
  const hasOtherTimes = columns.some(
    (column) => !isPlain(column) && (isTimeRole(column.role) || starts.includes(column)),
  );
  const holdsBuses = (column: Column): boolean =>
    isPlain(column) && !holdsTimes(column) && (!isNamed || hasOtherTimes);
  [starts, ends] = [starts, ends].map((side) => side.filter((column) => !holdsBuses(column)));
  const rest = columns.filter((column) => !starts.includes(column) && !ends.includes(column));
  const duration = rest.find(({ heading }) => DURATION.test(wordsIn(heading)));
  // With a duration, any date is the start.
  if (starts.length === 0 && duration && /duration/i.test(duration.heading))
    starts = rest.filter((column) => column !== duration && isTimeRole(column.role));
  const strangers = rest.filter((column) => !column.role && holdsTimes(column) && !isPaperwork(column));
  const guessedEnd =
    starts.length > 0 && ends.length === 0 && !duration && strangers.length === 1 ? strangers[0] : undefined;
  if (guessedEnd) ends = [guessedEnd];
  const others = rest.filter(
    (column) => column !== duration && column !== guessedEnd && !starts.includes(column),
  );
  const statuses = others.filter(({ heading }) => /\b(?:status|state|cancell?ed)\b/.test(wordsIn(heading)));
  const isSpan = starts.length > 0 && (ends.length > 0 || duration !== undefined);
  const keys = others.filter((column): column is Layout['keys'][0] => isKeyRole(column.role));
  const unnamed = others.find(
    (column) => !column.role && column.sample.length > 0 && !statuses.includes(column),
  );
  if (keys.length === 0 && isSpan && unnamed) keys.push({ ...unnamed, role: 'name' });
  const isList = columns.every(
    (column) =>
      column.heading === '' ||
      isKeyRole(column.role) ||
      column.role === 'type' ||
      column.role === 'note' ||
      statuses.includes(column),
  );
  if (keys.length === 0 || !(isSpan || isList)) return undefined;
  const dates = others.filter(
    ({ role }) => role === 'date' || role === 'day' || role === 'month' || role === 'year',
  );
  return {
    ...{ header, columns, keys, guessedEnd, duration, statuses },
    type: others.find(({ role }) => role === 'type'),
    starts: [...dates, ...starts],
    ends: ends.length > 0 ? [...dates, ...ends] : [],
  };
}
