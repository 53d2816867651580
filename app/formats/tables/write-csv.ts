import { encodeText } from '../bytes/text.ts';
import { joinBytes } from '../bytes/unpack.ts';

/** Null, like NaN, is an empty cell. */
export type OutputCell = string | number | null;

/** What a spreadsheet would evaluate. Apostrophes in front count too, so that the guard can be undone. */
const FORMULA = /^\s*'*[=+\-@]/;

/** Numbers keep every digit. Text that looks like a formula gets the apostrophe that keeps it text. */
export function csvCell(cell: OutputCell): string {
  if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : String(cell);
  const text = FORMULA.test(cell) && !/^-\d+$/.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (row: OutputCell[]): string => `${row.map(csvCell).join(',')}\n`;

export const csvText = (rows: OutputCell[][]): string => rows.map(csvLine).join('');

/** With a byte-order mark only if there is text that Excel would misread without one. */
export function csvBytes(rows: Iterable<OutputCell[]>): Uint8Array {
  const lines = Array.from(rows, (row) => encodeText(csvLine(row)));
  const isAscii = lines.every((line) => line.every((byte) => byte < 128));
  return joinBytes(isAscii ? lines : [encodeText('\ufeff'), ...lines]);
}
