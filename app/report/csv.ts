import { csvBytes } from '../formats/tables/write-csv.ts';
import { type Column, fileHeadingText } from './columns.ts';

/** Unrounded values under headings with units. No text is taken for a formula by a spreadsheet. */
export function tableCsv<Row>(columns: Column<Row>[], rows: readonly Row[]): Uint8Array {
  return csvBytes([
    columns.map(fileHeadingText),
    ...rows.map((row) => columns.map((column) => (column.fileValue ?? column.value)(row))),
  ]);
}
