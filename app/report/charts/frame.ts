// What all charts share. Users' text reaches ECharts only as plain names or through formatter functions:
// never in a template string or a label with `rich` styles, where braces would be read as markup.
import type { EChartsOption, SeriesOption, TooltipComponentOption } from 'echarts';
import { escapeHtml } from '../format.ts';
import type { ChartTheme } from '../theme.ts';

export type ChartOption = EChartsOption;

export const FONT_SIZE = 11;
const MARGIN = 8;
const SIDE_LEGEND_WIDTH = 172;
/** More than this many characters of legend may not fit on one line of a narrow chart. */
const TOP_LEGEND_CHARACTERS = 56;
const LEGEND_ICON_CHARACTERS = 6;

interface ChartParts extends Pick<ChartOption, 'xAxis' | 'yAxis' | 'tooltip' | 'visualMap'> {
  series: SeriesOption[];
  /** Shown in place of the chart when no series has data. */
  whenEmpty: string;
}

/** Series with a name are listed in the legend. */
export function chart(theme: ChartTheme, { whenEmpty, tooltip, ...parts }: ChartParts): ChartOption {
  const base = { animation: false, textStyle: { fontFamily: theme.fontFamily, fontSize: FONT_SIZE } };
  const series = parts.series.filter(({ data }) => Array.isArray(data) && data.some((item) => item !== null));
  if (series.length === 0) {
    const textStyle = { color: theme.muted, fontSize: FONT_SIZE + 1, fontWeight: 400 };
    return { ...base, title: { text: whenEmpty, left: 'center', top: 'middle', textStyle } };
  }

  return {
    ...base,
    ...parts,
    ...layout(theme, series),
    series,
    tooltip: {
      confine: true,
      backgroundColor: theme.surface,
      borderColor: theme.axis,
      textStyle: { color: theme.text, fontSize: FONT_SIZE + 1 },
      ...tooltip,
    },
  };
}

/** A legend that wrapped would run into the plot, so a long one stands beside it. */
function layout(theme: ChartTheme, series: SeriesOption[]): Pick<ChartOption, 'grid' | 'legend'> {
  const names = [...new Set(series.flatMap(({ name }) => (name === undefined ? [] : [String(name)])))];
  const hasLines = series.some(({ type }) => type === 'line');
  const isLine = (name: string): boolean => series.some((one) => one.name === name && one.type === 'line');
  // A line's entry shows its pattern alone, without the dot that ECharts would put on it.
  const data = names.map((name) => (isLine(name) ? { name, itemStyle: { opacity: 0 } } : { name }));
  const characters = names.reduce((sum, name) => sum + name.length + LEGEND_ICON_CHARACTERS, 0);
  const beside = characters > TOP_LEGEND_CHARACTERS;
  const textStyle = { color: theme.text, fontSize: FONT_SIZE };
  const legend = {
    data,
    itemWidth: hasLines ? 20 : 10,
    itemHeight: 10,
    symbolKeepAspect: true,
    padding: 2,
    inactiveColor: theme.axis,
  };
  return {
    grid: {
      left: MARGIN,
      right: beside ? SIDE_LEGEND_WIDTH : 2 * MARGIN,
      top: beside || names.length === 0 ? MARGIN : 28,
      bottom: MARGIN,
      outerBoundsMode: 'same',
      outerBoundsContain: 'all',
    },
    legend: beside
      ? {
          ...legend,
          orient: 'vertical',
          right: 0,
          top: MARGIN,
          align: 'left',
          itemGap: 6,
          textStyle: { ...textStyle, width: SIDE_LEGEND_WIDTH - legend.itemWidth - 20, overflow: 'truncate' },
        }
      : { ...legend, top: 0, right: MARGIN, itemGap: 12, textStyle },
  };
}

export type TooltipLine = [label: string, value: string];

export interface TooltipContent {
  title: string;
  lines: TooltipLine[];
}

/** For a chart whose series all have one datum per category. */
export function categoryTooltip(content: (index: number) => TooltipContent): TooltipComponentOption {
  return {
    trigger: 'axis',
    axisPointer: { type: 'shadow' },
    formatter: (points) => tooltipHtml(content([points].flat()[0].dataIndex)),
  };
}

export function tooltipHtml({ title, lines }: TooltipContent): string {
  const rows = lines.map(
    ([label, value]) =>
      `<div style="display:flex;gap:16px;justify-content:space-between"><span>${escapeHtml(label)}</span><span>${escapeHtml(value)}</span></div>`,
  );
  return `<div style="font-weight:600;max-width:320px;white-space:normal">${escapeHtml(title)}</div>${rows.join('')}`;
}
