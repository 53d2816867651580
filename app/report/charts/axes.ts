import { type Figure, formatFixed, formatScientific, isKnown } from '../format.ts';
import type { ChartTheme } from '../theme.ts';
import { FONT_SIZE } from './frame.ts';

const MOST_LOG_TICKS = 7;
const LABEL_WIDTH = 136;
/** More digits than this do not fit side by side under a narrow chart. */
const MOST_LEVEL_DIGITS = 24;

function axis(theme: ChartTheme, name: string) {
  return {
    name,
    nameLocation: 'middle' as const,
    nameGap: 24,
    nameTextStyle: { color: theme.muted, fontSize: FONT_SIZE },
    axisLine: { lineStyle: { color: theme.axis }, onZero: false },
    axisTick: { show: false },
    axisLabel: { color: theme.muted, fontSize: FONT_SIZE, hideOverlap: true },
    splitLine: { lineStyle: { color: theme.gridLine } },
  };
}

function tickText(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-4) return formatScientific(value).replace(/\.?0+e/, 'e');
  return formatFixed(value, 8).replace(/\.?0+$/, '');
}

export function valueAxis(theme: ChartTheme, name: string) {
  const base = axis(theme, name);
  return { ...base, type: 'value' as const, axisLabel: { ...base.axisLabel, formatter: tickText } };
}

export function categoryAxis(theme: ChartTheme, name: string, labels: (string | number)[]) {
  const base = axis(theme, name);
  const axisLabel = { ...base.axisLabel, width: LABEL_WIDTH, overflow: 'truncate' as const };
  return { ...base, type: 'category' as const, data: labels.map(String), axisLabel };
}

/** For a few elements picked from many, where a skipped label could not be inferred from its neighbours. */
export function sparseIdAxis(theme: ChartTheme, name: string, ids: number[]) {
  const base = categoryAxis(theme, name, ids);
  const rotate = ids.join('').length > MOST_LEVEL_DIGITS ? 60 : 0;
  return { ...base, axisLabel: { ...base.axisLabel, interval: 0, hideOverlap: false, rotate } };
}

/** Categories from top to bottom, each with its label and a band of its own. */
export function rowAxis(theme: ChartTheme, labels: string[]) {
  const base = categoryAxis(theme, '', labels);
  return {
    ...base,
    inverse: true,
    axisLabel: { ...base.axisLabel, color: theme.text, interval: 0 },
    splitLine: { ...base.splitLine, show: true },
  };
}

/** Whole decades around the positive values, with a tick on the first and the last. */
export function logAxis(theme: ChartTheme, name: string, values: Figure[]) {
  const decades = values.filter(isKnown).flatMap((value) => (value > 0 ? [Math.log10(value)] : []));
  if (decades.length === 0) decades.push(0);
  const lowest = Math.floor(decades.reduce((a, b) => Math.min(a, b)));
  const span = Math.max(1, Math.ceil(decades.reduce((a, b) => Math.max(a, b))) - lowest);
  const interval = Math.ceil(span / MOST_LOG_TICKS);
  const base = axis(theme, name);
  const plain = lowest >= -3 && lowest + span <= 4;
  const formatter = plain ? tickText : (value: number) => formatScientific(value, 1).replace(/e0$/, '');
  return {
    ...base,
    type: 'log' as const,
    min: Number(`1e${lowest}`),
    max: Number(`1e${lowest + interval * Math.ceil(span / interval)}`),
    interval,
    axisLabel: { ...base.axisLabel, formatter },
  };
}

/** A log axis has no zero, so a zero is drawn at the axis's low end. */
export function onLogAxis({ min }: { min: number }, value: Figure): number | null {
  return isKnown(value) ? Math.max(value, min) : null;
}
