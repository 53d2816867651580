import { ASSUMED_LOADS, type Scenario } from '../../grid/dataset.ts';
import type { Network } from '../../grid/network.ts';
import { generationCost } from '../../grid/solution.ts';
import { RELAXATIONS } from '../../opf/result.ts';
import type { RestoredResult } from './results.ts';

/** A relaxation's cost may pass a feasible point's by this share, its solver's tolerance, and still be a bound. */
const SOLVER_TOLERANCE = 1e-6;

/**
 * No feasible point costs less than a relaxation's optimum, so the true optimum is within this gap of `cost`.
 * A "relaxation" that costs more than the feasible point was solved for another problem, and certifies nothing.
 * Nor does one whose loads are not known.
 */
export function certifiedGap(
  network: Network,
  scenario: Scenario,
  sources: readonly string[],
  cost: number,
): RestoredResult['certifiedGap'] {
  if (scenario.caveats?.includes(ASSUMED_LOADS)) return null;
  let best: RestoredResult['certifiedGap'] = null;
  for (const source of sources.filter((name) => RELAXATIONS.includes(name))) {
    const solution = scenario.sources.get(source);
    const bound = solution ? generationCost(network, solution) : null;
    if (bound === null || bound > cost + SOLVER_TOLERANCE * Math.abs(cost) || (best && bound <= best.bound))
      continue;
    best = { source, bound, percent: Math.max(0, (100 * (cost - bound)) / Math.abs(cost)) };
  }
  return best;
}
