// Tables with a row for each record, such as generators, costs or projects. The caller says what its columns mean.
import { InputError, type Place } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import { unpack } from '../bytes/unpack.ts';
import { cellNumber } from './numbers.ts';
import { readTables } from './read-tables.ts';
import {
  cellText,
  type InputFile,
  isBlank,
  opened,
  type OpenTable,
  placeIn,
  type Row,
  type Table,
} from './table.ts';
import { Usage } from './usage.ts';
import { spellingOf } from './vocabulary.ts';

export interface RecordLayout<Field extends string> {
  /** What the rows are, for messages: `generators`. */
  subject: string;
  /** How each column may be headed: as in `KEY_SPELLINGS`, best first, or a pattern for such a spelling. */
  fields: Record<Field, string | RegExp>;
  /** A header has all the fields of one of these lists. */
  needs: NoInfer<Field>[][];
  /** For a field whose heading may end in a unit in brackets: the factor for each, such as `{ 'mw/min': 60 }`. */
  units?: Partial<Record<NoInfer<Field>, Record<string, number>>>;
}

interface Column {
  at: number;
  heading: string;
  unit?: string;
  scale: number;
}

/** As a spreadsheet saves a cell that is formatted as money. */
const CURRENCY = /^ ?[$€£] ?| ?[$€£] ?$/;

type Columns<Field> = Map<Field, Column>;

export class TableRecord<Field extends string> {
  readonly line: number;
  readonly #cells: Row['cells'];
  readonly #table: Table;
  readonly #columns: Columns<Field>;

  constructor(table: Table, columns: Columns<Field>, { line, cells }: Row) {
    [this.#table, this.#columns, this.line, this.#cells] = [table, columns, line, cells];
  }

  /** Undefined if the table has no such column. */
  heading(field: Field): string | undefined {
    return this.#columns.get(field)?.heading;
  }

  /** The unit of measure that the layout converted, in lower case. */
  unit(field: Field): string | undefined {
    return this.#columns.get(field)?.unit;
  }

  /** Empty if the cell is, or the table has no such column. */
  text(field: Field): string {
    return cellText(this.#cells[this.#columns.get(field)?.at ?? -1]);
  }

  /** Undefined for an empty cell or `NA`. Any other text is refused. */
  number(field: Field): number | undefined {
    const column = this.#columns.get(field);
    if (!column) return undefined;
    const cell = this.#cells[column.at] ?? '';
    const amount = typeof cell === 'string' ? cell.replace(CURRENCY, '') : cell;
    // No sum of money has three decimals, so the comma of $12,000 marks thousands.
    const value = cellNumber(amount, this.#table.decimalMark ?? (amount === cell ? undefined : '.'));
    if (typeof value === 'string') this.refuse(`${quote(this.text(field))} ${value}`, field);
    return Number.isNaN(value) ? undefined : value * column.scale;
  }

  place(field?: Field): Place {
    return placeIn(this.#table, this.line, field && this.heading(field));
  }

  refuse(reason: string, field?: Field): never {
    throw new InputError(reason, this.place(field));
  }
}

/** The rows of every sheet that has such a header. `warn` gets a sentence that names all that was not read. */
export function readRecords<Field extends string>(
  { name, bytes }: InputFile,
  layout: RecordLayout<Field>,
  warn: (sentence: string) => void,
): TableRecord<Field>[] {
  const usage = new Usage();
  const tables = readTables(unpack(bytes, name), name).map(opened);
  const found = tables.flatMap((table) => {
    const header = table.head.find((row) => hasNeeds(layout, row));
    if (!header && table.sheet !== undefined && table.head.length > 0) usage.meet('sheet', table.sheet);
    return header ? [recordsUnder(table, header, layout, usage)] : [];
  });
  if (found.length === 0) {
    const spelled = (field: Field): string => /^\w+/.exec(String(layout.fields[field]))?.[0] ?? field;
    const examples = layout.needs.slice(0, 3).map((fields) => `"${fields.map(spelled).join(', ')}"`);
    throw new InputError(
      `no ${layout.subject} were found; a header such as ${examples.join(' or ')} is needed`,
      { file: name },
    );
  }
  if (usage.unread) warn(`${name}: ${usage.unread}.`);
  return found.flat();
}

const BRACKETS = /(?<=\S)\s*[([]([^()[\]]*)[)\]]$/;
/** Units that would change a value by far, unless the layout converts them. */
const OTHER_UNITS = /^(?:[kg](?:wh?|var?)|%|ohms?|ω|k?a|amps?)$/;

/** What a heading means. Of two headings for one field, that of the lower rank is read. */
function meaningOf<Field extends string>({ fields }: RecordLayout<Field>, heading: string) {
  const [whole, bare] = [heading, heading.replace(BRACKETS, '')].map(spellingOf);
  const unit = BRACKETS.exec(heading)?.[1].toLowerCase().replace(/\s/g, '');
  const readings = [
    { spelling: whole },
    { spelling: bare, unit },
    { spelling: bare.replace(/(?<=.)(?:name|number|num|no|uid|id)$/, ''), unit },
  ];
  for (const [step, { spelling, unit }] of readings.entries())
    for (const field of Object.keys(fields) as Field[]) {
      const own = fields[field];
      const rank = typeof own === 'string' ? own.split(/\s+/).indexOf(spelling) : own.test(spelling) ? 0 : -1;
      // A bus's number goes before its name.
      const lateness = step === 2 ? 1000 + Number(bare.endsWith('name')) : 0;
      if (spelling !== '' && rank >= 0) return { field, unit, rank: rank + lateness };
    }
  return undefined;
}

const headingsOf = ({ cells }: Row): string[] => cells.map((cell) => cellText(cell).replace(/^#\s*/, ''));

function hasNeeds<Field extends string>(layout: RecordLayout<Field>, row: Row): boolean {
  const fields = new Set(headingsOf(row).map((heading) => meaningOf(layout, heading)?.field));
  return layout.needs.some((needed) => needed.every((field) => fields.has(field)));
}

const UNIT_CELL =
  /^[([]?(?:|-+|%|\$?\/?(?:[kmg](?:wh?|var?)|kv|p\.?u\.?|h|hrs?|hours?|min|\$)(?:\/(?:h|hr|min|mwh?))?)[)\]]?$/i;

/** A second row of the header, with nothing but units of measure. */
function unitsRowUnder({ head }: OpenTable, header: Row): Row | undefined {
  const row = head[head.indexOf(header) + 1];
  return row?.cells.every((cell) => UNIT_CELL.test(cellText(cell))) ? row : undefined;
}

function recordsUnder<Field extends string>(
  table: OpenTable,
  header: Row,
  layout: RecordLayout<Field>,
  usage: Usage,
): TableRecord<Field>[] {
  const unitsRow = unitsRowUnder(table, header);
  const headings = headingsOf(header);
  const refuse = (reason: string, line: number, heading?: string): never => {
    throw new InputError(reason, placeIn(table, line, heading));
  };
  const known = headings.flatMap((heading, at) => {
    const meaning = meaningOf(layout, heading);
    const below = cellText(unitsRow?.cells[at])
      .toLowerCase()
      .replace(/[\s()[\]]|^-+$/g, '');
    return meaning ? [{ ...meaning, unit: meaning.unit ?? (below || undefined), heading, at }] : [];
  });
  const columns: Columns<Field> = new Map();
  for (const [field, rivals] of Map.groupBy(known, (column) => column.field)) {
    const [{ at, heading, unit, rank }, second] = rivals.sort((first, other) => first.rank - other.rank);
    if (second?.rank === rank)
      refuse(`${quote(heading)} and ${quote(second.heading)} mean the same; keep one of them`, header.line);
    const factors = layout.units?.[field];
    const scale = unit === undefined ? 1 : factors ? factors[unit] : OTHER_UNITS.test(unit) ? undefined : 1;
    if (typeof scale === 'number') columns.set(field, { at, heading, unit, scale });
    else refuse(`this column cannot be given in ${unit}`, header.line, heading);
  }
  const read = new Set([...columns.values()].map(({ at }) => at));
  const records: TableRecord<Field>[] = [];
  for (const row of table.rows) {
    const { line, cells } = row;
    if (line <= (unitsRow ?? header).line || /^(?:#(?:\s|#|$)|```)/.test(cellText(cells[0]))) continue;
    if (headingsOf(row).every((text, at) => text === (headings[at] ?? ''))) continue;
    if (table.sheet === undefined && !cells.slice(headings.length).every(isBlank))
      refuse(`this row has ${cells.length} cells, but the header has ${headings.length}`, line);
    cells.forEach((cell, at) => {
      // The first column of a data frame numbers its rows, and has no heading.
      if (!read.has(at) && !isBlank(cell) && (at > 0 || headings[0] !== ''))
        usage.meet('column', headings[at] || at + 1);
    });
    if (cells.some((cell, at) => read.has(at) && !isBlank(cell)))
      records.push(new TableRecord(table, columns, row));
  }
  return records;
}
