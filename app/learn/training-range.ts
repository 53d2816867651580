// What tells one scenario from another, and how far that varied in training.
import type { Network } from '../grid/network.ts';
import { elementIds, type ElementKind, loadParts, type Loads } from '../grid/solution.ts';
import { clamp } from '../base/vectors.ts';
import { nameBuses } from '../base/wording.ts';
import { concatenate, rowByRow } from './dense.ts';
import { type Example, networkOf } from './examples.ts';
import { Moments } from './moments.ts';
import { AMPLE_LIMIT, nameElements } from './signature.ts';

export interface Range {
  lows: Float64Array;
  highs: Float64Array;
}

/** Beyond the extremes seen, in standard deviations: a new draw like the training ones all but never gets there. */
const MARGIN_SPREADS = 2.5;
/** p.u.; rounding in a value that never varied. */
const LEAST_MARGIN = 1e-5;

/** All that `Changes` can alter. Model files depend on the order. */
export const CONDITIONS: {
  subject: string;
  element: ElementKind;
  of(network: Network): ArrayLike<number>;
}[] = [
  { subject: 'The status of', element: 'branch', of: ({ branches }) => branches.closed },
  { subject: 'The status of', element: 'generator', of: ({ generators }) => generators.running },
  { subject: 'The least output of', element: 'generator', of: ({ generators }) => generators.pmin },
  { subject: 'The greatest output of', element: 'generator', of: ({ generators }) => generators.pmax },
  { subject: 'The shunt at', element: 'bus', of: ({ buses }) => buses.bs },
  {
    subject: 'The tap of',
    element: 'branch',
    of: ({ branches }) => branches.sections.map(({ tap }, branch) => (branches.closed[branch] ? tap : NaN)),
  },
  {
    subject: 'The rating of',
    element: 'branch',
    of: ({ branches }) => branches.rating.map((rating, branch) => (branches.closed[branch] ? rating : NaN)),
  },
];

/** CONDITIONS end to end. An open branch's tap and rating are absent. */
function conditionValues(network: Network): Float64Array {
  const values = concatenate(CONDITIONS.map(({ of }) => of(network)));
  for (let index = 0; index < values.length; index++)
    values[index] = clamp(values[index], -AMPLE_LIMIT, AMPLE_LIMIT);
  return values;
}

/** What a regression is told of a scenario: the loads, then the conditions. */
export function scenarioInputs(network: Network, loads: Loads): Float64Array {
  return concatenate([loads, conditionValues(network)]);
}

/** Loads that each look ordinary can still sum to a total unlike any in training. */
function withTotals(network: Network, loads: Loads): Float64Array {
  const totals = Object.values(loadParts(network, loads)).map((part) =>
    part.reduce((sum, load) => sum + load, 0),
  );
  return concatenate([loads, totals]);
}

function rangeOf(vectors: Iterable<Float64Array>): Range {
  const moments = Moments.of(vectors);
  const margins = moments.variances().map((variance) => MARGIN_SPREADS * Math.sqrt(variance) + LEAST_MARGIN);
  return {
    lows: moments.lows.map((low, index) => low - margins[index] || 0),
    highs: moments.highs.map((high, index) => high + margins[index] || 0),
  };
}

/** Bounds on each entry of `Loads`, then on the total P and the total Q. */
export function loadRangeOf(network: Network, examples: readonly Example[]): Range {
  return rangeOf(rowByRow(examples, ({ loads }) => withTotals(network, loads)));
}

export function conditionRangeOf(structure: Network, examples: readonly Pick<Example, 'changes'>[]): Range {
  return rangeOf(rowByRow(examples, (example) => conditionValues(networkOf(structure, example))));
}

function positionsOutside({ lows, highs }: Range, values: Float64Array): number[] {
  const positions: number[] = [];
  for (let index = 0; index < values.length; index++)
    if (values[index] < lows[index] || values[index] > highs[index]) positions.push(index);
  return positions;
}

/** The loads that lie outside the range, in words; undefined if none does. */
export function loadsOutside(network: Network, range: Range, loads: Loads): string | undefined {
  const { count, id } = network.buses;
  const outside = positionsOutside(range, withTotals(network, loads));
  if (outside.length === 0) return undefined;
  if (outside.some((index) => index >= loads.length)) return 'The total load';
  return `The load at ${nameBuses([...new Set(outside.map((index) => id[index % count]))])}`;
}

/** The first kind of condition that lies outside the range, in words; undefined if none does. */
export function conditionsOutside(network: Network, range: Range): string | undefined {
  const outside = positionsOutside(range, conditionValues(network));
  if (outside.length === 0) return undefined;
  let start = 0;
  for (const { subject, element } of CONDITIONS) {
    const ids = elementIds(network, element);
    const named = outside.flatMap((index) => ids[index - start] ?? []);
    if (named.length > 0) return `${subject} ${nameElements(element, named)}`;
    start += ids.length;
  }
  return undefined;
}
