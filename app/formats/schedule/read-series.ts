// Walks a table of any layout once, and keeps its values by element and step.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber, looksNumeric } from '../tables/numbers.ts';
import { type Cell, cellText, isBlank, type Row } from '../tables/table.ts';
import type { OpenTable, TableContext } from './context.ts';
import { headingWords, isTotal, markOf, splitMeasure, timePart, VALUE_WORDS } from './headings.ts';
import {
  type Column,
  columnOptions,
  elementOf,
  findLayout,
  type IsElement,
  type Layout,
  valueColumn,
} from './layout.ts';
import { findDate, mayComeTwice, type Moment } from './moments.ts';
import { AmbiguityError, type TableKind } from './reading.ts';
import {
  CompactValues,
  type ElementName,
  type Measure,
  type Quantity,
  type Series,
  type SeriesTable,
} from './series.ts';
import { stateOf } from './states.ts';

/** A column of values. One without `at` is 1 in every row, as in a list of what is out. */
interface Source extends Partial<Column> {
  heading: string;
  quantity: Quantity;
  measure?: Measure;
  element?: ElementName;
}

const MEGAWATTS: Measure = { scale: 1, basis: 'power' };
/** The columns that each kind takes from a table in GridMend's own wide layout. */
const OWN_COLUMNS: Partial<Record<TableKind, Record<string, Quantity>>> = {
  dispatch: { pg: 'value', on: 'status' },
  commitment: { on: 'value' },
  loads: { pd: 'value', qd: 'reactive' },
  available: { pg: 'value' },
  flows: { pf: 'value' },
};

export function readSeries(context: TableContext, table: OpenTable, isElement: IsElement): SeriesTable {
  const layout = findLayout(table.head, isElement);
  if (!layout)
    throw new InputError(
      'no header with times was found; head a column Time, Date, Hour or Period, or head the hours HE01, HE02 and so on',
      context.place(table.head[0].line),
    );
  context.report.layout = layout.shape;
  const collector = new Collector(context, table, layout, sourcesOf(context, layout));
  for (const row of table.rows) if (row.line > layout.header.line) collector.add(row);
  const titles = layout.titles.filter(
    (title) => !/export|print|creat|generated|saved|updated|\brun (?:on|at|date)/i.test(title),
  );
  return { ...collector.finish(), titleDate: titles.map(findDate).find(Boolean)?.date };
}

function sourcesOf(context: TableContext, layout: Layout): Source[] {
  const { kind, report } = context;
  const { shape, columns, times, keys } = layout;
  const sources = ((): Source[] => {
    if (shape === 'hours in columns')
      return columns.filter(({ moment }) => moment).map((column) => measured(column, 'value'));
    if (shape === 'hours in rows') return columns.flatMap((column) => elementSource(column, kind));
    const value = valueColumn(context, layout);
    if (!value && kind !== 'outages' && kind !== 'commitment') return [];
    const second = kind === 'dispatch' ? 'status' : kind === 'loads' ? 'reactive' : undefined;
    const beside = second && columns.find(({ role }) => role === second);
    const first: Source = value ? measured(value, 'value') : { heading: '', quantity: 'value' };
    return beside ? [first, measured(beside, second)] : [first];
  })();
  if (sources.length === 0)
    throw new InputError('the table has no column of values', context.place(layout.header.line));
  const used = new Set([...sources, ...times, ...keys].map(({ at }) => at));
  const unused = columns.filter(({ at, heading }) => heading !== '' && !used.has(at));
  for (const { heading } of unused) report.ignored.push(heading);
  const strays = unused.filter(
    ({ role, heading, at }) => !role && !isTotal(heading) && at > (sources[0].at ?? 0),
  );
  if (shape === 'hours in columns' && strays.length > 0)
    context.warn(
      `not read, as no hour heads it: ${nameSome(
        'column',
        'columns',
        strays.map(({ heading }) => quote(heading)),
      )}`,
    );
  return sources;
}

const measured = (column: Column, quantity: Quantity): Source => ({
  ...{ ...column, quantity },
  measure: splitMeasure(column.heading).measure,
});

function elementSource(column: Column, kind: TableKind): Source[] {
  if ((column.role && column.role !== 'reactive') || column.heading === '') return [];
  const { name, reactive } = splitMeasure(column.heading);
  const own = /^(vm|va|p[dgft]|q[dgft]|on|bs|tap|closed|lmp)_\d+$/i.exec(name)?.[1].toLowerCase();
  const quantity = own ? OWN_COLUMNS[kind]?.[own] : reactive || column.role ? 'reactive' : 'value';
  if (!quantity || (quantity === 'reactive' && kind !== 'loads')) return [];
  const text = name || column.heading;
  return [{ ...measured(column, quantity), element: { text, name: text } }];
}

class Collector {
  readonly #context: TableContext;
  readonly #table: OpenTable;
  readonly #layout: Layout;
  readonly #sources: Source[];
  readonly #moments: Moment[] = [];
  /** By the text of a row's times: the step of its first source. Those of the other hours in the row follow it. */
  readonly #steps = new Map<string, number>();
  readonly #repeats = new Map<number, number>();
  /** By the text of a row's keys: a series for each source. */
  readonly #series = new Map<string, { property: string; series: Series[] }>();
  readonly #property?: Column;
  readonly #width: number;
  #measure: Measure;
  #times: string[] = [];
  #keys: string[] = [];
  readonly #duplicates = new Set<number>();
  readonly #shortRows: number[] = [];
  #lastLine = 0;

  constructor(context: TableContext, table: OpenTable, layout: Layout, sources: Source[]) {
    [this.#context, this.#table, this.#layout, this.#sources] = [context, table, layout, sources];
    this.#property = layout.columns.find(({ role }) => role === 'property');
    this.#width = layout.columns.findLastIndex(({ heading }) => heading !== '') + 1;
    const stated = /[([]\s*(?:in )?[kmg]wh?\s*[)\]]|\bin [kmg]wh?\b/i.exec(layout.titles.join(' '))?.[0];
    this.#measure = splitMeasure(stated ?? '').measure ?? MEGAWATTS;
  }

  add(row: Row): void {
    const { times, keys, shape } = this.#layout;
    const [timeCells, keyCells] = [times, keys].map((part) => part.map(({ at }) => cellText(row.cells[at])));
    if (this.#isAside(row, timeCells, keyCells)) return;
    this.#checkWidth(row);
    // A pivot table gives a date, or a name, only where it changes.
    const hasTime = timeCells.some(Boolean);
    if (hasTime || keyCells.some(Boolean))
      this.#times = timeCells.map((text, index) => {
        const isLast = index === times.length - 1 && shape === 'hours in rows';
        return text || (isLast || times[index].role === 'repeat' ? '' : (this.#times[index] ?? ''));
      });
    if (times.length > 0 && !hasTime && !keyCells.some(Boolean))
      this.#refuse('the row has values but no time', row);
    if (keyCells.some(Boolean)) this.#keys = keyCells;
    else if (keys.length > 0 && (!hasTime || this.#keys.length === 0))
      this.#refuse('the row has values but no name', row);
    const series = this.#seriesOf(row);
    const across = shape === 'hours in columns';
    let step = this.#stepOf(row);
    if (!across && series[0].values.at(step) !== undefined) step = this.#secondPass(step);
    this.#sources.forEach((source, index) => {
      const [{ values, element }, at] = across ? [series[0], step + index] : [series[index], step];
      const [value, earlier] = [this.#valueOf(row, source), values.at(at)];
      if (earlier === undefined || Number.isNaN(earlier)) return values.set(at, value);
      if (earlier === value || Number.isNaN(value)) return void this.#duplicates.add(row.line);
      const when = [...this.#times, across ? source.heading : ''].filter(Boolean).join(' ');
      this.#refuse(`${quote(element.text)} is given twice for ${when}, as ${earlier} and as ${value}`, row);
    });
  }

  /** Notes, totals over time, a repeated header and a row of units hold no hour's values. */
  #isAside({ cells }: Row, timeCells: string[], keyCells: string[]): boolean {
    const { times, keys, header } = this.#layout;
    const labels = [...timeCells, ...keyCells];
    if (
      [...times, ...keys].every(({ at }, index) => labels[index] === cellText(header.cells[at])) &&
      labels.some(Boolean)
    )
      return true;
    if (timeCells.some((text) => /\p{L}{3}/u.test(text) && isTotal(text))) return true;
    if (cellText(cells[0]).startsWith('#')) return true;
    const first = cells[this.#sources[0].at ?? -1];
    if (first !== undefined && looksNumeric(first)) return false;
    const given = this.#sources.flatMap(({ at }) =>
      at === undefined ? 'listed' : cellText(cells[at]) || [],
    );
    const isTimed = times.length > 0 && times.every(({ role }, index) => timePart(role, timeCells[index]));
    if (given.length === 0)
      return !isTimed && !(keys.length > 0 && cells.length >= this.#width && /^\S+$/.test(labels.join('')));
    const measures = given.map(splitMeasure);
    if (isTimed || measures.some(({ name }) => name !== '')) return false;
    this.#measure = measures[0].measure ?? this.#measure;
    return true;
  }

  #checkWidth(row: Row): void {
    const { columns } = this.#layout;
    this.#lastLine = row.line;
    if (row.cells.length < this.#width && this.#shortRows.length < 2) this.#shortRows.push(row.line);
    for (let at = 0; at < row.cells.length; at++)
      if (!columns[at]?.heading && !columns[at]?.role && looksNumeric(row.cells[at]))
        this.#refuse(`column ${at + 1} has a number but no heading`, row);
  }

  #seriesOf(row: Row): Series[] {
    const { keys, columns, shape, header } = this.#layout;
    const property = this.#property ? cellText(row.cells[this.#property.at]) : '';
    const key = `${this.#keys.join('\t')}\t${property}`.toLowerCase();
    let found = this.#series.get(key);
    if (!found) {
      const cellOf = (role: string): string =>
        cellText(row.cells[columns.findIndex((column) => column.role === role)]);
      const named = keys.length > 0 ? elementOf(keys, this.#keys, cellOf('type')) : { text: 'Total' };
      const { name, measure } = splitMeasure(named.text);
      if (measure && name) Object.assign(named, { text: name, name });
      const stated = splitMeasure(cellOf('measure')).measure ?? splitMeasure(property).measure ?? measure;
      const series = this.#sources.slice(0, shape === 'hours in columns' ? 1 : undefined).map((source) => ({
        element: source.element ?? named,
        quantity: source.quantity,
        measure: source.measure ?? stated ?? this.#measure,
        values: new CompactValues(),
        line: source.element ? header.line : row.line,
      }));
      this.#series.set(key, (found = { property, series }));
    }
    return found.series;
  }

  #stepOf(row: Row): number {
    const key = this.#times.join('\t');
    const known = this.#steps.get(key);
    if (known !== undefined) return known;
    const moment: Moment = { line: row.line };
    this.#layout.times.forEach(({ role, heading }, index) => {
      const text = this.#times[index];
      const part = timePart(role, text);
      if (!part)
        this.#refuse(
          text ? `${quote(text)} is not a date or time that GridMend reads` : 'the time is missing',
          row,
          heading,
        );
      // Of two columns that both give the whole time, such as its start and its end, the first counts.
      if (moment.clock && (part.clock !== undefined || part.hour !== undefined)) return;
      if (moment.clock === 0 && moment.marks) return;
      const marks =
        part.marks ?? ((part.clock ?? part.hour ?? part.period) === undefined ? undefined : markOf(heading));
      Object.assign(moment, part, marks && { marks });
    });
    this.#steps.set(key, this.#moments.length);
    const step = this.#moments.length;
    if (this.#layout.shape !== 'hours in columns') this.#moments.push(moment);
    else for (const source of this.#sources) this.#moments.push({ ...moment, ...source.moment });
    return step;
  }

  /** The step for a time that an element already has: the hour after the clocks go back, or else the same step. */
  #secondPass(step: number): number {
    if (!this.#repeats.has(step) && mayComeTwice(this.#moments[step]))
      this.#repeats.set(step, this.#moments.push({ ...this.#moments[step], repeat: true }) - 1);
    return this.#repeats.get(step) ?? step;
  }

  #valueOf(row: Row, { at, heading, quantity, role }: Source): number {
    if (at === undefined) return 1;
    const { kind } = this.#context;
    const cell: Cell = row.cells[at] ?? '';
    const value = cellNumber(cell, this.#table.decimalMark);
    const isState = quantity === 'status' || kind === 'commitment' || kind === 'outages';
    // A status of 0 is out of service, in a table of outages too.
    if (typeof value === 'number')
      return kind === 'outages' && role === 'status' && value >= 0 ? Number(value === 0) : value;
    const text = cellText(cell);
    const state = stateOf(text, kind);
    if (state !== undefined && (isState || (state === 0 && kind === 'dispatch'))) return state;
    const bare = cellNumber(text.replace(/\s*mw$/i, ''), this.#table.decimalMark);
    if (typeof bare === 'number' && !isBlank(text.replace(/mw$/i, ''))) return bare;
    return this.#refuse(`${quote(text)} ${isState ? 'is neither on nor off' : value}`, row, heading);
  }

  finish(): SeriesTable {
    const context = this.#context;
    if (this.#series.size === 0) throw new InputError('the table has a header but no rows', context.place());
    if (this.#shortRows[0] === this.#lastLine && this.#lastLine > this.#layout.header.line + 1)
      throw new InputError(
        'the last row has fewer cells than the others; was the file cut short?',
        context.place(this.#lastLine),
      );
    if (this.#duplicates.size > 0)
      context.warn(
        `read once, as the values are those of an earlier row: ${nameSome('line', 'lines', [...this.#duplicates])}`,
      );
    const groups = [...this.#series.values()];
    const property = chooseProperty(context, [...new Set(groups.map((group) => group.property))]);
    const series = groups.flatMap((group) => (group.property === property ? group.series : []));
    return { series, moments: this.#moments };
  }

  #refuse(reason: string, row: Row, column?: string): never {
    throw new InputError(reason, this.#context.place(row.line, column || undefined));
  }
}

/** PLEXOS puts several properties in one table, and names each row's in a column. */
function chooseProperty(context: TableContext, properties: string[]): string {
  const { kind, reading, report } = context;
  if (properties.length === 1) return properties[0];
  const wanted = reading.column?.[kind]?.trim().toLowerCase();
  const fitting = properties.filter((property) =>
    wanted === undefined
      ? VALUE_WORDS[kind].test(headingWords(property).join(' ')) && !/cost|price/i.test(property)
      : property.toLowerCase() === wanted,
  );
  if (fitting.length !== 1)
    throw new AmbiguityError(
      `more than one property could be the ${kind}`,
      columnOptions(context, properties),
      context.place(),
    );
  report.ignored.push(...properties.filter((property) => property !== fitting[0]));
  return fitting[0];
}
