import { type Method, METHODS } from '../../restore/methods.ts';
import type { Comparison, ComparisonRow, VoltageCurves } from '../../run/restore/results.ts';
import { QUANTITY_FACTS } from '../../grid/solution.ts';
import { formatCount, formatNumber, formatQuantity, formatScientific, isKnown } from '../format.ts';
import { comparedSourceTerm, METHOD_TERMS } from '../glossary.ts';
import type { ChartTheme } from '../theme.ts';
import { logAxis, onLogAxis, rowAxis, valueAxis } from './axes.ts';
import { categoryTooltip, chart, type ChartOption, type TooltipLine } from './frame.ts';
import { dots, line, methodMark, sourceMark, stagger } from './marks.ts';

const NO_TRUTH = 'This chart needs true AC solutions.';
const BELOW_MEDIAN = 30;

/** Every method on one source, or one method on every source. */
export type CurveSelection = { source: string } | { method: Method };

export function comparedSources({ rows }: Comparison): string[] {
  return [...new Set(rows.map(({ source }) => source))];
}

/**
 * Dots rather than bars, whose lengths mean nothing on a log scale. A point's `dataIndex` is its source's.
 * The scale covers all of `shownTogether`, so that their charts can be read against each other.
 */
export function lossChart(
  comparison: Comparison,
  theme: ChartTheme,
  shownTogether = [comparison],
): ChartOption {
  const rows = comparison.rows.filter(({ loss }) => isKnown(loss));
  const sources = comparedSources(comparison);
  const labels = sources.map((source) => comparedSourceTerm(source, comparison.settings.sources).label);
  const hint = rows.some(({ partial }) => partial) ? 'hollow: with failures' : 'lower is better';
  const xAxis = logAxis(
    theme,
    `Mean voltage error (${hint})`,
    shownTogether.flatMap((shown) => shown.rows.map(({ loss }) => loss)),
  );
  const methods = METHODS.filter((method) => rows.some((row) => row.method === method));
  const series = methods.map((method, rank) => {
    const mark = methodMark(theme, method);
    const data = sources.map((source) => {
      const row = rows.find((candidate) => candidate.source === source && candidate.method === method);
      if (!row) return null;
      const value = onLogAxis(xAxis, row.loss);
      const itemStyle = row.partial
        ? { color: theme.surface, borderColor: mark.colour, borderWidth: 1.5 }
        : {};
      // A single source leaves room to write each loss beside its dot, on the side that has more of it.
      const position = (value ?? 0) ** 2 > xAxis.min * xAxis.max ? ('left' as const) : ('right' as const);
      const label = {
        show: sources.length === 1,
        position,
        color: theme.text,
        formatter: () => lossLine(row).join(': '),
      };
      return { value, itemStyle, label };
    });
    const size = method === 'trained' ? 13 : 10;
    return { ...dots(mark, data, size), symbolOffset: stagger(rank, methods.length, sources.length) };
  });
  const tooltip = categoryTooltip((index) => ({
    title: labels[index],
    lines: rows.filter(({ source }) => source === sources[index]).map(lossLine),
  }));
  return chart(theme, { xAxis, yAxis: rowAxis(theme, labels), series, tooltip, whenEmpty: NO_TRUTH });
}

function lossLine({ method, loss, partial, failures }: ComparisonRow): TooltipLine {
  const failed = partial ? ` (${formatCount(failures)} failed)` : '';
  return [METHOD_TERMS[method].label, formatScientific(loss) + failed];
}

function selectCurves(
  { details, settings }: Comparison,
  selection: CurveSelection,
  kind: 'cumulativeError' | 'densityDifference',
  quantity: keyof VoltageCurves,
  theme: ChartTheme,
) {
  return details.flatMap(({ source, method, [kind]: curves }) => {
    const bySource = 'source' in selection;
    if (!curves || (bySource ? source !== selection.source : method !== selection.method)) return [];
    const { x, y } = curves[quantity];
    const mark = bySource ? methodMark(theme, method) : sourceMark(theme, source, settings.sources);
    return [{ mark, points: x.map((position, index) => [position, y[index]]) }];
  });
}

/** The paper's Fig. 5. A curve further to the upper left is better. */
export function cumulativeErrorChart(
  comparison: Comparison,
  selection: CurveSelection,
  quantity: keyof VoltageCurves,
  theme: ChartTheme,
): ChartOption {
  const { label, unit } = QUANTITY_FACTS[quantity];
  const curves = selectCurves(comparison, selection, 'cumulativeError', quantity, theme);
  // Exact zeros, as at the reference bus, would stretch the axis, so it starts a little below the best median.
  const medians = curves.map(({ points }) => points.find(([, share]) => share >= 0.5)?.[0] ?? NaN);
  const ends = [
    ...medians.map((median) => median / BELOW_MEDIAN),
    ...curves.map(({ points }) => points.at(-1)?.[0]),
  ];
  const xAxis = logAxis(theme, `${label} error (${unit})`, ends);
  const series = curves.map(({ mark, points }) =>
    line(
      mark,
      points.map(([error, share]) => [Math.max(error, xAxis.min / 10), 100 * share]),
    ),
  );
  return chart(theme, {
    xAxis,
    yAxis: { ...valueAxis(theme, 'Share of errors at or below (%)'), min: 0, max: 100 },
    series,
    tooltip: curveTooltip(unit, (share) => formatQuantity(share, '%')),
    whenEmpty: NO_TRUTH,
  });
}

/** The paper's Fig. 4. A curve that stays at zero is best. */
export function densityDifferenceChart(
  comparison: Comparison,
  selection: CurveSelection,
  quantity: keyof VoltageCurves,
  theme: ChartTheme,
): ChartOption {
  const { label, unit } = QUANTITY_FACTS[quantity];
  const curves = selectCurves(comparison, selection, 'densityDifference', quantity, theme);
  return chart(theme, {
    xAxis: { ...valueAxis(theme, `${label} (${unit})`), scale: true },
    yAxis: valueAxis(theme, `Density less the true (1/${unit})`),
    series: curves.map(({ mark, points }) => line(mark, points)),
    tooltip: curveTooltip(unit, formatNumber),
    whenEmpty: NO_TRUTH,
  });
}

/** ECharts' own tooltip, which escapes the names of the series. */
function curveTooltip(unit: string, format: (value: number) => string): ChartOption['tooltip'] {
  return {
    trigger: 'axis',
    axisPointer: { label: { formatter: ({ value }) => formatQuantity(Number(value), unit, 4) } },
    valueFormatter: (value) => format(Number(value)),
  };
}
