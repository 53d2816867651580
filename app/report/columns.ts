// A table's columns, stated once for the window, the command line and the reports.
import {
  ABSENT,
  type Figure,
  formatAmount,
  formatCount,
  formatFixed,
  formatNumber,
  formatResidue,
  formatScientific,
  isKnown,
} from './format.ts';
import type { Term } from './glossary.ts';

export type Cell = string | number | null;

export interface Column<Row> {
  key: string;
  title: string;
  /** The title and the value in a CSV file, where scripts rely on older ones. */
  fileTitle?: string;
  fileValue?(row: Row): Cell;
  unit?: string;
  /** The unit of `value` in a column whose `text` states its own. */
  fileUnit?: string;
  /** What the column means, for a tooltip. */
  help?: string;
  /** Numbers are set flush right. */
  numeric: boolean;
  /** How a spreadsheet should show the values. */
  sheetFormat?: string;
  /** For sorting and for files: unrounded, in `unit`. */
  value(row: Row): Cell;
  /** For a workbook, where `value` is in another unit than the screen's. */
  sheetValue?(row: Row): Cell;
  /** For reading: rounded, without `unit`. */
  text(row: Row): string;
}

export interface NumberStyle {
  format(value: Figure): string;
  sheetFormat?: string;
}

const fixed = (decimals: number): NumberStyle => ({
  format: (value) => formatFixed(value, decimals),
  sheetFormat: `#,##0.${'0'.repeat(decimals)}`,
});

export const NUMBER_STYLES = {
  id: { format: (value) => (isKnown(value) ? String(value) : ABSENT), sheetFormat: '0' },
  count: { format: formatCount, sheetFormat: '#,##0' },
  amount: { format: formatAmount, sheetFormat: '#,##0.0##' },
  scientific: { format: formatScientific, sheetFormat: '0.00E+00' },
  significant: { format: formatNumber, sheetFormat: '[=0]0;[<0.001]0.0E+00;#,##0.000' },
  residue: { format: formatResidue, sheetFormat: '#,##0.000' },
  precise: { format: (value) => formatNumber(value, 6) },
  voltage: fixed(4),
  hundredths: fixed(2),
  tenths: fixed(1),
} satisfies Record<string, NumberStyle>;

export type Heading = Pick<Column<unknown>, 'key' | 'title' | 'fileTitle' | 'unit' | 'help'>;

export function textColumn<Row>(
  heading: Heading,
  read: (row: Row) => string | null | undefined,
): Column<Row> {
  return {
    ...heading,
    numeric: false,
    value: (row) => read(row) ?? null,
    text: (row) => read(row) ?? ABSENT,
  };
}

export function numberColumn<Row>(
  heading: Heading,
  style: NumberStyle,
  read: (row: Row) => Figure,
): Column<Row> {
  return {
    ...heading,
    numeric: true,
    sheetFormat: style.sheetFormat,
    value(row) {
      const value = read(row);
      return isKnown(value) ? value : null;
    },
    text: (row) => style.format(read(row)),
  };
}

export function termHeading(key: string, { label, text }: Term, unit?: string): Heading {
  return { key, title: label, help: text, unit };
}

export function millisecondColumn<Row>(heading: Heading, seconds: (row: Row) => number | null): Column<Row> {
  return numberColumn(
    { ...heading, unit: 'ms' },
    NUMBER_STYLES.significant,
    (row) => 1000 * (seconds(row) ?? NaN),
  );
}

export function headingText({ title, unit }: Heading): string {
  return unit ? `${title} (${unit})` : title;
}

export function fileHeadingText<Row>(column: Column<Row>): string {
  return headingText({
    ...column,
    title: column.fileTitle ?? column.title,
    unit: column.fileUnit ?? column.unit,
  });
}

/** The same column, for rows that hold its kind of row. */
export function columnOfPart<Row, Part>(column: Column<Part>, partOf: (row: Row) => Part): Column<Row> {
  const { value, text, fileValue, sheetValue } = column;
  return {
    ...column,
    value: (row) => value(partOf(row)),
    text: (row) => text(partOf(row)),
    fileValue: fileValue && ((row) => fileValue(partOf(row))),
    sheetValue: sheetValue && ((row) => sheetValue(partOf(row))),
  };
}

export function withoutEmptyColumns<Row>(columns: Column<Row>[], rows: readonly Row[]): Column<Row>[] {
  return columns.filter((column) => rows.some((row) => column.value(row) !== null));
}
