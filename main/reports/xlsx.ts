import writeXlsxFile, { type CellObject, type Row, type Sheet } from 'write-excel-file/universal';
import { SHEET_LIMITS, withinCell, withinSheets } from '../../app/formats/tables/sheet-limits.ts';
import type { Cell } from '../../app/report/columns.ts';
import {
  allBlocks,
  type Block,
  type Fact,
  type Report,
  type Section,
  SHADE,
  type Table,
  TONE_COLOURS,
} from '../../app/report/documents/model.ts';
import type { HourMap } from '../../app/report/map-svg.ts';
import { CHART_DATA_SHEET, CHART_SHEET, chartFeature } from './xlsx-charts.ts';
import { plotsOf } from './xlsx-plots.ts';

// Widths are in characters, heights in points.
const SUMMARY_WIDTHS = [30, 16, 90];
const NARROWEST = 14;
const WIDEST = 90;
const LINE_HEIGHT = 15;
const FONT_SIZE = 11;
/** Wrapped lines are never quite full. */
const LINE_FILL = 0.85;

const HEADING: CellObject = {
  fontWeight: 'bold',
  backgroundColor: SHADE,
  wrap: true,
  alignVertical: 'bottom',
};

/** Text is typed as text, so that a name such as `=1+1` is never taken for a formula. */
function cell(value: Cell, style: CellObject = {}): CellObject | null {
  if (value === null || Number.isNaN(value)) return null;
  return typeof value === 'number' && Number.isFinite(value)
    ? { ...style, type: Number, value }
    : { ...style, type: String, value: withinCell(String(value)), format: undefined };
}

export async function renderXlsx(report: Report): Promise<Uint8Array> {
  const blocks = allBlocks(report.sections);
  const map = blocks.find((block) => block.kind === 'map')?.map;
  const tables = blocks.flatMap((block) => (block.kind === 'table' ? [block.table] : []));
  const plots = plotsOf(blocks.flatMap((block) => (block.kind === 'charts' ? block.charts : [])));
  const chartSheets: Sheet<Blob>[] = [
    {
      sheet: CHART_SHEET,
      showGridLines: false,
      data: [[cell(`The figures are on the sheet "${CHART_DATA_SHEET}".`)]],
    },
    {
      sheet: CHART_DATA_SHEET,
      data: plots.flatMap(({ cells }) => cells.map((row) => row.map((value) => cell(value)))),
    },
  ];
  const sheets = [
    summarySheet(report),
    ...(map ? [mapSheet(map)] : []),
    ...[...tables, ...report.appendix].flatMap((table) =>
      table.name === null || table.values.length === 0 ? [] : [tableSheet(table.name, table)],
    ),
    ...(plots.length > 0 ? chartSheets : []),
  ];
  const options = { fontFamily: 'Calibri', fontSize: FONT_SIZE, features: [chartFeature(plots)] };
  const file = await writeXlsxFile(withinSheets(sheets), options).toBlob();
  return new Uint8Array(await file.arrayBuffer());
}

/** Text from column `first` to the last. Spreadsheets do not fit a row's height to merged cells. */
function spanning(text: string, first: number, style: CellObject = {}): Row {
  const widths = SUMMARY_WIDTHS.slice(first);
  const scale = (style.fontSize ?? FONT_SIZE) / FONT_SIZE;
  const lines = Math.ceil((scale * text.length) / LINE_FILL / widths.reduce((sum, width) => sum + width));
  const height = Math.min(SHEET_LIMITS.rowHeight, Math.max(1, lines) * scale * LINE_HEIGHT);
  const layout = { columnSpan: widths.length, wrap: true, height };
  return [cell(text, { ...style, ...layout, alignVertical: 'top' }), ...widths.slice(1).map(() => null)];
}

function factRow({ label, text, figure }: Fact): Row {
  const name = cell(label, { fontWeight: 'bold', wrap: true, alignVertical: 'top' });
  if (!figure) return [name, ...spanning(text, 1)];
  return [name, cell(figure.value, { format: figure.sheetFormat, align: 'left' }), cell(figure.unit ?? null)];
}

/** Tables and charts have sheets of their own. */
function summaryRows(block: Block): Row[] {
  if (block.kind === 'facts') return block.facts.map(factRow);
  if (block.kind === 'list') return block.items.map((item) => spanning(item, 0));
  if (block.kind === 'columns')
    return block.columns.flatMap((column) => titledRows(column, { fontWeight: 'bold' }));
  return block.kind === 'paragraph' ? [spanning(block.text, 0)] : [];
}

function titledRows({ title, blocks }: Section, style: CellObject): Row[] {
  const rows = blocks.flatMap(summaryRows);
  return rows.length > 0 ? [[], spanning(title, 0, style), ...rows] : [];
}

/** A row for each day, with the legend above. */
function mapSheet({ title, grid, colours }: HourMap): Sheet<Blob> {
  const blank = (): Row => Array<null>(grid.steps + 1).fill(null);
  const times = blank();
  for (const { step, label } of grid.stepTicks) times[step + 1] = cell(label);
  const days = grid.dayNames.map((name) => blank().with(0, cell(name)));
  grid.day.forEach((day, position) => {
    days[day][grid.step[position] + 1] = { backgroundColor: colours.colourAt(position) };
  });
  const legend = colours.legend.map(({ label, colour }): Row => [{ backgroundColor: colour }, cell(label)]);
  const head = [[cell(title, { fontWeight: 'bold' })], ...legend, times];
  const columns = times.map((_, column) => ({
    width: column === 0 ? NARROWEST : Math.min(4, 96 / grid.steps),
  }));
  return {
    sheet: 'Heat map',
    data: [...head, ...days],
    columns,
    stickyRowsCount: head.length,
    showGridLines: false,
  };
}

function summarySheet({ title, subtitle, verdict, keyFigures, sections }: Report): Sheet<Blob> {
  const { ink, ground } = TONE_COLOURS[verdict.tone];
  const data = [
    spanning(title, 0, { fontWeight: 'bold', fontSize: 16 }),
    spanning(subtitle, 0),
    [],
    spanning(verdict.headline, 0, {
      fontWeight: 'bold',
      fontSize: 13,
      textColor: ink,
      backgroundColor: ground,
    }),
    ...verdict.points.map((point) => spanning(point, 0, { backgroundColor: ground })),
    [],
    ...keyFigures.map(factRow),
    ...sections.flatMap((section) => titledRows(section, HEADING)),
  ];
  const columns = SUMMARY_WIDTHS.map((width) => ({ width }));
  return { sheet: 'Summary', data, columns, showGridLines: false, orientation: 'landscape' };
}

/** Headings in the first row and notes below a gap, so that the table sorts and filters as it is. */
function tableSheet(name: string, { columns, values, printed, notes }: Table): Sheet<Blob> {
  const headings = columns.map(({ fileHeading, numeric }) =>
    cell(fileHeading, { ...HEADING, align: numeric ? 'right' : 'left', height: 3 * LINE_HEIGHT }),
  );
  const rows = values.map((row, index) => {
    const fontWeight = printed[index]?.highlighted ? 'bold' : undefined;
    return row.map((value, column) => cell(value, { format: columns[column].sheetFormat, fontWeight }));
  });
  const widthOf = (column: number): number =>
    values.reduce(
      (widest, { [column]: value }) => Math.max(widest, typeof value === 'string' ? value.length + 2 : 0),
      NARROWEST,
    );
  return {
    sheet: name,
    data: [headings, ...rows, ...(notes.length > 0 ? [[], ...notes.map((note) => [cell(note)])] : [])],
    columns: columns.map((_, column) => ({ width: Math.min(WIDEST, widthOf(column)) })),
    stickyRowsCount: 1,
    orientation: 'landscape',
  };
}
