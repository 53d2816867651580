import type { Network } from '../grid/network.ts';
import { loadParts, type Loads } from '../grid/solution.ts';
import { nameBuses } from '../base/wording.ts';
import { concatenate } from './dense.ts';
import { Moments } from './moments.ts';

/** The loads that a model can speak for: bounds on each entry of `Loads`, then on the total P and the total Q. */
export interface LoadRange {
  lows: Float64Array;
  highs: Float64Array;
}

/** Beyond the extremes seen, in standard deviations: a new draw like the training ones all but never gets there. */
const MARGIN_SPREADS = 2.5;
/** p.u.; rounding in a load that never varied. */
const LEAST_MARGIN = 1e-5;

/** Loads that each look ordinary can still sum to a total unlike any in training. */
function withTotals(network: Network, loads: Loads): Float64Array {
  const totals = Object.values(loadParts(network, loads)).map((part) =>
    part.reduce((sum, load) => sum + load, 0),
  );
  return concatenate([loads, Float64Array.from(totals)]);
}

export function loadRangeOf(network: Network, trainingLoads: readonly Loads[]): LoadRange {
  const moments = new Moments(2 * network.buses.count + 2);
  for (const loads of trainingLoads) moments.add(withTotals(network, loads));
  const margins = moments.variances().map((variance) => MARGIN_SPREADS * Math.sqrt(variance) + LEAST_MARGIN);
  return {
    lows: moments.lows.map((low, index) => low - margins[index]),
    highs: moments.highs.map((high, index) => high + margins[index]),
  };
}

/** What lies outside the range, in words; undefined if nothing does. */
export function outsideRange(network: Network, { lows, highs }: LoadRange, loads: Loads): string | undefined {
  const { count, id } = network.buses;
  const values = withTotals(network, loads);
  const buses = new Set<number>();
  for (let index = 0; index < values.length; index++) {
    if (values[index] >= lows[index] && values[index] <= highs[index]) continue;
    if (index >= loads.length) return 'The total load';
    buses.add(id[index % count]);
  }
  return buses.size > 0 ? `The load at ${nameBuses([...buses])}` : undefined;
}
