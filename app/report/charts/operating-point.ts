// One scenario before and after. In each chart a category's name is the element's id.
import type { SeriesOption } from 'echarts';
import { QUANTITY_FACTS } from '../../grid/solution.ts';
import { type BeforeAfter, elementLabel, type Reading } from '../before-after.ts';
import { formatCount, formatFixed, isKnown, withUnit } from '../format.ts';
import { sourceLabel } from '../glossary.ts';
import type { ChartTheme } from '../theme.ts';
import { categoryAxis, sparseIdAxis, valueAxis } from './axes.ts';
import { categoryTooltip, chart, type ChartOption, type TooltipLine } from './frame.ts';
import { dots, dotSize, LIMIT_SYMBOL, line, sourceMark } from './marks.ts';
import { keepHighest, keepPeaks, mostElements } from './thinning.ts';

const MOST_BARS = 16;
/** Puts every generator that breaks a limit ahead of those that only moved, in MW or MVAr. */
const BROKEN_FIRST = 1e9;
const NO_VALUES = 'There are no values to show.';

interface Point {
  id: number;
  title: string;
  reading: Reading;
}

/** The restored value or, for a failed scenario, the first that a source gives. */
const shownValue = ({ after, before }: Reading): number => after ?? before.find(isKnown) ?? 0;
const aboveMax = (reading: Reading): number => shownValue(reading) - (reading.max ?? Infinity);
const belowMin = (reading: Reading): number => (reading.min ?? -Infinity) - shownValue(reading);

function restoredValues(points: Point[], beyondLimit: boolean): (number | null)[] {
  return points.map(({ reading }) => (reading.beyondLimit === beyondLimit ? reading.after : null));
}

export function voltageProfileChart({ buses, sources }: BeforeAfter, theme: ChartTheme): ChartOption {
  const shown = keepPeaks(buses, mostElements(sources.length + 2), [
    ({ vm }) => aboveMax(vm),
    ({ vm }) => belowMin(vm),
  ]);
  const points = shown.map((bus) => ({ id: bus.id, title: elementLabel('Bus', bus), reading: bus.vm }));
  const size = dotSize(points.length);
  const limit = (side: 'min' | 'max'): SeriesOption => ({
    ...line(
      { name: 'Limits', colour: theme.limit, dashes: [5, 3] },
      points.map(({ reading }) => reading[side]),
    ),
    step: 'middle',
    z: 1,
  });
  const restored = (name: string, colour: string, broken: boolean): SeriesOption => ({
    ...dots({ name, colour, symbol: 'circle' }, restoredValues(points, broken), size),
    z: 3,
  });
  const thinned = ` (the ${shown.length} nearest to a limit along all ${formatCount(buses.length)})`;
  return chart(theme, {
    xAxis: categoryAxis(
      theme,
      `Bus${shown.length < buses.length ? thinned : ''}`,
      points.map(({ id }) => id),
    ),
    yAxis: { ...valueAxis(theme, 'Voltage magnitude (p.u.)'), scale: true, boundaryGap: ['2%', '2%'] },
    series: [
      restored('Restored', theme.restored, false),
      restored('Beyond a limit', theme.limit, true),
      ...referenceSeries(points, sources, theme, size),
      limit('min'),
      limit('max'),
    ],
    tooltip: readingTooltip(points, sources, 'p.u.', 4),
    whenEmpty: NO_VALUES,
  });
}

/** Of many generators, those that break a limit and those that restoration moved most. */
export function dispatchChart(
  { generators, sources }: BeforeAfter,
  quantity: 'pg' | 'qg',
  theme: ChartTheme,
): ChartOption {
  // A unit with no range, such as a condenser's active power, has nothing to show.
  const adjustable = generators.filter(
    ({ [quantity]: { min, max, beyondLimit } }) => beyondLimit || min === null || min !== max,
  );
  const candidates = generators.length > MOST_BARS && adjustable.length > 0 ? adjustable : generators;
  const shown = keepHighest(candidates, MOST_BARS, ({ [quantity]: reading }) => {
    const moves = reading.before.filter(isKnown).map((before) => Math.abs(before - shownValue(reading)));
    return reading.beyondLimit
      ? BROKEN_FIRST + Math.max(aboveMax(reading), belowMin(reading))
      : Math.max(0, ...moves);
  }).sort((a, b) => a.id - b.id);
  const points = shown.map((unit) => ({
    id: unit.id,
    title: `${elementLabel('Generator', unit)}, at bus ${unit.bus}`,
    reading: unit[quantity],
  }));
  const thinned = ` (${shown.length} of ${formatCount(generators.length)}: beyond a limit, or most moved)`;
  const { label, unit } = QUANTITY_FACTS[quantity];
  const axisName = `Generator${shown.length < generators.length ? thinned : ''}`;
  return barChart(points, sources, { axisName, label, unit }, theme);
}

/** The most loaded branches; in a case without ratings, those that carry most. */
export function branchLoadingChart({ branches, sources }: BeforeAfter, theme: ChartTheme): ChartOption {
  const rated = branches.filter(({ flow }) => flow.max !== null);
  const key = rated.length > 0 ? 'loading' : 'flow';
  const candidates = rated.length > 0 ? rated : branches;
  const shown = keepHighest(candidates, MOST_BARS, (branch) => shownValue(branch[key]));
  const points = shown.map((branch) => ({
    id: branch.id,
    title: `${elementLabel('Branch', branch)}, bus ${branch.from} to ${branch.to}`,
    reading: branch[key],
  }));
  const thinned = ` (the ${shown.length} most loaded of ${formatCount(candidates.length)})`;
  const title = candidates.length < branches.length ? 'Branch with a rating' : 'Branch';
  const axisName = `${title}${shown.length < candidates.length ? thinned : ''}`;
  const scale = key === 'loading' ? { label: 'Loading', unit: '%' } : { label: 'Flow', unit: 'MVA' };
  return barChart(points, sources, { axisName, ...scale }, theme);
}

function barChart(
  points: Point[],
  sources: string[],
  { axisName, label, unit }: { axisName: string; label: string; unit: string },
  theme: ChartTheme,
): ChartOption {
  const bars = (name: string, colour: string, fill: string, broken: boolean): SeriesOption => ({
    type: 'bar',
    name,
    data: restoredValues(points, broken),
    barGap: '-100%',
    barMaxWidth: 26,
    itemStyle: { color: fill, borderColor: colour, borderWidth: 1 },
  });
  // Cases state "no limit" as 9999 or the like, which would flatten every bar.
  const reach = 3 * Math.max(...points.map(({ reading }) => Math.abs(shownValue(reading))));
  const limits = (side: 'min' | 'max'): SeriesOption => {
    const data = points.map(({ reading: { [side]: limit } }) =>
      Math.abs(limit ?? NaN) <= reach ? limit : null,
    );
    const mark = { name: 'Limits', colour: theme.limit, symbol: LIMIT_SYMBOL };
    return { ...dots(mark, data, 0), symbolSize: [16, 2] };
  };
  return chart(theme, {
    xAxis: sparseIdAxis(
      theme,
      axisName,
      points.map(({ id }) => id),
    ),
    yAxis: valueAxis(theme, `${label} (${unit})`),
    series: [
      bars('Restored', theme.restored, theme.restoredFill, false),
      bars('Beyond a limit', theme.limit, theme.limitFill, true),
      ...referenceSeries(points, sources, theme, 7),
      limits('min'),
      limits('max'),
    ],
    tooltip: readingTooltip(points, sources, unit, 2),
    whenEmpty: NO_VALUES,
  });
}

/** What the restored values are set against: each source's, and the true optimum's as a ring. */
function referenceSeries(
  points: Point[],
  sources: string[],
  theme: ChartTheme,
  size: number,
): SeriesOption[] {
  const ring = { name: 'True optimum', colour: theme.text, symbol: 'circle' };
  return [
    ...sources.map((source, index) =>
      dots(
        sourceMark(theme, source, sources),
        points.map(({ reading }) => reading.before[index]),
        size,
      ),
    ),
    {
      ...dots(
        ring,
        points.map(({ reading }) => reading.truth),
        1.5 * size,
      ),
      itemStyle: { color: 'transparent', borderColor: theme.text, borderWidth: size / 8, opacity: 1 },
      z: 4,
    },
  ];
}

function readingTooltip(points: Point[], sources: string[], unit: string, decimals: number) {
  return categoryTooltip((index) => {
    const { title, reading } = points[index];
    const values: [string, number | null][] = [
      ['Restored', reading.after],
      ...sources.map((source, rank): [string, number | null] => [sourceLabel(source), reading.before[rank]]),
      ['True optimum', reading.truth],
      ['Lower limit', reading.min],
      ['Upper limit', reading.max],
    ];
    const lines = values
      .filter(([, value]) => value !== null)
      .map(([label, value]): TooltipLine => [label, withUnit(formatFixed(value, decimals), unit)]);
    return { title, lines };
  });
}
