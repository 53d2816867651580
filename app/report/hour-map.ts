// The colours of a day-by-hour heat map. It is painted cell by cell, since a year has too many cells for a chart library.
import { clamp, quantile } from '../base/vectors.ts';
import type { HourResult, HourStatus } from '../schedule/results.ts';
import type { Security } from '../secure/results.ts';
import { type Figure, formatCount, formatFixed, formatNumber, withUnit } from './format.ts';
import { type ChartTheme, shade } from './theme.ts';

export { type DayGrid, dayGrid, timelineOf } from './day-grid.ts';

export interface Measure {
  label: string;
  unit: string;
  /** Without the unit. */
  format(value: Figure): string;
  lowIsWorse?: boolean;
  isCount?: boolean;
}

const tenths = (value: Figure): string => formatFixed(value, 1);

export const HOUR_MEASURES = {
  status: { label: 'Status', unit: '', format: formatCount },
  secure: { label: 'Security', unit: '', format: formatCount },
  movedMw: { label: 'Redispatch', unit: 'MW', format: tenths },
  addedCost: { label: 'Added cost', unit: '$', format: formatCount },
  setpointsMoved: { label: 'Setpoints moved', unit: '', format: formatCount, isCount: true },
  lossesMw: { label: 'Losses', unit: 'MW', format: tenths },
  maxLoadingPct: { label: 'Highest loading', unit: '%', format: tenths },
  minVm: {
    label: 'Lowest voltage',
    unit: 'p.u.',
    format: (value) => formatFixed(value, 4),
    lowIsWorse: true,
  },
} satisfies Record<string, Measure>;

export type HourMeasure = keyof typeof HOUR_MEASURES;
export type NumericMeasure = Exclude<HourMeasure, 'status'>;

/** What the map shows of an hour besides its own figures. Null where the run does not say. */
export function hourCounts({ started, setpointMoves, secure, binding }: HourResult & Partial<Security>) {
  return {
    unitsStarted: started.length,
    setpointsMoved: setpointMoves?.length ?? null,
    secure: secure === undefined ? null : Number(secure),
    bindingCount: binding?.length ?? null,
  };
}

/** Those that the run has a value of. */
export function measuresOf(figures: MappedFigures): HourMeasure[] {
  return (Object.keys(HOUR_MEASURES) as HourMeasure[]).filter(
    (measure) => measure === 'status' || Array.prototype.some.call(figures[measure], Number.isFinite),
  );
}

/** By position in the timeline, as far as it is restored. A figure that is unknown is NaN. */
export type MappedFigures = Record<NumericMeasure | 'unitsStarted' | 'bindingCount', ArrayLike<number>> & {
  status: ArrayLike<HourStatus>;
};

export interface Swatch {
  label: string;
  colour: string;
  /** Its cells must not be overlooked, however few they are. */
  isAlarm?: boolean;
}

export interface CellColours {
  colourAt(position: number): string;
  /** From the best to the worst. */
  legend: Swatch[];
}

export const HOUR_STATUS_LABELS: Record<HourStatus, string> = {
  feasible: 'Feasible',
  'not-feasible': 'Not feasible',
  failed: 'Failed',
};

const MOST_CLASSES = 7;
/** The share of the values at each end that does not stretch the scale. */
const OUTLYING = 0.01;
/** The palest shade can still be told from a cell without a value. */
const PALEST = 0.2;

/** NaN for an hour that is not feasible, whose figures are only those of the closest point. */
export function feasibleValues(figures: MappedFigures, measure: NumericMeasure): Float64Array {
  return Float64Array.from(figures.status, (status, position) =>
    status === 'feasible' ? figures[measure][position] : NaN,
  );
}

/** Hours that are not feasible keep their colour on every measure. One not yet restored has the surface's. */
export function hourColours(figures: MappedFigures, measure: HourMeasure, theme: ChartTheme): CellColours {
  const feasible =
    measure === 'status'
      ? startColours(figures, theme)
      : measure === 'secure'
        ? securityColours(figures, theme)
        : scaleColours(feasibleValues(figures, measure), HOUR_MEASURES[measure], theme);
  const lapses = { 'not-feasible': theme.limit, failed: theme.failure };
  const present = new Set(Array.from(figures.status));
  return {
    colourAt(position) {
      if (position >= figures.status.length) return theme.surface;
      const status = figures.status[position];
      return status === 'feasible' ? feasible.colourAt(position) : lapses[status];
    },
    legend: [
      ...feasible.legend,
      ...(['not-feasible', 'failed'] as const)
        .filter((status) => present.has(status))
        .map((status) => ({ label: HOUR_STATUS_LABELS[status], colour: lapses[status], isAlarm: true })),
    ],
  };
}

function securityColours({ secure, bindingCount, status }: MappedFigures, theme: ChartTheme): CellColours {
  const legend = [
    { label: 'Secure', colour: theme.restoredFill },
    { label: 'Secure, with a contingency binding', colour: theme.restored },
    { label: 'Feasible, but not secure', colour: theme.methods.distributed },
  ];
  const classOf = (position: number): number =>
    secure[position] === 1 ? Number(bindingCount[position] > 0) : 2;
  const present = new Set(Array.from(status, (own, position) => own === 'feasible' && classOf(position)));
  return {
    colourAt: (position) => legend[classOf(position)].colour,
    legend: legend.filter((_swatch, at) => present.has(at)),
  };
}

function startColours({ unitsStarted }: MappedFigures, theme: ChartTheme): CellColours {
  const legend = [
    { label: 'Feasible as committed', colour: theme.restoredFill },
    { label: 'Feasible with generators started', colour: theme.restored },
  ];
  return {
    colourAt: (position) => legend[Number(unitsStarted[position] > 0)].colour,
    legend: Array.from(unitsStarted).some((count) => count > 0) ? legend : legend.slice(0, 1),
  };
}

/** A few classes between round numbers, deeper where worse. NaN has the surface's colour. */
export function scaleColours(
  values: ArrayLike<number>,
  { unit, lowIsWorse, isCount }: Pick<Measure, 'unit' | 'lowIsWorse' | 'isCount'>,
  theme: ChartTheme,
): CellColours {
  const known = Float64Array.from(values).filter(Number.isFinite);
  if (known.length === 0) return { colourAt: () => theme.surface, legend: [] };
  const [low, high] = [quantile(known, OUTLYING), quantile(known, 1 - OUTLYING)];
  const { bounds, decimals } = roundBounds(low, isCount ? high + 1 : high, isCount ? 1 : 0);
  const labels = isCount ? countLabels(known, bounds) : rangeLabels(known, bounds, decimals);
  const classes = labels.map((label, at) => {
    const depth = (lowIsWorse ? bounds.length - at : at) / Math.max(1, bounds.length);
    return { label: withUnit(label, unit), colour: shade(theme, PALEST + (1 - PALEST) * depth) };
  });
  return {
    colourAt(position) {
      if (!Number.isFinite(values[position])) return theme.surface;
      let at = 0;
      while (at < bounds.length && values[position] >= bounds[at]) at++;
      return classes[at].colour;
    },
    legend: lowIsWorse ? classes.toReversed() : classes,
  };
}

function rangeLabels(values: Float64Array, bounds: number[], decimals: number): string[] {
  if (bounds.length === 0) return [spanText([0, 1].map((share) => formatNumber(quantile(values, share))))];
  const texts = bounds.map((bound) => formatFixed(bound, decimals));
  return [
    `Under ${texts[0]}`,
    ...texts.map((text, at) => (at + 1 < texts.length ? `${text} to ${texts[at + 1]}` : `From ${text}`)),
  ];
}

function countLabels(values: Float64Array, bounds: number[]): string[] {
  const starts = [quantile(values, 0), ...bounds, quantile(values, 1) + 1];
  return starts.slice(1).map((next, at) => spanText([starts[at], next - 1].map(formatCount)));
}

const spanText = (ends: string[]): string => [...new Set(ends)].join(' to ');

/** Strictly between the two, which differ by more than a solver's rounding if there are any. */
function roundBounds(low: number, high: number, leastSize: number): { bounds: number[]; decimals: number } {
  const noise = 1e-4 * Math.max(1, Math.abs(high));
  if (high - low <= 10 * noise) return { bounds: [], decimals: 0 };
  const decade = Math.max(leastSize, 10 ** Math.floor(Math.log10((high - low) / MOST_CLASSES)));
  const between = (size: number): number[] => {
    const first = Math.floor((low + noise) / size) + 1;
    const count = Math.ceil((high - noise) / size) - first;
    return Array.from({ length: count }, (_, at) => (first + at) * size);
  };
  const sizes = [1, 2, 5, 10, 20].map((factor) => factor * decade);
  const size = sizes.find((candidate) => between(candidate).length < MOST_CLASSES) ?? decade;
  const decimals = clamp(-Math.floor(Math.log10(size) + 1e-9), 0, 6);
  return { bounds: between(size).map((bound) => Number(bound.toFixed(decimals))), decimals };
}
