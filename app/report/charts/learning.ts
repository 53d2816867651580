import { type Quantity, QUANTITY_FACTS } from '../../grid/solution.ts';
import { quantile } from '../../base/vectors.ts';
import type { LossPoint } from '../../base/crew.ts';
import type { LearnedQuantity } from '../../learn/model-summary.ts';
import { formatCount, formatQuantity, formatScientific, formatShare, isKnown } from '../format.ts';
import { sourceLabel } from '../glossary.ts';
import { type ChartTheme, sourceSlot } from '../theme.ts';
import { categoryAxis, logAxis, onLogAxis, rowAxis, valueAxis } from './axes.ts';
import {
  categoryTooltip,
  chart,
  type ChartOption,
  FONT_SIZE,
  tooltipHtml,
  type TooltipLine,
} from './frame.ts';
import { dots, dotSize, line, sourceMark, stagger } from './marks.ts';
import { keepPeaks, mostElements } from './thinning.ts';

const NOTHING_LEARNED = 'No source gives this quantity.';
/** From this share on, a cell of the heat map needs a label in the surface's colour. */
const DEEP_SHADE = 0.64;
const ELEMENT_TITLES = { bus: 'Bus', generator: 'Generator', branch: 'Branch' };

export function trainingChart(history: LossPoint[], theme: ChartTheme): ChartOption {
  const yAxis = logAxis(
    theme,
    'Voltage error',
    history.flatMap(({ training, validation }) => [training, validation]),
  );
  const curve = (name: string, colour: string, key: 'training' | 'validation') => {
    const known = history.filter((point) => isKnown(point[key]));
    // Each candidate has a curve of its own, so the line breaks where the next begins.
    const points = known.flatMap((point, index) => [
      ...(index > 0 && point.stage !== known[index - 1].stage ? [[point.step - 0.5, NaN]] : []),
      [point.step, onLogAxis(yAxis, point[key])],
    ]);
    const series = line({ name, colour, dashes: key === 'validation' ? 'solid' : [4, 3] }, points);
    // A line needs two points; the first would otherwise be invisible.
    return points.length === 1 ? { ...series, symbol: 'circle', symbolSize: 6 } : series;
  };
  const stepLabel = (step: number): string =>
    [`Step ${formatCount(step)}`, history.find((point) => point.step === step)?.stage]
      .filter(Boolean)
      .join(': ');
  return chart(theme, {
    xAxis: { ...valueAxis(theme, 'Step'), minInterval: 1 },
    yAxis,
    series: [curve('Training', theme.muted, 'training'), curve('Validation', theme.restored, 'validation')],
    tooltip: {
      trigger: 'axis',
      axisPointer: { label: { formatter: ({ value }) => stepLabel(Number(value)) } },
      valueFormatter: (value) => formatScientific(Number(value)),
    },
    whenEmpty: 'There are no training steps to show.',
  });
}

export function learnedQuantities(learned: LearnedQuantity[]): Quantity[] {
  const all = Object.keys(QUANTITY_FACTS) as Quantity[];
  return all.filter((quantity) => learned.some((entry) => entry.quantity === quantity));
}

function learnedSources(learned: LearnedQuantity[]): string[] {
  const sources = [...new Set(learned.map(({ source }) => source))];
  return sources.toSorted((a, b) => sourceSlot(a, sources) - sourceSlot(b, sources));
}

/** One quantity's values by element, a series for each source. Of a large network, the extremes. */
function byElement(
  learned: LearnedQuantity[],
  quantity: Quantity,
  key: 'weights' | 'biases',
  format: (value: number) => string,
  theme: ChartTheme,
) {
  const entries = learned.filter((entry) => entry.quantity === quantity);
  const valuesById = new Map<number, number[]>();
  entries.forEach((entry, column) =>
    entry.ids.forEach((id, index) => {
      const values = valuesById.get(id) ?? entries.map(() => NaN);
      values[column] = entry[key][index];
      valuesById.set(id, values);
    }),
  );
  const shown = keepPeaks([...valuesById], mostElements(entries.length), [
    ([, values]) => values.reduce((most, value) => (value > most ? value : most), -Infinity),
    ([, values]) => -values.reduce((least, value) => (value < least ? value : least), Infinity),
  ]);
  const title = ELEMENT_TITLES[QUANTITY_FACTS[quantity].element];
  const thinned =
    shown.length < valuesById.size ? ` (the extremes along all ${formatCount(valuesById.size)})` : '';
  const sources = learnedSources(learned);
  const parts = {
    xAxis: categoryAxis(
      theme,
      title + thinned,
      shown.map(([id]) => id),
    ),
    series: entries.map(({ source }, column) => {
      const data = shown.map(([, values]) => (isKnown(values[column]) ? values[column] : null));
      return dots(sourceMark(theme, source, sources), data, dotSize(shown.length));
    }),
    tooltip: categoryTooltip((index) => {
      const [id, values] = shown[index];
      const lines = entries.map(({ source }, column): TooltipLine => [
        sourceLabel(source),
        format(values[column]),
      ]);
      return { title: `${title} ${id}`, lines };
    }),
    whenEmpty: NOTHING_LEARNED,
  };
  return { parts, values: shown.flatMap(([, values]) => values) };
}

/** The paper's Fig. 2, for one quantity. */
export function weightChart(learned: LearnedQuantity[], quantity: Quantity, theme: ChartTheme): ChartOption {
  const { parts, values } = byElement(learned, quantity, 'weights', formatScientific, theme);
  return chart(theme, { ...parts, yAxis: logAxis(theme, 'Weight', values) });
}

export function biasChart(learned: LearnedQuantity[], quantity: Quantity, theme: ChartTheme): ChartOption {
  const { unit } = QUANTITY_FACTS[quantity];
  const { parts } = byElement(learned, quantity, 'biases', (bias) => formatQuantity(bias, unit), theme);
  return chart(theme, { ...parts, yAxis: valueAxis(theme, `Mean bias (${unit})`) });
}

/** The paper's Fig. 2 at a glance: each source's median weight on each quantity. */
export function weightOverviewChart(learned: LearnedQuantity[], theme: ChartTheme): ChartOption {
  const [quantities, sources] = [learnedQuantities(learned), learnedSources(learned)];
  const labels = quantities.map((quantity) => QUANTITY_FACTS[quantity].label);
  const medians = sources.map((source) =>
    quantities.map((quantity) => {
      const entry = learned.find(
        (candidate) => candidate.source === source && candidate.quantity === quantity,
      );
      return entry ? quantile(entry.weights, 0.5) : null;
    }),
  );
  return chart(theme, {
    xAxis: logAxis(theme, 'Median weight', medians.flat()),
    yAxis: rowAxis(theme, labels),
    series: sources.map((source, index) => ({
      ...dots(sourceMark(theme, source, sources), medians[index], 9),
      symbolOffset: stagger(index, sources.length, quantities.length),
    })),
    tooltip: categoryTooltip((row) => ({
      title: labels[row],
      lines: sources.map((source, index) => [sourceLabel(source), formatScientific(medians[index][row])]),
    })),
    whenEmpty: NOTHING_LEARNED,
  });
}

/** `trust` covers only the elements that a source gives. Taken over them all, a quantity's shares add up to 1. */
function overallTrust(learned: LearnedQuantity[]): number[] {
  const covered = (quantity: Quantity): number =>
    learned.reduce(
      (sum, entry) => sum + (entry.quantity === quantity ? entry.trust * entry.ids.length : 0),
      0,
    );
  return learned.map(({ quantity, trust, ids }) => (trust * ids.length) / covered(quantity));
}

/** Which source is trusted for what. A cell is blank where the source does not give the quantity. */
export function trustChart(learned: LearnedQuantity[], theme: ChartTheme): ChartOption {
  const [quantities, sources] = [learnedQuantities(learned), learnedSources(learned)];
  const rows = rowAxis(
    theme,
    quantities.map((quantity) => QUANTITY_FACTS[quantity].label),
  );
  const columns = categoryAxis(theme, '', sources.map(sourceLabel));
  const axisLabel = { ...columns.axisLabel, color: theme.text, interval: 0, width: 320 / sources.length };
  const shares = overallTrust(learned);
  const data = learned.map(({ source, quantity }, index) => ({
    value: [sources.indexOf(source), quantities.indexOf(quantity), shares[index]],
    label: { color: shares[index] > DEEP_SHADE ? theme.surface : theme.text },
  }));
  return chart(theme, {
    xAxis: { ...columns, position: 'top', axisLabel, axisLine: { show: false } },
    yAxis: { ...rows, axisLine: { show: false }, splitLine: { show: false } },
    visualMap: { type: 'continuous', show: false, min: 0, max: 1, inRange: { color: theme.sequential } },
    series: [
      {
        type: 'heatmap',
        data,
        itemStyle: { borderColor: theme.surface, borderWidth: 2 },
        label: {
          show: true,
          fontSize: FONT_SIZE,
          formatter: ({ dataIndex }) => `${Math.round(100 * shares[dataIndex])}%`,
        },
      },
    ],
    tooltip: {
      formatter(points) {
        const [{ dataIndex }] = [points].flat();
        const { source, quantity } = learned[dataIndex];
        const lines: TooltipLine[] = [
          [sourceLabel(source), `${formatShare(shares[dataIndex])} of the weight`],
        ];
        return tooltipHtml({ title: QUANTITY_FACTS[quantity].label, lines });
      },
    },
    whenEmpty: NOTHING_LEARNED,
  });
}
