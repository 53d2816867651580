// A report, free of any file format. All its text is plain text; each renderer escapes it in its own way.
import type { ChartOption } from '../charts/frame.ts';
import { type Cell, type Column, headingText, withoutEmptyColumns } from '../columns.ts';
import { formatCount } from '../format.ts';
import type { HourMap } from '../map-svg.ts';
import { CHART_THEMES, type ChartTheme } from '../theme.ts';
import type { Verdict } from '../verdict.ts';

/** Fonts that every reader has, and whose widths ECharts knows without a browser. */
export const REPORT_THEME: ChartTheme = { ...CHART_THEMES.light, fontFamily: 'Arial, Helvetica, sans-serif' };

export const TONE_COLOURS: Record<Verdict['tone'], { ink: string; ground: string }> = {
  good: { ink: '#00694d', ground: '#e3f5ee' },
  warning: { ink: '#855200', ground: '#fdf3dc' },
  bad: { ink: '#b23c00', ground: '#fdece3' },
};

/** Behind table headings, key figures and highlighted rows. */
export const SHADE = '#eef2f7';

export interface Fact {
  label: string;
  text: string;
  /** The number behind the text, for spreadsheets. */
  figure?: { value: number; unit?: string; sheetFormat?: string };
}

export interface Chart {
  title: string;
  caption: string;
  option: ChartOption;
  /** The opening chart, which fills the first page. */
  tall?: boolean;
  /** In CSS pixels, for a chart that grows with its rows. */
  height?: number;
}

export interface TableColumn {
  heading: string;
  fileHeading: string;
  numeric: boolean;
  sheetFormat?: string;
}

export interface PrintedRow {
  texts: string[];
  highlighted: boolean;
  startsGroup: boolean;
}

export interface Table {
  /** Ours, never the user's: it also names the table's sheet. An extract of another table has none, and no sheet. */
  name: string | null;
  columns: TableColumn[];
  /** Every row, unrounded, for spreadsheets. */
  values: Cell[][];
  /** The first rows, for pages. */
  printed: PrintedRow[];
  notes: string[];
}

export type Block =
  | { kind: 'paragraph'; text: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'facts'; facts: Fact[]; longLabels?: boolean }
  | { kind: 'table'; table: Table }
  /** One across the page, or two side by side. */
  | { kind: 'charts'; charts: Chart[] }
  | { kind: 'map'; map: HourMap }
  /** Side by side, each under a small heading. */
  | { kind: 'columns'; columns: Section[] };

export interface Section {
  title: string;
  blocks: Block[];
  startsPage?: boolean;
}

export interface Report {
  title: string;
  subtitle: string;
  /** For the foot of each page. */
  imprint: string;
  createdAt: string;
  verdict: Verdict;
  keyFigures: Fact[];
  sections: Section[];
  /** Tables too long for pages, which only a spreadsheet holds. */
  appendix: Table[];
}

interface TableOptions<Row> {
  mostPrinted?: number;
  notes?: string[];
  highlight?: Row;
  groupBy?: (row: Row) => string;
}

export function tabulate<Row>(
  name: string | null,
  allColumns: Column<Row>[],
  rows: readonly Row[],
  { mostPrinted, notes = [], highlight, groupBy }: TableOptions<Row> = {},
): Table {
  const columns = withoutEmptyColumns(allColumns, rows);
  return {
    name,
    columns: columns.map((column) => ({
      heading: headingText(column),
      fileHeading: headingText({
        ...column,
        unit: column.sheetValue ? column.unit : (column.fileUnit ?? column.unit),
      }),
      numeric: column.numeric,
      sheetFormat: column.sheetFormat,
    })),
    values: rows.map((row) => columns.map((column) => (column.sheetValue ?? column.value)(row))),
    printed: rows.slice(0, mostPrinted).map((row, index) => ({
      texts: columns.map((column) => column.text(row)),
      highlighted: row === highlight,
      startsGroup: index > 0 && groupBy?.(row) !== groupBy?.(rows[index - 1]),
    })),
    notes,
  };
}

/** A table's notes as a page shows them, with a word on the rows that it leaves out. */
export function printedNotes({ values, printed, notes }: Table): string[] {
  if (printed.length === values.length) return notes;
  const shown = `The first ${formatCount(printed.length)} of ${formatCount(values.length)} rows are shown`;
  return [...notes, `${shown}; the xlsx report has them all.`];
}

export const paragraph = (text: string): Block => ({ kind: 'paragraph', text });
export const chartRow = (...charts: Chart[]): Block => ({ kind: 'charts', charts });
export const listBlock = (items: string[]): Block => ({ kind: 'list', items });
export const sideBySide = (...columns: Section[]): Block => ({ kind: 'columns', columns });
export const tableBlock = (table: Table): Block => ({ kind: 'table', table });

/** The blocks of the sections, and of the columns among them. */
export function allBlocks(sections: Section[]): Block[] {
  return sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === 'columns' ? allBlocks(block.columns) : [block])),
  );
}
