// The report's charts, reduced to what a spreadsheet's own charts can show, and their figures laid out as cells.
import type { Cell } from '../../app/report/columns.ts';
import type { Chart } from '../../app/report/documents/model.ts';

/** The parts of a chart option that app/report/charts fills in and that are read here. */
interface DrawnOption {
  xAxis?: PlotAxis;
  yAxis?: PlotAxis;
  series?: DrawnSeries[];
}

interface DrawnSeries {
  type: string;
  name?: string;
  symbol?: string;
  itemStyle: { color: string; borderColor?: string };
  data: (number | null | number[] | { value: number | null })[];
}

export interface PlotAxis {
  type: 'category' | 'value' | 'log';
  name: string;
  /** A category axis's labels. */
  data?: string[];
  min?: number;
  max?: number;
}

export interface PlotSeries {
  name: string;
  colour: string;
  /** A line has no symbol. */
  symbol?: string;

  x: Cell[];
  y: Cell[];
  /** The row of `x` on the data sheet, from 1; `y` is in the next. Each has its name in the first column. */
  row: number;
}

export interface Plot {
  title: string;
  /** As the spreadsheet names them: `line` is over categories, `scatter` over numbers. */
  kind: 'bar' | 'line' | 'scatter';
  xAxis: PlotAxis;
  yAxis: PlotAxis;
  series: PlotSeries[];
  cells: Cell[][];
}

/** Heat maps and empty charts are left out. */
export function plotsOf(charts: Chart[]): Plot[] {
  let firstRow = 1;
  return charts.flatMap(({ title, option }): Plot[] => {
    const { xAxis, yAxis, series = [] } = option as DrawnOption;
    if (!xAxis || !yAxis || series.some(({ type }) => type === 'heatmap')) return [];
    // A spreadsheet has no chart with rows of dots, so those become groups of columns.
    const kind = yAxis.type === 'category' ? 'bar' : xAxis.type === 'category' ? 'line' : 'scatter';
    const [across, up] = kind === 'bar' ? [yAxis, xAxis] : [xAxis, yAxis];
    const plotted = series.map((drawn, index) => plotSeries(drawn, across, up, firstRow + 1 + 2 * index));
    const rows = plotted.flatMap(({ name, x, y }) => [
      [across.name || null, ...x],
      [name, ...y],
    ]);
    const cells = [[`${title}: ${up.name}`], ...rows, []];
    firstRow += cells.length;
    return [{ title, kind, xAxis: across, yAxis: up, series: plotted, cells }];
  });
}

function plotSeries(
  { type, name = '', symbol, itemStyle, data }: DrawnSeries,
  across: PlotAxis,
  up: PlotAxis,
  row: number,
): PlotSeries {
  const values = data.map((datum) => {
    if (Array.isArray(datum)) return datum[1];
    return typeof datum === 'number' ? datum : (datum?.value ?? null);
  });
  return {
    name: name || up.name,
    colour: itemStyle.borderColor ?? itemStyle.color,
    // Not every spreadsheet can leave a marker hollow, and a filled one would hide what lies under it.
    symbol: type === 'line' ? undefined : itemStyle.color === 'transparent' ? 'plus' : (symbol ?? 'circle'),

    x: across.data ?? data.map((datum) => (Array.isArray(datum) ? datum[0] : null)),
    y: values,
    row,
  };
}
