import type { Inconsistency } from '../../grid/assessment.ts';
import { formatQuantity } from '../format.ts';
import { sourceLabel } from '../glossary.ts';
import type { ChartTheme } from '../theme.ts';
import { logAxis, onLogAxis, rowAxis } from './axes.ts';
import { categoryTooltip, chart, type ChartOption } from './frame.ts';
import { dots } from './marks.ts';

/** How far each source is from the AC equations. One that gives too little to tell is left out. */
export function inconsistencyChart(
  sources: { source: string; inconsistency: Inconsistency | null }[],
  theme: ChartTheme,
): ChartOption {
  const rows = sources.flatMap(({ source, inconsistency }) =>
    inconsistency ? [{ label: sourceLabel(source), ...inconsistency }] : [],
  );
  const means = rows.map((row) => row.meanMismatchMva);
  const worst = rows.map((row) => row.worstMismatchMva);
  const xAxis = logAxis(theme, 'Power mismatch at a bus (MVA)', [...means, ...worst]);
  const placed = (values: number[]) => values.map((value) => onLogAxis(xAxis, value));
  return chart(theme, {
    xAxis,
    yAxis: rowAxis(
      theme,
      rows.map(({ label }) => label),
    ),
    series: [
      dots({ name: 'Mean', colour: theme.restored, symbol: 'circle' }, placed(means), 11),
      dots({ name: 'Worst', colour: theme.limit, symbol: 'diamond' }, placed(worst), 12),
    ],
    tooltip: categoryTooltip((index) => ({
      title: rows[index].label + (rows[index].anglesFitted ? ', with angles fitted to its flows' : ''),
      lines: [
        ['Mean', formatQuantity(means[index], 'MVA')],
        [`Worst, at bus ${rows[index].worstBus}`, formatQuantity(worst[index], 'MVA')],
      ],
    })),
    whenEmpty: 'No source gives enough to be checked against the AC equations.',
  });
}
