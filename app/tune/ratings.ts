// The last word on the ratings: none is changed without cause, and none leaves a known scenario without a solution.
import type { Corrections, Target } from './corrections.ts';
import type { DcConvention } from './settings.ts';
import type { DcPrograms } from './dc-program.ts';
import { solveFor } from './score.ts';

const MAX_ROUNDS = 4;
/** A rating that had to be raised gets this share more than was needed, for the scenarios that were not seen. */
const ROOM = 0.005;
const BINDS_FROM = 1 - 1e-5;

export function settleRatings(
  programs: DcPrograms,
  targets: readonly Target[],
  tuned: Corrections,
  conventions: readonly DcConvention[],
): Corrections {
  const corrections = { ...tuned, rating: tuned.rating.slice() };
  const { rating } = corrections;
  for (let round = 0, wasRaised = true; wasRaised && round < MAX_ROUNDS; round++) {
    wasRaised = false;
    largestLoadings(programs, targets, corrections, conventions).forEach((loading, branch) => {
      if (loading * BINDS_FROM > rating[branch]) [rating[branch], wasRaised] = [loading * (1 + ROOM), true];
      else if (loading < BINDS_FROM * Math.min(rating[branch], 1)) rating[branch] = 1;
    });
  }
  return corrections;
}

/** Of the case's own ratings. Where a scenario has no solution, the flows are those that pass the limits least. */
function largestLoadings(
  programs: DcPrograms,
  targets: readonly Target[],
  corrections: Corrections,
  conventions: readonly DcConvention[],
): Float64Array {
  const largest = new Float64Array(corrections.rating.length);
  for (const target of targets)
    for (const convention of conventions) {
      const opf = solveFor(programs, target, corrections, convention)?.opf;
      opf?.program.network.branches.rating.forEach((rating, branch) => {
        largest[branch] = Math.max(largest[branch], Math.abs(opf.values[branch]) / rating);
      });
    }
  return largest;
}
