// Branches and units that are out: by hour, from one time to another, or throughout.
import { InputError } from '../../base/errors.ts';
import { unitName } from '../../grid/names.ts';
import { quote } from '../bytes/text.ts';
import { isAbsent } from '../tables/numbers.ts';
import { cellText, type InputFile, type OpenTable, type Row } from '../tables/table.ts';
import { align } from './align.ts';
import { openTable, type TableContext } from './context.ts';
import { settleDateOrder } from './date-order.ts';
import { dcLinesOf, type Link, linkFinder, linkName, nameKey, unitFinder } from './elements.ts';
import { headingWords, isKeyRole, isTimeRole, roleOf, timePart } from './headings.ts';
import {
  type Column,
  columnsUnder,
  elementOf,
  findLayout,
  headerCandidates,
  isComment,
  type Layout,
  mostly,
} from './layout.ts';
import { type Matcher, matchNames, refuseUnmatched, unitMatcher } from './matching.ts';
import { DAY, findDate, midnightOf, type Moment } from './moments.ts';
import { readSeries } from './read-series.ts';
import type { ElementName } from './series.ts';
import { dayOf, readTimeAxis, startDateOf, type Surroundings, type TimeAxis } from './time-axis.ts';

export interface HourOutages {
  branchesOut: number[];
  unitsOut: number[];
}

type Target = Link | { kind: 'unit'; row: number };

interface Entry {
  element: ElementName;
  line: number;
  isOut(hour: number): boolean;
}

/** The columns of a table with a row for each outage. Without any for its time, it lasts throughout. */
interface Spans {
  header: Row;
  keys: Layout['keys'];
  type?: Column;
  starts: Column[];
  ends: Column[];
  duration?: Column;
}

export async function readOutages(
  context: TableContext,
  file: InputFile,
  study: TimeAxis,
  around: Surroundings,
): Promise<(hour: number) => HourOutages> {
  const { grid } = context;
  const [units, findLink] = [unitFinder(grid), linkFinder(grid)];
  const isElement = (text: string): boolean =>
    context.names.has(nameKey(text)) ||
    units.find({ text, name: text }).length + findLink({ text }).length > 0;
  const table = await openTable(context, file, ({ head }) =>
    Boolean(findSpans(head) ?? findLayout(head, isElement)),
  );
  const spans = findSpans(table.head);
  const entries = spans
    ? readSpans(context, table, spans, study, around)
    : readByHour(context, table, isElement, study, around);

  const mayBeUnits = entries.map(({ element }) => element).filter(({ kind }) => kind !== 'branch');
  const unit = unitMatcher(
    context,
    units,
    mayBeUnits.filter(({ kind }) => kind === 'unit'),
  );
  const matcher: Matcher<Target> = {
    nouns: ['branch or unit', 'branches and units'],
    find(element) {
      const isUnit = element.kind === 'unit' || element.kind === 'bus';
      const mayBeUnit = element.kind !== 'branch' && (isUnit || !/^\d+$/.test(element.text));
      const asUnits = (mayBeUnit ? unit.find(element) : []).map((row): Target => ({ kind: 'unit', row }));
      return isUnit && asUnits.length > 0 ? asUnits : [...findLink(element), ...asUnits];
    },
    nameOf: (target) => (target.kind === 'unit' ? unitName(grid, target.row) : linkName(grid, target)),
    choices: () => [
      ...unit.choices(),
      ...grid.branches.map((_, row) => linkName(grid, { kind: 'branch', row, sign: 1 })),
    ],
  };
  // A whole bus is not among the things that can be out, and its only unit must not stand in for it.
  const bus = entries.find(
    ({ element }) => (element.kind === 'bus' && !element.id) || /^bus[ _]*\d+$/i.test(element.text),
  );
  if (bus)
    throw new InputError(
      `${quote(bus.element.text)} is a bus; list its branches or units instead`,
      context.place(bus.line),
    );
  const matches = matchNames(context, entries, matcher);
  refuseUnmatched(context, matcher.nouns[0], entries);

  const lines = dcLinesOf(grid);
  const outages = matches.map(({ item, target: { kind, row } }) => {
    const line =
      kind === 'dc'
        ? lines[row]
        : lines.find(({ from, to }) => kind === 'unit' && (row === from || row === to));
    const branches = kind === 'branch' && grid.branches[row].inService ? [row] : [];
    return { isOut: item.isOut, branches, units: line ? [line.from, line.to] : kind === 'unit' ? [row] : [] };
  });
  return (hour) => {
    const now = outages.filter(({ isOut }) => isOut(hour));
    const rows = (part: 'branches' | 'units'): number[] =>
      [...new Set(now.flatMap((outage) => outage[part]))].sort((first, second) => first - second);
    return { branchesOut: rows('branches'), unitsOut: rows('units') };
  };
}

function readByHour(
  context: TableContext,
  table: OpenTable,
  isElement: (text: string) => boolean,
  study: TimeAxis,
  around: Surroundings,
): Entry[] {
  const read = readSeries(context, table, isElement);
  const axis = readTimeAxis(context, read, around);
  // A list of a few hours says nothing of the day on which it starts, so it counts the study's own hours.
  const counted =
    !axis.dated &&
    study.dated &&
    axis.steps[0].start <= study.steps[study.steps.length - 1].start - dayOf(study.steps[0].start);
  const steps = axis.steps.map((step) => ({ ...step, start: step.start + dayOf(study.steps[0].start) }));
  if (counted) context.warn("it has no dates, so its hour 1 is taken to begin the dispatch's first day");
  const alignment = align(context, counted ? { ...axis, steps, dated: true } : axis, study);
  const entries = read.series.map((series) => ({
    ...series,
    isOut: (hour: number) => alignment.value(series, hour) > 0,
  }));
  const share = entries.reduce(
    (sum, { isOut }) => sum + study.steps.filter((_, hour) => isOut(hour)).length,
    0,
  );
  if (context.report.layout !== 'long' && share > 0.5 * entries.length * study.steps.length)
    context.warn('1 is read as out of service, which has its elements out for most of the time');
  return entries;
}

function findSpans(head: Row[]): Spans | undefined {
  for (const index of headerCandidates(head)) {
    const columns = columnsUnder(head, index);
    const sided = (pattern: RegExp): Column[] =>
      columns.filter(
        ({ heading }) =>
          pattern.test(headingWords(heading).join(' ')) && !/bus|node|^hour (?:end|beg)/i.test(heading),
      );
    let [starts, ends] = [
      sided(/\b(?:start|begin|from|first)|^out$/),
      sided(/\b(?:end|until|to|last|stop|finish|through|return|back)\b|^in$/),
    ];
    // Plain From and To are buses, unless they hold dates or are the only times beside a name.
    const isPlain = ({ heading }: Column): boolean => /^(?:from|to)$/i.test(heading);
    const isNamed = columns.some(({ role }) => role === 'name' || role === 'unit' || role === 'branch');
    const hasOtherTimes = columns.some(
      (column) => !isPlain(column) && (isTimeRole(column.role) || starts.includes(column)),
    );
    const holdsBuses = (column: Column): boolean =>
      isPlain(column) &&
      !mostly(column, (text) => findDate(text) ?? text.includes(':')) &&
      (!isNamed || hasOtherTimes);
    [starts, ends] = [starts, ends].map((side) => side.filter((column) => !holdsBuses(column)));
    const others = columns.filter((column) => !starts.includes(column) && !ends.includes(column));
    const duration = others.find(({ heading }) => /^duration(?:\W*(?:h|hrs?|hours)\W*)?$/i.test(heading));
    const isSpan = starts.length > 0 && (ends.length > 0 || duration !== undefined);
    const keys = others.filter((column): column is Layout['keys'][0] => isKeyRole(column.role));
    const unnamed = others.find(({ role, sample }) => !role && sample.length > 0);
    if (keys.length === 0 && isSpan && unnamed) keys.push({ ...unnamed, role: 'name' });
    const isList = columns.every(
      ({ role, heading }) => heading === '' || isKeyRole(role) || role === 'type' || role === 'note',
    );
    if (keys.length === 0 || !(isSpan || isList)) continue;
    const dates = others.filter(
      ({ role }) => role === 'date' || role === 'day' || role === 'month' || role === 'year',
    );
    const type = others.find(({ role }) => role === 'type');
    return {
      header: head[index],
      keys,
      type,
      starts: [...dates, ...starts],
      ends: [...dates, ...ends],
      duration,
    };
  }
  return undefined;
}

function readSpans(
  context: TableContext,
  table: OpenTable,
  spans: Spans,
  study: TimeAxis,
  around: Surroundings,
): Entry[] {
  const { header, keys, type, starts, ends, duration } = spans;
  context.report.layout = starts.length > 0 ? 'from-to' : 'list';
  const momentIn = ({ cells, line }: Row, columns: Column[]): Moment | undefined => {
    const parts = columns.flatMap(({ at, heading }) => {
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
  const rows = [...table.rows]
    .filter(({ line, cells }) => line > header.line && !isComment(cells))
    .map((row) => ({
      ...row,
      from: momentIn(row, starts),
      to: duration && !ends.some(({ role }) => role !== 'date') ? undefined : momentIn(row, ends),
    }));
  const moments = rows.flatMap(({ from, to }) => [from ?? [], to ?? []].flat());
  const order = settleDateOrder(context, moments, around.days, around.order);
  const start = startDateOf(context);
  const firstDay = start ? midnightOf(start) : study.dated ? dayOf(study.steps[0].start) : 0;
  const countsFromZero =
    context.reading.hourBeginning?.includes('outages') ||
    (!study.dated && study.marks === 'start' && study.steps[0].number !== undefined);

  /** A numbered hour and a bare date are out from their start to their end. A time of day is an instant. */
  const minutesOf = (moment: Moment, isEnd: boolean): number => {
    const { month, clock, hour = moment.period, line } = moment;
    if (month !== undefined && !study.dated)
      throw new InputError(
        'the outages have dates and the dispatch has none; give its first day with --start-date',
        context.place(line),
      );
    const midnight = month === undefined ? firstDay : midnightOf(moment, order);
    if (Number.isNaN(midnight)) throw new InputError('the calendar has no such date', context.place(line));
    if (hour === undefined) {
      const { offset: own = moment.offset ?? 0 } = study.steps[0];
      return midnight + (clock ?? (isEnd ? DAY : 0)) + (moment.minute ?? 0) + own - (moment.offset ?? own);
    }
    return midnight + (hour - (countsFromZero ? 0 : 1) + Number(isEnd)) * (study.dated ? 60 : study.minutes);
  };
  const entries = rows.map(({ cells, line, from, to }): Entry => {
    const element = elementOf(
      keys,
      keys.map(({ at }) => cellText(cells[at])),
      cellText(cells[type?.at ?? -1]),
    );
    if (element.text === '') throw new InputError('the row names no branch or unit', context.place(line));
    const begins = from ? minutesOf(from, false) : -Infinity;
    const hours = Number(cellText(cells[duration?.at ?? -1]) || Infinity);
    const finishes = to ? minutesOf(to, true) : from ? begins + 60 * hours : Infinity;
    if (!(finishes > begins))
      throw new InputError('the outage does not end after it starts', context.place(line));
    return {
      element,
      line,
      isOut: (hour) => study.steps[hour].start < finishes && study.steps[hour].start + study.minutes > begins,
    };
  });
  const outside = entries.filter(({ isOut }) => !study.steps.some((_, hour) => isOut(hour))).length;
  if (entries.length === 0) context.warn('it lists no outage');
  if (outside > 0)
    context.warn(`${outside} of its ${entries.length} outages fall outside the dispatch's hours`);
  return entries;
}
