// Each method and source has a shape and a line pattern beside its colour, so that charts survive grey print.
import type { LineSeriesOption, ScatterSeriesOption } from 'echarts';
import { type Method, METHODS } from '../../restore/methods.ts';
import { comparedSourceTerm, isCombination, METHOD_TERMS } from '../glossary.ts';
import { type ChartTheme, sourceColour, sourceSlot } from '../theme.ts';

export interface Mark {
  name: string;
  colour: string;
  symbol: string;
  dashes: 'solid' | number[];
}

export const LIMIT_SYMBOL = 'path://M0 0H16V2H0Z';
const DOWN_TRIANGLE = 'path://M0 0H10L5 10Z';
const PLUS = 'path://M3 0H7V3H10V7H7V10H3V7H0V3H3Z';
const CROSS = 'path://M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z';
const RIGHT_TRIANGLE = 'path://M0 0L10 5L0 10Z';
const LEFT_TRIANGLE = 'path://M10 0L0 5L10 10Z';

const METHOD_SYMBOLS = [CROSS, 'rect', 'diamond', 'triangle', 'circle', PLUS];
const SOURCE_SYMBOLS = [
  'diamond',
  'triangle',
  'rect',
  DOWN_TRIANGLE,
  CROSS,
  PLUS,
  RIGHT_TRIANGLE,
  LEFT_TRIANGLE,
];
const DASHES = [
  [2, 2],
  [7, 3],
  [7, 3, 2, 3],
  [4, 3],
];

// In pixels.
const LEAST_PLOT_HEIGHT = 180;
const LARGEST_STEP = 26;

export function methodMark(theme: ChartTheme, method: Method): Mark {
  const slot = METHODS.indexOf(method);
  return {
    name: METHOD_TERMS[method].label,
    colour: theme.methods[method],
    symbol: METHOD_SYMBOLS[slot],
    dashes: method === 'trained' ? 'solid' : DASHES[slot % DASHES.length],
  };
}

export function sourceMark(theme: ChartTheme, source: string, sources: readonly string[]): Mark {
  const slot = sourceSlot(source, sources);
  const combined = isCombination(source, sources);
  return {
    name: comparedSourceTerm(source, sources).label,
    colour: sourceColour(theme, source, sources),
    symbol: combined ? 'circle' : SOURCE_SYMBOLS[slot],
    dashes: combined ? 'solid' : DASHES[slot % DASHES.length],
  };
}

export function dots(
  { name, colour, symbol }: Omit<Mark, 'dashes'>,
  data: ScatterSeriesOption['data'],
  size: number,
): ScatterSeriesOption {
  return { type: 'scatter', name, data, symbol, symbolSize: size, itemStyle: { color: colour, opacity: 1 } };
}

export function line(
  { name, colour, dashes }: Omit<Mark, 'symbol'>,
  data: LineSeriesOption['data'],
): LineSeriesOption {
  const solid = dashes === 'solid';
  return {
    type: 'line',
    name,
    data,
    symbol: 'none',
    z: solid ? 4 : 3,
    itemStyle: { color: colour },
    lineStyle: { color: colour, type: dashes, width: solid ? 2.2 : 1.6 },
  };
}

/** Pixels by which one of several series is moved within its row, so that equal values do not hide each other. */
export function stagger(index: number, count: number, rows: number): [x: number, y: number] {
  return [0, (index - (count - 1) / 2) * Math.min(LARGEST_STEP, LEAST_PLOT_HEIGHT / rows / (count + 1))];
}

export function dotSize(count: number): number {
  if (count <= 30) return 8;
  return count <= 120 ? 5 : 4;
}
