// Finds a table's header under its titles, and what each column holds.
import { isAbsent, looksNumeric } from '../tables/numbers.ts';
import { type Cell, cellText, isBlank, type Row } from '../tables/table.ts';
import {
  isKeyRole,
  isStateWord,
  isTimeRole,
  isTotal,
  type KeyRole,
  type Role,
  roleOf,
  splitMeasure,
  type TimeRole,
} from './headings.ts';
import { findDate, type Moment, parseMoment } from './moments.ts';
import type { ElementName } from './series.ts';

export interface Column {
  at: number;
  heading: string;
  role?: Role;
  /** The time that heads it, where hours are in columns. */
  moment?: Moment;
  /** It holds the year of an investment period, within which the times start again. */
  isInvestmentPeriod?: boolean;
  /** Its first cells that are not empty. */
  sample: string[];
}

export interface Layout {
  shape: 'hours in rows' | 'hours in columns' | 'long';
  header: Row;
  titles: string[];
  columns: Column[];
  times: (Column & { role: TimeRole })[];
  keys: (Column & { role: KeyRole })[];
}

/** Whether a text names something in the case, which then outranks what it would mean as a heading. */
export type IsElement = (text: string) => boolean;

/** `#DIV/0!` and `#1` are no comments. */
export const isComment = (cells: Cell[]): boolean => /^(?:#[\s#]|```)/.test(cellText(cells[0]));

const filled = (row: Row): number => row.cells.filter((cell) => !isBlank(cell)).length;

/** Rows that may be the header: those about as full as the rows after them. */
export function headerCandidates(head: Row[]): number[] {
  const counts = head.map(filled);
  return [...head.keys()].filter((index) => {
    const below = counts.slice(index + 1).sort((first, second) => first - second);
    return counts[index] >= (below[below.length >> 1] ?? 0) * 0.75 - 1;
  });
}

export function columnsUnder(head: Row[], index: number): Column[] {
  const body = head.slice(index + 1);
  return head[index].cells.map((cell, at) => {
    // numpy writes its header as a comment.
    const heading = at === 0 ? cellText(cell).replace(/^#\s*(?=\S)/, '') : cellText(cell);
    const sample = body.map((row) => cellText(row.cells[at])).filter(Boolean);
    return { at, heading, role: roleOf(heading), sample };
  });
}

export const mostly = ({ sample }: Column, test: (text: string) => unknown): boolean =>
  sample.filter(test).length > sample.length / 2;

export const areRestoredHours = ([first, second, third]: Column[]): boolean =>
  first.heading === 'scenario' && second?.heading === 'status' && /^vm_/.test(third?.heading);

export function findLayout(head: Row[], isElement: IsElement): Layout | undefined {
  for (const index of headerCandidates(head)) {
    const layout = layoutAt(head, index, isElement);
    if (layout) return layout;
  }
  return undefined;
}

function layoutAt(head: Row[], index: number, isElement: IsElement): Layout | undefined {
  if (filled(head[index]) < 2 && !isBlank(head[index].cells[0])) return undefined;
  const columns = columnsUnder(head, index);
  const [first] = columns;
  if (isAboveHeader(columns, head[index + 1], isElement)) return undefined;
  if (isTransposedCorner(columns)) first.role = 'name';
  correctByContents(columns, isElement);
  for (const column of columns) {
    // Min and Max beside the hours are totals, and a unit may be called H or Gen.
    if (column.role === 'minute' && !columns.some(({ role }) => role === 'hour')) column.role = undefined;
    if (column.at > 0 && column.role && isElement(column.heading) && mostly(column, looksNumeric))
      column.role = undefined;
    if (column.role === 'measure' && !column.sample.some((text) => splitMeasure(text).name === ''))
      column.role = column.at === 0 ? 'unit' : 'note';
  }
  const isStamp = (text: string): boolean => {
    const moment = parseMoment(text);
    return moment !== undefined && (moment.day ?? moment.clock ?? moment.marks) !== undefined;
  };
  const unnamed = columns
    .slice(0, 2)
    .filter(({ role, heading }) => !isTimeRole(role) && !parseMoment(heading));
  if (!columns.some(({ role }) => isTimeRole(role)))
    for (const column of unnamed) if (mostly(column, isStamp)) column.role = 'time';
  const across = markHourColumns(columns, head[index - 1], isElement);
  const hasTimes = columns.some(({ role }) => isTimeRole(role) && role !== 'repeat');
  if (!across && columns.some(({ heading }) => findDate(heading) && parseMoment(heading))) return undefined;
  if (!across && !hasTimes) {
    // The unnamed index of a data frame.
    if (first.heading !== '' || !mostly(first, (text) => /^\d+$/.test(text))) return undefined;
    first.role = 'hour';
  }
  const free = columns.filter(({ role, moment }) => !role && !moment);
  const above = head[index - 1]?.cells.map(cellText) ?? [];
  if (!across && roleOf(above[0] ?? '') === 'bus')
    for (const column of free)
      if (column.heading.length <= 2 && above[column.at])
        column.heading = `${above[column.at]}_${column.heading}`;
  if (!columns.some(({ role }) => isKeyRole(role)) && !areRestoredHours(columns)) {
    const isName = (text: string): boolean =>
      isNaN(Number(text)) &&
      (isElement(text) || (/^\p{L}/u.test(text) && !isStateWord(text) && !isAbsent(text)));
    const texts = free.filter((column) => !isElement(column.heading) && mostly(column, isName));
    const headsElements = free.some(({ heading }) => isElement(heading));
    const names = texts.find((column) => mostly(column, isElement)) ?? (headsElements ? undefined : texts[0]);
    for (const column of texts) column.role = 'note';
    const key = names ?? (across && !hasTimes && free[0]?.at === 0 ? free[0] : undefined);
    if (key) key.role = 'name';
  }
  if (first.heading === '' && !first.role) first.role = 'note';
  const isWide = free.filter(({ heading }) => isElement(heading)).length > 1;
  const keys = columns.filter((column): column is Layout['keys'][0] => isKeyRole(column.role));
  return {
    shape: across ? 'hours in columns' : keys.length > 0 && !isWide ? 'long' : 'hours in rows',
    header: head[index],
    titles: head.slice(0, index).map((row) => row.cells.map(cellText).filter(Boolean).join(' ')),
    columns,
    times: columns.filter((column): column is Layout['times'][0] => isTimeRole(column.role)),
    keys: across || !isWide ? keys : [],
  };
}

/** Headings that mean something else in the exports of some tools, as their cells show. */
function correctByContents(columns: Column[], isElement: IsElement): void {
  const [first] = columns;
  // GenX keeps Resource in the corner, above its steps t1, t2 and so on.
  if (
    /^t\d+$/.test(first.sample.at(-1) ?? '') &&
    !first.sample.some(isElement) &&
    !columns.some(({ role }) => isTimeRole(role))
  )
    first.role = 'hour';
  // To PLEXOS, a unit is the unit of measure.
  const units = columns.filter(({ role, heading }) => role === 'unit' && /^unit/i.test(heading));
  const measure = units.find(({ sample }) =>
    sample.some((text) => /^[kMG]Wh?$/.test(text) && !isElement(text)),
  );
  if (measure)
    for (const column of units)
      if (column === measure || mostly(column, looksNumeric))
        column.role = column === measure ? 'measure' : 'note';
  // Beside the name of a property or class stands its number in the database.
  for (const column of columns)
    if (
      (column.role === 'property' || column.role === 'type') &&
      mostly(column, (text) => /^\d+$/.test(text))
    )
      column.role = 'note';
  const period = columns.find(
    (column) =>
      /^(?:investment[ _]?)?period$/i.test(column.heading) &&
      mostly(column, (text) => /^2[01]\d\d$/.test(text)),
  );
  if (
    period &&
    columns.some((column) => column !== period && (column.role === 'time' || column.role === 'date'))
  )
    Object.assign(period, { role: 'period', isInvestmentPeriod: true });
}

/** A row of groups, buses or dates, under which the true headings follow. */
function isAboveHeader(columns: Column[], next: Row | undefined, isElement: IsElement): boolean {
  const below = (next?.cells ?? [])
    .map(cellText)
    .map((text) => (text.length > 2 && !isElement(text) ? roleOf(text) : undefined));
  if (below.some(isTimeRole)) return !columns.some(({ role }) => isTimeRole(role));
  return isKeyRole(below[0]) && !isKeyRole(columns[0].role);
}

/** A table turned on its side keeps `Time` in its corner, above the names. */
function isTransposedCorner([first, second]: Column[]): boolean {
  const moment = parseMoment(second?.heading ?? '');
  const standsOverNames = !mostly(first, parseMoment) || (moment?.clock ?? moment?.marks) !== undefined;
  return (
    isTimeRole(first.role) &&
    first.role !== 'month' &&
    first.role !== 'day' &&
    moment !== undefined &&
    standsOverNames &&
    !mostly(first, findDate)
  );
}

/** Gives each column that is headed by a time its moment, if the hours are in columns. */
function markHourColumns(columns: Column[], above: Row | undefined, isElement: IsElement): boolean {
  const roles = columns.map(({ role }) => role);
  const hasHours = columns.some(
    (column) =>
      column.role === 'hour' ||
      column.role === 'period' ||
      column.role === 'time' ||
      (column.role === 'date' &&
        column.sample.some((text) => /\d:\d|\d\.\d+$/.test(text) && !/^\S+\.\S+\.\d+$/.test(text))),
  );
  const moments = columns.map(({ heading, role }) =>
    role ? undefined : parseMoment(splitMeasure(heading).name),
  );
  const timed = columns.filter(({ at }) => moments[at]);
  if (timed.length === 0 || (timed[0].at === 0 && (!roles.some(isKeyRole) || !moments[0]?.marks)))
    return false;

  const isBare = timed.every(({ heading }) => /^\d+$/.test(heading) || isElement(heading));
  const hasKeys = roles.some(isKeyRole) || (!roles[0] && !mostly(columns[0], (text) => /^\d+$/.test(text)));
  // Bare numbers are areas or buses, unless nothing else tells the hour.
  if (isBare && (hasHours || (!hasKeys && (timed.length < 23 || !roles.some(isTimeRole))))) return false;
  // Beside a column of hours, only days can be in columns.
  if (hasHours && timed.some(({ at }) => moments[at]?.day === undefined)) return false;
  if (timed.length === 1 && !roles.some(isKeyRole)) return false;
  const spansDays = above?.cells.some((cell, at) => at >= timed[0].at && findDate(cellText(cell)));
  const seen = new Set<string>();
  let date: Moment | undefined;
  for (const column of timed) {
    if (spansDays) date = findDate(cellText(above?.cells[column.at]))?.date ?? date;
    const key = JSON.stringify([date, moments[column.at]]);
    column.moment = { ...date, ...moments[column.at], ...(seen.has(key) && { repeat: true }) };
    seen.add(key);
  }
  return true;
}

/** The element that a row's key cells name. `type` is the cell that says whether it is a unit or a branch. */
export function elementOf(keys: Layout['keys'], cells: string[], type = ''): ElementName {
  const given = keys.map((key, index) => ({ ...key, text: cells[index] })).filter(({ text }) => text !== '');
  const pick = (...roles: KeyRole[]) =>
    roles.flatMap((role) => {
      const all = given.filter((key) => key.role === role);
      // Of a bus's number and its name, the number; of a unit's, the name.
      const prefersNumber = role !== 'unit' && role !== 'name';
      return all.find(({ text }) => /^\d+$/.test(text) === prefersNumber) ?? all.slice(0, 1);
    })[0];
  const total = given.find(({ text }) => isTotal(text));
  const [named, bus, id, from, to] = [
    pick('unit', 'branch', 'name'),
    ...[pick('bus'), pick('id') ?? given.filter(({ role }) => role === 'unit')[1]],
    ...[pick('from'), pick('to')],
  ];
  const main = named ?? bus ?? pick('zone', 'area') ?? id ?? total;
  const element: ElementName = { text: main?.text ?? '', name: named?.text, bus: bus?.text, id: id?.text };
  if (from && to) Object.assign(element, { from: from.text, to: to.text });
  if (!named && from && to) element.text = [from, to, id].flatMap((key) => key?.text ?? []).join('-');
  else if (!named && bus && id) element.text = `${bus.text}_${id.text}`;
  else if (named && bus && named.text.length <= 2) element.text = `${bus.text}_${named.text}`;
  else if (!named && !bus) element.name = element.text;
  if (/^(?:gen|unit|machine)/i.test(type)) element.kind = 'unit';
  else if (/^(?:branch|line|trans|xf)/i.test(type) || (from && to)) element.kind = 'branch';
  else if (main && main.role !== 'name' && main.role !== 'id' && main.role !== 'from' && main.role !== 'to')
    element.kind = main.role;
  return element;
}
