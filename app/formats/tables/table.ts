import type { Place } from '../../base/errors.ts';

/** A text file has only strings; a workbook has numbers too. An empty cell is `''`. */
export type Cell = string | number;

export interface Row {
  line: number;
  cells: Cell[];
}

/** The decimal mark that a table's numbers show, where they show one. */
export type DecimalMark = '.' | ',' | undefined;

/** A text file, or one sheet of a workbook. */
export interface Table {
  file: string;
  sheet?: string;
  decimalMark: DecimalMark;
  /** Can be walked once. Empty rows are left out. */
  rows: Iterable<Row>;
}

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

export function placeIn({ file, sheet }: Table, line: number, column?: Cell): Place {
  const within = [sheet && `sheet "${sheet}", row ${line}`, column !== undefined && `column "${column}"`];
  return { file, line: sheet ? undefined : line, at: within.filter(Boolean).join(', ') || undefined };
}

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

/** For text that outlives its row: a cell is a slice of a whole chunk of the file, which it would keep in memory. */
export function detached<Text extends string | undefined>(text: Text): Text {
  return structuredClone(text);
}

/** A cell as a name, without the apostrophe that keeps a spreadsheet from taking it for a formula. */
export function cellText(cell: Cell | undefined): string {
  const text = String(cell ?? '').trim();
  return text[0] === "'" ? text.replace(/^'(?='*[=+\-@])/, '') : text;
}

const HEAD_ROWS = 60;

/** A table whose first rows can be looked at before it is walked. */
export interface OpenTable extends Table {
  head: Row[];
}

export function opened(table: Table): OpenTable {
  const rest = table.rows[Symbol.iterator]();
  const head: Row[] = [];
  for (let next; head.length < HEAD_ROWS && !(next = rest.next()).done;) head.push(next.value);
  function* rows(): Generator<Row> {
    yield* head;
    for (let next = rest.next(); !next.done; next = rest.next()) yield next.value;
  }
  return { ...table, head, rows: rows() };
}
