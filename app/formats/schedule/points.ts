// Reads a table of restored hours, and verifies each against the case that it is used with.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { type CasePoint, storedPoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import { PointVerifier } from '../../grid/verify-point.ts';
import { quote } from '../bytes/text.ts';
import { cellNumber } from '../tables/numbers.ts';
import { readCsv } from '../tables/read-csv.ts';
import { type Cell, cellText, detached, isBlank, placeIn, type Row, type Table } from '../tables/table.ts';
import { Usage } from '../tables/usage.ts';
import { FINDING_KEYS, FINDINGS, type Findings } from './hour-findings.ts';
import { PROJECTS_COLUMN } from './hour-projects.ts';
import { type Block, blocksOf } from './point-columns.ts';

export interface PointRow {
  scenario: string;
  status: string;
  point?: CasePoint;
  /** By generator row. A table of version 1 has neither this nor the findings, and no generator's range. */
  scheduledMw?: Float64Array;
  found?: Findings;
}

/** Quantities without which a row is no operating point. The rest are the case's own where they are absent. */
const NEEDED = ['vm', 'va', 'pd', 'qd', 'pg', 'qg', 'on'];

/** A row at a time. Rows that `wanted` turns down are passed over unparsed. */
export function* readPoints(
  grid: Case,
  chunks: Iterable<Uint8Array>,
  file: string,
  wanted: (scenario: string, index: number) => boolean = () => true,
  warn?: (sentence: string) => void,
): Generator<PointRow> {
  const table = readCsv(chunks, file);
  const lines = new Map<string, number>();
  let reader: RowReader | undefined;
  for (const row of table.rows) {
    if (!reader) {
      reader = new RowReader(grid, table, row);
      if (reader.unread) warn?.(`${file}: ${reader.unread}.`);
      continue;
    }
    const scenario = detached(cellText(row.cells[0]));
    if (lines.has(scenario))
      throw new InputError(
        `the hour ${quote(scenario)} is also on line ${lines.get(scenario)}, and would count twice; were two tables joined?`,
        placeIn(table, row.line),
      );
    lines.set(scenario, row.line);
    if (wanted(scenario, lines.size - 1)) yield reader.read(row);
  }
  if (lines.size === 0) throw new InputError('the table has no rows', { file });
}

class RowReader {
  /** Names the columns that were added to the table. */
  readonly unread?: string;
  private readonly grid: Case;
  private readonly table: Table;
  private readonly headings: string[];
  private readonly positions: Map<string, number>;
  /** Each block that the table has a column of, with the position of each of its columns or -1. */
  private readonly blocks: { block: Block; places: number[] }[];
  private readonly scheduled: number[];
  private verifier?: PointVerifier;
  private row: Row;

  constructor(grid: Case, table: Table, header: Row) {
    [this.grid, this.table, this.row] = [grid, table, header];
    this.headings = header.cells.map((cell) => cellText(cell).toLowerCase());
    this.positions = new Map(this.headings.map((heading, at) => [heading, at]));
    const blocks = blocksOf(grid, 'all');
    this.checkHeadings(blocks);
    const placeOf = (name: string): number => this.positions.get(name) ?? -1;
    this.blocks = blocks
      .map((block) => ({ block, places: block.names.map(placeOf) }))
      .filter(({ places }) => places.some((at) => at >= 0));
    this.scheduled = grid.generators.map((_, row) => placeOf(`scheduled_${row + 1}`));
    const others = [PROJECTS_COLUMN, ...FINDING_KEYS.map((key) => FINDINGS[key][0])].map(placeOf);
    const used = new Set([
      0,
      1,
      ...this.blocks.flatMap(({ places }) => places),
      ...this.scheduled,
      ...others,
    ]);
    const usage = new Usage();
    header.cells.forEach((cell, at) => used.has(at) || isBlank(cell) || usage.meet('column', cellText(cell)));
    this.unread = usage.unread;
  }

  read(row: Row): PointRow {
    const { cells } = (this.row = row);
    const { length } = this.headings;
    const hasPoint = this.blocks.some(({ places }) => places.some((at) => !isBlank(cells[at])));
    // A spreadsheet may drop the empty lists at the end of a row.
    if (hasPoint && cells.length < (this.positions.get(FINDINGS.started[0]) ?? length))
      this.refuse(`the row has ${cells.length} cells of ${length}; was the file cut short?`);
    const hour: PointRow = { scenario: cellText(cells[0]), status: cellText(cells[1]) };
    if (hasPoint) hour.point = this.verified(hour, this.point());
    if (!this.scheduled.includes(-1))
      hour.scheduledMw = Float64Array.from(this.scheduled, (at) => this.number(at));
    const found = FINDING_KEYS.flatMap((key) => {
      const [heading, kind] = FINDINGS[key];
      const at = this.positions.get(heading);
      if (at === undefined) return [];
      if (kind === 'list') return [[key, this.list(at)]];
      const value = isBlank(cells[at]) ? null : this.number(at);
      return [[key, kind === 'flag' ? value === 1 : value]];
    });
    return found.length > 0 ? { ...hour, found: Object.fromEntries(found) } : hour;
  }

  private checkHeadings(blocks: Block[]): void {
    const { headings, positions } = this;
    if (headings[0] !== 'scenario' || headings[1] !== 'status')
      this.refuse('this is not a table of restored hours, whose first columns are "scenario" and "status"');
    const known = new Set(blocks.flatMap((block) => block.names));
    const quantities = new Set(blocks.map((block) => block.quantity));
    const foreign = headings.filter((name) => !known.has(name) && quantities.has(name.replace(/_\d+$/, '')));
    if (foreign.length > 0)
      this.refuse(
        `the case has nothing for ${nameSome('column', 'columns', foreign)}; is the table from another case?`,
      );
    const lacking = blocks.flatMap(({ quantity, names }) =>
      NEEDED.includes(quantity) ? names.filter((name) => !positions.has(name)) : [],
    );
    if (lacking.length > 0)
      this.refuse(`the table lacks ${nameSome('column', 'columns', lacking)}; is it from another case?`);
  }

  private point(): CasePoint {
    const point = storedPoint(this.grid);
    for (const { block, places } of this.blocks) {
      const column = block.room(point);
      for (let row = 0; row < places.length; row++)
        if (places[row] >= 0) column[row] = this.number(places[row]);
    }
    return point;
  }

  /** The closest point of an hour that is not feasible leaves some buses out of balance, so only its flows are checked. */
  private verified({ scenario, status }: PointRow, point: CasePoint): CasePoint {
    const verifier = (this.verifier ??= new PointVerifier(this.grid));
    const hasFlows = this.positions.has('pf_1');
    const fault = status === 'feasible' ? verifier.imbalance(point) : hasFlows && verifier.wrongFlow(point);
    if (fault)
      this.refuse(
        `the hour ${quote(scenario)} does not solve the case ${this.grid.name}: ${fault}. It was restored on another version of the case, or edited since; give that case, or restore the hours again`,
      );
    return point;
  }

  private number(at: number): number {
    const cell: Cell = this.row.cells[at] ?? '';
    const value = cellNumber(cell, this.table.decimalMark);
    if (typeof value === 'number')
      return Number.isNaN(value) ? this.refuse('the value is missing', at) : value;
    const isNoLimit = /^pm(in|ax)_/.test(this.headings[at]) && /^-?Infinity$/.test(cellText(cell));
    return isNoLimit ? Number(cell) : this.refuse(`${quote(cellText(cell))} ${value}`, at);
  }

  private list(at: number): unknown[] {
    const text = cellText(this.row.cells[at]);
    try {
      const list = JSON.parse(text || '[]');
      if (Array.isArray(list)) return list;
    } catch {
      // It is refused below, like any other cell that is no list.
    }
    return this.refuse(`${quote(text)} is not a list as GridMend writes one`, at);
  }

  private refuse(reason: string, at?: number): never {
    throw new InputError(reason, placeIn(this.table, this.row.line, this.headings[at ?? -1]));
  }
}
