import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../base/errors.ts';
import { encodeText } from '../bytes/text.ts';
import { expansionLimit, tooLarge } from '../limits.ts';
import { decimalMarkOf } from './numbers.ts';
import { type Cell, isBlank, type Table } from './table.ts';

/** A sheet is read as a full rectangle, so one far-off cell could fill the memory. */
const MOST_CELLS = 30_000_000;
const SNIFFED_ROWS = 40;

export async function readXlsx(bytes: Uint8Array, file: string): Promise<Table[]> {
  const { default: readWorkbook } = await import('read-excel-file/universal');
  try {
    const sheets = await readWorkbook(withinLimits(bytes, file), { trim: false });
    return sheets.map(({ sheet, data }) => {
      const rows = data
        .map((cells, index) => ({ line: index + 1, cells: cells.map(toCell) }))
        .filter((row) => !row.cells.every(isBlank));
      const decimalMark = decimalMarkOf(rows.slice(0, SNIFFED_ROWS).flatMap((row) => row.cells));
      return { file, sheet, decimalMark, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('the workbook is damaged or cut short', { file });
  }
}

function toCell(value: unknown): Cell {
  // A time is stored as a fraction of a day, so a whole hour may come back a millisecond short.
  if (value instanceof Date)
    return new Date(Math.round(value.getTime() / 1000) * 1000)
      .toISOString()
      .replace('.000Z', '')
      .replace('T00:00:00', '')
      .replace('T', ' ');
  return typeof value === 'number' && Number.isFinite(value) ? value : String(value ?? '');
}

/** The workbook's XML, expanded here under our limits and packed again without compression. */
function withinLimits(bytes: Uint8Array, file: string): ArrayBuffer {
  const limit = expansionLimit(bytes.length);
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      size += originalSize;
      if (size > limit) throw tooLarge('the decompressed workbook', limit, file);
      return true;
    },
  });
  if (!('xl/workbook.xml' in parts))
    throw new InputError('this zip archive is not an xlsx workbook; unpack it, or save it as xlsx or CSV', {
      file,
    });
  let cells = 0;
  for (const [name, part] of Object.entries(parts).filter(([name]) => name.includes('worksheets/'))) {
    const xml = new TextDecoder().decode(part);
    cells += cellsSpanned(xml);
    // A cell with an error, such as #DIV/0!, would be read as empty. As text it gets a message.
    if (xml.includes(' t="e"')) parts[name] = encodeText(xml.replaceAll(' t="e"', ' t="str"'));
  }
  if (cells > MOST_CELLS)
    throw new InputError(`the sheets span more than the limit of ${MOST_CELLS} cells; save them as CSV`, {
      file,
    });
  return zipSync(parts, { level: 0 }).slice().buffer;
}

function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}
