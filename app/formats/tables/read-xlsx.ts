// The sheets of a workbook, each read a few rows at a time so that its size is no limit.
import { InputError } from '../../base/errors.ts';
import { DamagedArchive, type ZipMember } from '../bytes/zip.ts';
import { decimalMarkOf } from './numbers.ts';
import { SHEET_LIMITS } from './sheet-limits.ts';
import { type Cell, isBlank, opened, type Row, type Table } from './table.ts';
import { openWorkbook, parseInSteps, unescaped, type Workbook, type XmlHooks } from './workbook.ts';

/** Rows are filled up with empty cells, so a few far-off ones could fill the memory. */
const MOST_EMPTY_CELLS = { atFirst: 30_000_000, forEachValue: 20 };
const SNIFFED_ROWS = 40;
const SECONDS_PER_DAY = 86_400;
/** The serial numbers of 1 January 1970, in workbooks that count from 1900 and from 1904. */
const SERIAL_OF_1970 = [25_569, 24_107];

export function readXlsx(bytes: Uint8Array, file: string): Table[] {
  try {
    const workbook = openWorkbook(bytes, file);
    return workbook.sheets.map(({ name, part }) => {
      const { head, rows } = opened({ file, decimalMark: undefined, rows: rowsOf(workbook, part) });
      const decimalMark = decimalMarkOf(head.slice(0, SNIFFED_ROWS).flatMap(({ cells }) => cells));
      return { file, sheet: name, decimalMark, rows };
    });
  } catch (error) {
    throw explained(error, file);
  }
}

const explained = (error: unknown, file: string): unknown =>
  error instanceof DamagedArchive ? new InputError('the workbook is damaged or cut short', { file }) : error;

function* rowsOf(workbook: Workbook, part: ZipMember): Generator<Row> {
  const sheet = new SheetReader(workbook);
  const steps = parseInSteps(part, workbook.file, sheet);
  try {
    while (!steps.next().done) yield* sheet.rows.splice(0);
  } catch (error) {
    throw explained(error, workbook.file);
  }
}

/** `A` is 0. */
function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++)
    number = 26 * number + (reference.charCodeAt(at) & 31);
  if (number < 1 || number > SHEET_LIMITS.columns) throw new DamagedArchive();
  return number - 1;
}

/** A row or cell without a reference follows the one before it. Each row is as wide as the widest so far. */
class SheetReader implements XmlHooks {
  /** Finished, and not yet taken. */
  readonly rows: Row[] = [];
  readonly #workbook: Workbook;
  #row: Row = { line: 0, cells: [] };
  #attributes: Record<string, string | undefined> = {};
  #column = -1;
  #text = '';
  #isValue = false;
  #isPhonetic = false;
  #width = 0;
  #emptyCellsLeft = MOST_EMPTY_CELLS.atFirst;

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  open(tag: string, attributes: () => Record<string, string | undefined>): void {
    this.#isValue = tag === 'v' || (tag === 't' && !this.#isPhonetic);
    if (tag === 'c') {
      const { r: reference } = (this.#attributes = attributes());
      this.#column = reference ? columnOf(reference) : this.#column + 1;
      this.#text = '';
    } else if (tag === 'row') {
      this.#row = { line: Number(attributes().r) || this.#row.line + 1, cells: [] };
      this.#column = -1;
    } else if (tag === 'rPh') this.#isPhonetic = true;
  }

  text(text: string): void {
    if (this.#isValue) this.#text += text;
  }

  close(tag: string): void {
    this.#isValue = false;
    if (tag === 'c' && this.#text !== '') {
      this.#fillUpTo(this.#column);
      this.#row.cells[this.#column] = this.#value();
      this.#emptyCellsLeft += MOST_EMPTY_CELLS.forEachValue;
    } else if (tag === 'row' && !this.#row.cells.every(isBlank)) {
      this.#fillUpTo((this.#width = Math.max(this.#width, this.#row.cells.length)));
      this.rows.push(this.#row);
    } else if (tag === 'rPh') this.#isPhonetic = false;
  }

  #fillUpTo(length: number): void {
    const { cells } = this.#row;
    for (; cells.length < length; this.#emptyCellsLeft--) cells.push('');
    if (this.#emptyCellsLeft < 0)
      throw new InputError(
        `a sheet spans more than the limit of ${MOST_EMPTY_CELLS.atFirst} empty cells; save it as CSV`,
        { file: this.#workbook.file },
      );
  }

  /** An error, such as #DIV/0!, stays text, so that it gets a message. */
  #value(): Cell {
    const { strings, isDateStyle, countsFrom1904 } = this.#workbook;
    const [text, { t: type = 'n', s: style }] = [this.#text, this.#attributes];
    if (type === 'n') {
      const value = Number(text);
      if (!Number.isFinite(value)) return text;
      if (style === undefined || !isDateStyle[Number(style)]) return value;
      return dateText((value - SERIAL_OF_1970[Number(countsFrom1904)]) * SECONDS_PER_DAY) ?? value;
    }
    if (type === 's') {
      if (strings[Number(text)] === undefined) throw new DamagedArchive();
      return strings[Number(text)];
    }
    if (type === 'b') return String(text === '1' || text === 'true');
    return unescaped(text);
  }
}

/** From seconds since 1970. A time is stored as a fraction of a day, so a whole hour may be a millisecond short. */
function dateText(seconds: number): string | undefined {
  const date = new Date(Math.round(seconds) * 1000);
  if (Number.isNaN(date.getTime())) return undefined;
  return date.toISOString().replace('.000Z', '').replace('T00:00:00', '').replace('T', ' ');
}
