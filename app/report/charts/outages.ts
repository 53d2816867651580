import { formatCount, formatFixed } from '../format.ts';
import type { OutageMatrix } from '../outage-matrix.ts';
import type { ChartTheme } from '../theme.ts';
import { categoryAxis, rowAxis } from './axes.ts';
import { chart, type ChartOption, FONT_SIZE, tooltipHtml, type TooltipLine } from './frame.ts';

/** As many as have room for their names and figures. */
export const MATRIX_SHOWN = { outages: 14, branches: 12 };
/** A cell is deepest from this loading on, in %, or at the most hours. */
const DEEPEST_LOADING = 150;
const DEEP_SHADE = 0.64;

/** The worst corner of the matrix. A cell's `value` starts with its positions among the branches and the outages. */
export function outageMatrixChart(
  matrix: OutageMatrix,
  theme: ChartTheme,
  figure: 'loadingPct' | 'hours' = 'loadingPct',
  most = MATRIX_SHOWN,
): ChartOption {
  const cells = matrix.cells.filter(({ outage, branch }) => outage < most.outages && branch < most.branches);
  const names = (items: { name: string }[], side: 'outage' | 'branch'): string[] =>
    items.slice(0, 1 + Math.max(-1, ...cells.map((cell) => cell[side]))).map(({ name }) => name);
  const [outages, branches] = [names(matrix.outages, 'outage'), names(matrix.branches, 'branch')];
  const mostHours = Math.max(...cells.map(({ hours }) => hours));
  const data = cells.map(({ outage, branch, loadingPct, hours }) => {
    const share = figure === 'hours' ? hours / mostHours : (loadingPct - 100) / (DEEPEST_LOADING - 100);
    const depth = 0.2 + 0.8 * Math.min(1, share);
    return {
      value: [branch, outage, depth],
      label: { color: depth > DEEP_SHADE ? theme.surface : theme.text },
    };
  });
  const columns = categoryAxis(theme, '', branches);
  const rows = rowAxis(theme, outages);
  const label = { color: theme.text, interval: 0, hideOverlap: false };
  return chart(theme, {
    xAxis: {
      ...columns,
      position: 'top',
      axisLine: { show: false },
      axisLabel: {
        ...columns.axisLabel,
        ...label,
        width: 780 / Math.max(4, branches.length),
        overflow: 'break',
      },
      splitLine: { ...columns.splitLine, show: true },
    },
    yAxis: { ...rows, axisLine: { show: false }, axisLabel: { ...rows.axisLabel, ...label, width: 180 } },
    visualMap: { type: 'continuous', show: false, min: 0, max: 1, inRange: { color: theme.sequential } },
    series: [
      {
        type: 'heatmap',
        data,
        itemStyle: { borderColor: theme.surface, borderWidth: 2 },
        label: {
          show: true,
          fontSize: FONT_SIZE,
          formatter({ dataIndex }) {
            const { hours, loadingPct, preExisting } = cells[dataIndex];
            const text = figure === 'hours' ? `${formatCount(hours)} h` : `${formatFixed(loadingPct, 1)}%`;
            return preExisting ? `${text} *` : text;
          },
        },
      },
    ],
    tooltip: {
      formatter(points) {
        const { outage, branch, loadingPct, hours, worstHour, preExisting } =
          cells[[points].flat()[0].dataIndex];
        const lines: TooltipLine[] = [[branches[branch], `${formatFixed(loadingPct, 1)}%`]];
        if (worstHour !== null) lines.push(['Hours', formatCount(hours)], ['Worst hour', worstHour]);
        if (preExisting) lines.push(['* Overloaded before the outage too', '']);
        return tooltipHtml({ title: `Loss of ${outages[outage]}`, lines });
      },
    },
    whenEmpty: 'No outage overloads a branch.',
  });
}
