// Restored hours as a wide table: one row for each, and a column `quantity_element` for each value.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { type CasePoint, storedPoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber } from '../tables/numbers.ts';
import { readCsv } from '../tables/read-csv.ts';
import { cellText, detached, isBlank, placeIn, type Row, type Table } from '../tables/table.ts';
import { csvCell, csvLine } from '../tables/write-csv.ts';

/** Rows of the case that differ from it in some hour, and so need a column. */
export interface MovedElements {
  /** Bus rows. */
  shunts?: readonly number[];
  /** Branch rows. */
  taps?: readonly number[];
  /** Rows of branches that open or close. */
  switched?: readonly number[];
}

export interface PointsCsv {
  header: string;
  /** A whole line. Without a point, its values are empty. */
  row(scenario: string, status: string, point?: CasePoint): string;
}

export interface PointRow {
  scenario: string;
  status: string;
  point?: CasePoint;
}

/** The columns of one quantity. */
interface Block {
  quantity: string;
  rows: readonly number[];
  names: string[];
  values(point: CasePoint): Float64Array | Uint8Array;
}

/**
 * Twelve decimals of a voltage keep the balance to 1e-6 p.u. across a reactance of 1e-6 p.u.
 * Powers have six, and settings keep every digit, so that one that stayed is read as the case's own.
 */
const DECIMALS: Record<string, number> = { vm: 12, va: 12, tap: Infinity, bs: Infinity };
const MILLION = 1e6;
const LONGEST_CELL = 26;
const [COMMA, MINUS, POINT, ZERO] = [...',-.0'].map((character) => character.charCodeAt(0));

function blocksOf(grid: Case, { shunts = [], taps = [], switched = [] }: MovedElements): Block[] {
  const blocks = <Part extends keyof CasePoint>(
    part: Part,
    quantities: (keyof CasePoint[Part] & string)[],
    rows: readonly number[] = [...grid[part].keys()],
  ): Block[] =>
    quantities.map((quantity) => ({
      quantity,
      rows,
      names: rows.map((row) => `${quantity}_${part === 'buses' ? grid.buses[row].id : row + 1}`),
      values: (point) => point[part][quantity] as Float64Array | Uint8Array,
    }));
  return [
    ...blocks('buses', ['vm', 'va', 'pd', 'qd']),
    ...blocks('generators', ['pg', 'qg', 'on']),
    ...blocks('branches', ['pf', 'qf', 'pt', 'qt']),
    ...blocks('buses', ['bs'], shunts),
    ...blocks('branches', ['tap'], taps),
    ...blocks('branches', ['closed'], switched),
  ];
}

export function pointsCsv(grid: Case, moved: MovedElements = {}): PointsCsv {
  const blocks = blocksOf(grid, moved);
  const names = blocks.flatMap((block) => block.names);
  const line = new Uint8Array(LONGEST_CELL * names.length);
  const decoder = new TextDecoder();
  const cells = (point: CasePoint): string => {
    let end = 0;
    for (const { quantity, rows, values } of blocks) {
      const [column, decimals] = [values(point), DECIMALS[quantity] ?? 6];
      for (const row of rows) {
        line[end++] = COMMA;
        end = putNumber(line, end, column[row], decimals);
      }
    }
    return decoder.decode(line.subarray(0, end));
  };
  return {
    header: csvLine(['scenario', 'status', ...names]),
    row: (scenario, status, point) =>
      `${csvCell(scenario)},${csvCell(status)}${point ? cells(point) : ','.repeat(names.length)}\n`,
  };
}

/** Several times faster than `String`, which matters at ten million cells a year. Returns the new end. */
function putNumber(line: Uint8Array, start: number, value: number, decimals: number): number {
  let end = start;
  const size = Math.abs(value);
  if (decimals === Infinity || !(size < 1e9)) {
    for (const character of csvCell(value)) line[end++] = character.charCodeAt(0);
    return end;
  }
  const scale = decimals === 6 ? MILLION : MILLION * MILLION;
  let whole = Math.floor(size);
  let fraction = Math.round((size - whole) * scale);
  if (fraction === scale) [whole, fraction] = [whole + 1, 0];
  if (value < 0 && whole + fraction > 0) line[end++] = MINUS;
  let width = 1;
  for (let bound = 10; whole >= bound; bound *= 10) width++;
  end = putDigits(line, end, whole, width);
  if (fraction === 0) return end;
  line[end++] = POINT;
  const upper = Math.floor(fraction / MILLION);
  if (decimals > 6) end = putDigits(line, end, upper, 6);
  end = putDigits(line, end, fraction - upper * MILLION, 6);
  while (line[end - 1] === ZERO) end--;
  return end;
}

function putDigits(line: Uint8Array, start: number, whole: number, width: number): number {
  for (let at = start + width - 1, rest = whole | 0; at >= start; at--) {
    const next = (rest / 10) | 0;
    line[at] = ZERO + rest - 10 * next;
    rest = next;
  }
  return start + width;
}

/** Quantities without which a row is no operating point. The rest are the case's own where they are absent. */
const NEEDED = ['vm', 'va', 'pd', 'qd', 'pg', 'qg', 'on'];

/** Reads what `pointsCsv` wrote, a row at a time. Rows that `wanted` turns down are passed over unparsed. */
export function* readPoints(
  grid: Case,
  chunks: Iterable<Uint8Array>,
  file: string,
  wanted: (scenario: string, index: number) => boolean = () => true,
): Generator<PointRow> {
  const table = readCsv(chunks, file);
  let read: ((row: Row) => PointRow) | undefined;
  let index = 0;
  for (const row of table.rows) {
    if (!read) read = rowReader(grid, table, row);
    else if (wanted(detached(cellText(row.cells[0])), index++)) yield read(row);
  }
  if (index === 0) throw new InputError('the table has no rows', { file });
}

function rowReader(grid: Case, table: Table, header: Row): (row: Row) => PointRow {
  const headings = header.cells.map((cell) => cellText(cell).toLowerCase());
  const refuse = (reason: string, line = header.line, column?: string): never => {
    throw new InputError(reason, placeIn(table, line, column));
  };
  if (headings[0] !== 'scenario' || headings[1] !== 'status')
    refuse('this is not a table of restored hours, whose first columns are "scenario" and "status"');
  const positions = new Map(headings.map((heading, at) => [heading, at]));
  const branchRows = [...grid.branches.keys()];
  const blocks = blocksOf(grid, { shunts: [...grid.buses.keys()], taps: branchRows, switched: branchRows });
  const known = new Set(blocks.flatMap((block) => block.names));
  const quantities = new Set(blocks.map((block) => block.quantity));
  const foreign = headings.filter((name) => !known.has(name) && quantities.has(name.replace(/_\d+$/, '')));
  if (foreign.length > 0)
    refuse(
      `the case has nothing for ${nameSome('column', 'columns', foreign)}; is the table from another case?`,
    );
  const lacking = blocks.flatMap(({ quantity, names }) =>
    NEEDED.includes(quantity) ? names.filter((name) => !positions.has(name)) : [],
  );
  if (lacking.length > 0)
    refuse(`the table lacks ${nameSome('column', 'columns', lacking)}; is it from another case?`);
  const places = blocks.map(({ names }) => names.map((name) => positions.get(name) ?? -1));

  return ({ line, cells }) => {
    if (cells.length < headings.length && !cells.slice(2).every(isBlank))
      refuse(`the row has ${cells.length} cells of ${headings.length}; was the file cut short?`, line);
    const labels = { scenario: cellText(cells[0]), status: cellText(cells[1]) };
    if (cells.every((cell, at) => at < 2 || isBlank(cell))) return labels;
    const point = storedPoint(grid);
    blocks.forEach((block, index) => {
      const column = block.values(point);
      places[index].forEach((at, row) => {
        if (at < 0) return;
        const value = cellNumber(cells[at], table.decimalMark);
        if (typeof value === 'string') refuse(`${quote(cellText(cells[at]))} ${value}`, line, headings[at]);
        else if (Number.isNaN(value)) refuse('the value is missing', line, headings[at]);
        else column[row] = value;
      });
    });
    return { ...labels, point };
  };
}
