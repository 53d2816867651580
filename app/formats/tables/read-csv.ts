import { InputError } from '../../base/errors.ts';
import { decodeChunks } from '../bytes/text.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { decimalMarkOf } from './numbers.ts';
import { isBlank, type Row, type Table } from './table.ts';

interface Line {
  number: number;
  text: string;
}

/** In order of precedence: a file with semicolons has commas too, in its numbers. */
const DELIMITERS = ['\t', ';', '|', ','];
const SPACES = ' ';
const SNIFFED_LINES = 40;
const SNIFFED_CELLS = 5000;
/** Past this, a quoted cell is taken for a quotation mark left open. */
const MOST_LINES_IN_A_CELL = 100;

/** Delimited text, read a chunk at a time so that its size is no limit. `byHeader` is for a file that starts with its header. */
export function readCsv(chunks: Iterable<Uint8Array>, file: string, { byHeader = false } = {}): Table {
  const lines = splitLines(decodeChunks(chunks, file), file);
  const head: Line[] = [];
  for (let next = lines.next(); !next.done; next = lines.next())
    if (head.push(next.value) === SNIFFED_LINES) break;
  const declared = /^"?sep=(.)"?$/i.exec(head[0]?.text ?? '')?.[1];
  if (declared) head.shift();
  const delimiter =
    declared ?? (byHeader ? headerDelimiter(head[0].text) : sniffDelimiter(head.map((line) => line.text)));
  const sample = head.flatMap((line) => splitCells(line.text, delimiter)?.slice(0, SNIFFED_CELLS) ?? []);
  const decimalMark =
    decimalMarkOf(sample) ??
    (delimiter === ';' && !sample.some((cell) => /\d\.\d/.test(cell)) ? ',' : undefined);
  return { file, decimalMark, rows: splitRows([head, lines], delimiter, file) };
}

export function* splitLines(texts: Iterable<string>, file: string): Generator<Line, void> {
  let [rest, number] = ['', 0];
  for (const text of texts) {
    rest += text;
    if (rest.length > LIMITS.rowCharacters + text.length)
      throw tooLarge(`line ${number + 1}`, LIMITS.rowCharacters, file);
    if (!/[\r\n]/.test(text)) continue;
    // A carriage return at the very end may be half of a pair.
    const lines = rest.includes('\r') ? rest.split(/\r{0,2}\n|\r(?!\r?$)/) : rest.split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield { number: ++number, text: line };
  }
  yield { number: number + 1, text: rest.replaceAll('\r', '').replaceAll('\x1a', '') };
}

/** The commonest, whatever the cells below hold. */
function headerDelimiter(header: string): string {
  const counts = DELIMITERS.map((delimiter) => header.split(delimiter).length);
  return DELIMITERS[counts.lastIndexOf(Math.max(...counts))];
}

function sniffDelimiter(lines: string[]): string {
  const bare = lines.map((line) => line.trim().replace(/"[^"]*"/g, '""'));
  const counts = DELIMITERS.map((delimiter) => bare.filter((line) => line.includes(delimiter)).length);
  const most = Math.max(...counts);
  const spaced = bare.filter((line) => /\d +[-+.]?\d/.test(line)).length;
  // Under a heading of one word, a list of names may have spaces in them.
  if (most === 0 && spaced === 0 && /^\S+$/.test(bare[0] ?? '')) return ',';
  if (most === 0 || (most === 1 && spaced > 0)) return SPACES;
  return DELIMITERS[counts.findIndex((count) => count > most / 2)];
}

function* splitRows(parts: Iterable<Line>[], delimiter: string, file: string): Generator<Row> {
  let open: Line | undefined;
  for (const lines of parts) {
    for (const next of lines) {
      const line: Line = open ? { number: open.number, text: `${open.text}\n${next.text}` } : next;
      const cells = splitCells(line.text, delimiter);
      open = cells ? undefined : line;
      if (cells && !cells.every(isBlank)) yield { line: line.number, cells };
      if (next.number - line.number > MOST_LINES_IN_A_CELL) break;
    }
  }
  if (open) throw new InputError('a quotation mark is never closed', { file, line: open.number });
}

/** Undefined while a quoted cell is still open. */
function splitCells(line: string, delimiter: string): string[] | undefined {
  // numpy writes its header as a comment, and the mark is no column.
  const text = delimiter === SPACES ? line.trim().replace(/^#\s+/, '#') : line;
  if (!text.includes('"')) return text.split(delimiter === SPACES ? /\s+/ : delimiter);
  const cells: string[] = [];
  for (let start = 0; start <= text.length;) {
    while (text[start] === ' ') start++;
    let quoted = '';
    if (text[start] === '"') {
      const close = closingQuote(text, start);
      if (close < 0) return undefined;
      quoted = text.slice(start + 1, close).replaceAll('""', '"');
      start = close + 1;
    }
    const found = text.indexOf(delimiter, start);
    const end = found < 0 ? text.length : found;
    cells.push(quoted + text.slice(start, end));
    start = end + 1;
  }
  return cells;
}

function closingQuote(text: string, opening: number): number {
  let position = text.indexOf('"', opening + 1);
  while (position >= 0 && text[position + 1] === '"') position = text.indexOf('"', position + 2);
  return position;
}
