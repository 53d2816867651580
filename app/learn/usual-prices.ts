import { InputError } from '../base/errors.ts';
import { servedLoads } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { hasCosts } from '../grid/solution.ts';
import { type ExpectedPrices, finish } from '../restore/finish.ts';
import { type Example, networkOf } from './examples.ts';
import { Moments } from './moments.ts';

/** Which limits bind varies too much to follow the loads, so more examples than this save no further step. */
const EXAMPLES_PRICED = 12;

/**
 * The mean multipliers of some true solutions, which tell a finish what binds and how hard. Datasets hold no
 * multipliers, so each is found by finishing from the solution itself. Null where the costs do not allow that.
 */
export function usualPrices(structure: Network, examples: readonly Example[]): ExpectedPrices | null {
  if (!hasCosts(structure)) return null;
  const stride = Math.ceil(examples.length / EXAMPLES_PRICED);
  try {
    const optima = examples.flatMap((example, position) => {
      if (position % stride !== 0) return [];
      const network = networkOf(structure, example);
      return finish(network, servedLoads(network, example.loads), example.truth) ?? [];
    });
    const meanOf = (part: keyof ExpectedPrices): Float64Array =>
      Moments.of(optima.map((optimum) => optimum[part])).means;
    return optima.length > 0
      ? { multipliers: meanOf('multipliers'), limitPrices: meanOf('limitPrices') }
      : null;
  } catch (error) {
    // Costs that no OPF can take are no obstacle to restoring.
    if (error instanceof InputError) return null;
    throw error;
  }
}
