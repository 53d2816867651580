// Takes a table's rows one at a time, and files each value under its element and step.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber, isAbsent, looksNumeric } from '../tables/numbers.ts';
import { type Cell, cellText, isBlank, type OpenTable, type Row } from '../tables/table.ts';
import type { TableContext } from './context.ts';
import { isTotal, markOf, roleOf, splitMeasure, stateOf, timePart } from './headings.ts';
import { type Column, elementOf, isComment, type Layout } from './layout.ts';
import { InvestmentPeriods, mayComeTwice, type Moment } from './moments.ts';
import {
  CompactValues,
  type ElementName,
  type Measure,
  type Quantity,
  type Series,
  UNSTATED,
} from './series.ts';

/** A column of values. One without `at` is 1 in every row, as in a list of what is out. */
export interface Source extends Partial<Column> {
  heading: string;
  quantity: Quantity;
  measure?: Measure;
  element?: ElementName;
}

export class Collector {
  readonly #context: TableContext;
  readonly #table: OpenTable;
  readonly #layout: Layout;
  readonly #sources: Source[];
  readonly #moments: Moment[] = [];
  /** By the text of a row's times: the step of its first source. Those of the other hours in the row follow it. */
  readonly #steps = new Map<string, number>();
  readonly #periods = new InvestmentPeriods();
  readonly #repeats = new Map<number, number>();
  /** By the text of a row's keys: a series for each source. */
  readonly #series = new Map<string, { property: string; series: Series[] }>();
  readonly #property?: Column;
  readonly #properties = new Map<string, string>();
  readonly #width: number;
  readonly #measure: Measure;
  #times: string[] = [];
  #keys: string[] = [];
  readonly #duplicates = new Set<number>();
  readonly #blanks: number[] = [];
  readonly #shortRows: number[] = [];
  #lastLine = 0;

  constructor(context: TableContext, table: OpenTable, layout: Layout, sources: Source[]) {
    [this.#context, this.#table, this.#layout, this.#sources] = [context, table, layout, sources];
    this.#property = layout.columns.find(({ role }) => role === 'property');
    this.#width = layout.columns.findLastIndex(({ heading }) => heading !== '') + 1;
    const stated = /[([]\s*(?:in )?[kmg]wh?\s*[)\]]|\bin [kmg]wh?\b/i.exec(layout.titles.join(' '))?.[0];
    this.#measure = splitMeasure(stated ?? '').measure ?? UNSTATED;
  }

  add(row: Row): void {
    const { times, keys, shape } = this.#layout;
    const timeCells = times.map(({ at }) => cellText(row.cells[at]));
    const keyCells = keys.map(({ at }) => cellText(row.cells[at]));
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
      const { values, element } = series[across ? 0 : index];
      const at = across ? step + index : step;
      const value = this.#valueOf(row, source);
      const earlier = values.at(at);
      if (Number.isNaN(value)) {
        const written = cellText(row.cells[source.at ?? -1]);
        if (written) series[across ? 0 : index].absentAs ??= written;
        else if (shape === 'long' && index === 0) this.#blanks.push(row.line);
      }
      if (earlier === undefined || Number.isNaN(earlier)) return values.set(at, value);
      if (earlier === value || Number.isNaN(value)) return void this.#duplicates.add(row.line);
      const when = [...this.#times, across ? source.heading : ''].filter(Boolean).join(' ');
      this.#refuse(`${quote(element.text)} is given twice for ${when}, as ${earlier} and as ${value}`, row);
    });
  }

  /** Notes, totals over time, a repeated header and a row of units hold no hour's values. */
  #isAside({ cells, line }: Row, timeCells: string[], keyCells: string[]): boolean {
    const { times, keys, header } = this.#layout;
    const label = times[0] ?? keys[0];
    if (
      label &&
      (timeCells[0] ?? keyCells[0]) === cellText(header.cells[label.at]) &&
      cells.every((cell, at) => cellText(cell) === cellText(header.cells[at]))
    )
      return true;
    if (timeCells.some((text) => /\p{L}{3}/u.test(text) && isTotal(text))) return true;
    if (isComment(cells)) return true;
    // Above its first hour, a table may say more of each column: its zone, say.
    if (
      this.#moments.length === 0 &&
      keys.length === 0 &&
      /^(?:zone|area|bus)$/.test(roleOf(timeCells[0] ?? '') ?? '')
    ) {
      this.#context.usage.meet('line', line);
      return true;
    }
    const first = cells[this.#sources[0].at ?? -1];
    if (first !== undefined && looksNumeric(first)) return false;
    const given = this.#sources.flatMap(({ at }) =>
      at === undefined ? 'listed' : isAbsent(cellText(cells[at])) ? [] : cellText(cells[at]),
    );
    const isTimed = times.length > 0 && times.every(({ role }, index) => timePart(role, timeCells[index]));
    if (given.length === 0) return !isTimed && !(times.length === 0 && /^\w\S*$/.test(keyCells.join('')));
    if (isTimed || given.some((text) => splitMeasure(text).name !== '')) return false;
    for (const source of this.#sources)
      source.measure ??= splitMeasure(cellText(cells[source.at ?? -1])).measure;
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
    const property = this.#propertyOf(row);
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

  /** In the spelling in which it was first met. */
  #propertyOf({ cells }: Row): string {
    if (!this.#property) return '';
    const text = cellText(cells[this.#property.at]);
    if (!this.#properties.has(text))
      this.#properties.set(
        text,
        [...this.#properties.values()].find((known) => nameKey(known) === nameKey(text)) ?? text,
      );
    return this.#properties.get(text) ?? text;
  }

  #stepOf(row: Row): number {
    const key = this.#times.join('\t');
    const known = this.#steps.get(key);
    if (known !== undefined) return known;
    const moment: Moment = { line: row.line };
    this.#layout.times.forEach(({ role, heading, isInvestmentPeriod }, index) => {
      const text = this.#times[index];
      if (isInvestmentPeriod) return;
      const part = timePart(role, text);
      if (!part)
        this.#refuse(
          text ? `${quote(text)} is not a date or time that GridMend reads` : 'the time is missing',
          row,
          heading,
        );
      // Of two columns that both give the whole time, such as its start and its end, the first counts.
      if (moment.clock && (part.clock !== undefined || part.hour !== undefined)) return;
      if ((moment.clock === 0 && moment.marks) || (role === 'day' && moment.day !== undefined)) return;
      const marks =
        part.marks ?? ((part.clock ?? part.hour ?? part.period) === undefined ? undefined : markOf(heading));
      Object.assign(moment, part, marks && { marks });
    });
    const period = this.#layout.times.findIndex(({ isInvestmentPeriod }) => isInvestmentPeriod);
    if (period >= 0) this.#periods.moveInto(Number(this.#times[period]), moment);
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

  finish(): { groups: { property: string; series: Series[] }[]; moments: Moment[] } {
    const context = this.#context;
    if (this.#series.size === 0) throw new InputError('the table has a header but no rows', context.place());
    if (this.#shortRows[0] === this.#lastLine && this.#lastLine > this.#layout.header.line + 1)
      throw new InputError(
        'the last row has fewer cells than the others; was the file cut short?',
        context.place(this.#lastLine),
      );
    if (this.#blanks.length > 0 && context.kind === 'dispatch')
      context.warn(`empty cells are read as 0 MW, at ${nameSome('line', 'lines', this.#blanks)}`);
    if (this.#duplicates.size > 0)
      context.warn(
        `read once, as the values are those of an earlier row: ${nameSome('line', 'lines', [...this.#duplicates])}`,
      );
    return { groups: [...this.#series.values()], moments: this.#moments };
  }

  #refuse(reason: string, row: Row, column?: string): never {
    throw new InputError(reason, this.#context.place(row.line, column || undefined));
  }
}
