import type { SchedulePreview } from '../../formats/schedule/reading.ts';
import { headingText } from '../columns.ts';
import { countOf, formatFixed, withUnit } from '../format.ts';
import { HOUR_MEASURES, type Measure, type NumericMeasure } from '../hour-map.ts';
import type { ChartTheme } from '../theme.ts';
import { categoryAxis, valueAxis } from './axes.ts';
import { categoryTooltip, chart, type ChartOption, tooltipHtml, type TooltipLine } from './frame.ts';
import { line } from './marks.ts';
import { keepPeaks } from './thinning.ts';

const DURATION_POINTS = 300;
const BALANCE_POINTS = 600;

/** The hours in order from the worst to the best, each as wide as it lasts. NaN is left out. */
export function durationChart(
  values: ArrayLike<number>,
  measure: NumericMeasure | Measure,
  stepHours: number,
  theme: ChartTheme,
): ChartOption {
  const facts: Measure = typeof measure === 'string' ? HOUR_MEASURES[measure] : measure;
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  if (!facts.lowIsWorse) sorted.reverse();
  const isThinned = sorted.length > DURATION_POINTS;
  // The curve is steepest at its worst end, so the points are closest there.
  const ranks = isThinned
    ? new Set(
        Array.from({ length: DURATION_POINTS }, (_, at) =>
          Math.round((sorted.length - 1) * (at / (DURATION_POINTS - 1)) ** 2),
        ),
      )
    : sorted.keys();
  const points = [...ranks].map((rank) => [(rank + 1) * stepHours, sorted[rank]]);
  const data = points.length > 0 ? [[0, sorted[0]], ...points] : [];
  const side = facts.lowIsWorse ? 'below' : 'above';
  const curve = line({ name: facts.label, colour: theme.restored, dashes: 'solid' }, data);
  return chart(theme, {
    xAxis: { ...valueAxis(theme, `Hours at or ${side}`), min: 0, max: sorted.length * stepHours },
    yAxis: {
      ...valueAxis(theme, headingText({ key: '', title: facts.label, unit: facts.unit })),
      ...(facts.lowIsWorse ? levelRange(sorted) : {}),
    },
    series: [{ ...curve, name: undefined, step: isThinned ? false : 'start' }],
    tooltip: {
      trigger: 'axis',
      formatter(hovered) {
        const [hours, value] = data[Math.max(1, [hovered].flat()[0].dataIndex)];
        const title = `${withUnit(facts.format(value), facts.unit)} or ${side}`;
        return tooltipHtml({ title, lines: [['For', countOf(hours, 'hour')]] });
      },
    },
    whenEmpty: 'No hour has a value to show.',
  });
}

/** Whole hundredths, so that voltages that all sit on one limit do not magnify the solver's rounding. */
function levelRange(ascending: Float64Array): { min: number; max: number } {
  const [low, high] = [ascending[0], ascending[ascending.length - 1]];
  return { min: Math.floor(100 * low - 0.01) / 100, max: Math.ceil(100 * high + 0.01) / 100 };
}

/** Generation against load. A long schedule keeps its peaks, its troughs and the hours where the two differ most. */
export function balanceChart(balance: SchedulePreview['balance'], theme: ChartTheme): ChartOption {
  const { hours = [], generation = [], load = null } = balance ?? {};
  const shown = keepPeaks([...hours.keys()], BALANCE_POINTS, [
    (at) => generation[at],
    (at) => -generation[at],
    ...(load ? [(at: number) => Math.abs(generation[at] - load[at])] : []),
  ]);
  const curve = (name: string, colour: string, totals: number[], dashes: 'solid' | number[]) => ({
    ...line(
      { name, colour, dashes },
      shown.map((at) => totals[at]),
    ),
    lineStyle: { color: colour, type: dashes, width: 1.4 },
    symbol: shown.length === 1 ? 'circle' : 'none',
  });
  const megawatts = (label: string, value: number): TooltipLine => [label, `${formatFixed(value, 1)} MW`];
  return chart(theme, {
    xAxis: categoryAxis(
      theme,
      shown.length < hours.length ? 'Hour (peaks, troughs and largest differences)' : 'Hour',
      shown.map((at) => hours[at]),
    ),
    yAxis: { ...valueAxis(theme, 'MW'), scale: true },
    series: [
      curve('Generation', theme.restored, generation, 'solid'),
      ...(load ? [{ ...curve('Load', theme.limit, load, [4, 3]), z: 5 }] : []),
    ],
    tooltip: categoryTooltip((index) => {
      const at = shown[index];
      const against = load
        ? [megawatts('Load', load[at]), megawatts('Difference', generation[at] - load[at])]
        : [];
      return { title: hours[at], lines: [megawatts('Generation', generation[at]), ...against] };
    }),
    whenEmpty: 'The dispatch is not read yet.',
  });
}
