// A start for the solver from the most similar of some hours that are already solved.
import type { Rows } from '../grid/rows.ts';
import type { Move, MoveProblem } from '../optimise/least-move.ts';

/** p.u. More than this at a bus is as good as no limit. */
const AMPLE_REACTIVE = 10;

export interface SolvedHour {
  /** By bus, the net MW injected and then the MVAr that its units could give, in p.u. */
  features: Float64Array;
  magnitudes: Float64Array;
  multipliers: Float64Array;
  limitPrices: Rows;
}

export function solvedHour(
  problem: MoveProblem,
  { network, rows, multipliers, limitPrices }: Move,
): SolvedHour {
  return {
    features: featuresOf(problem),
    magnitudes: rows.slice(0, network.buses.count),
    multipliers,
    limitPrices,
  };
}

/** The problem with the magnitudes and prices of the nearest solved hour to start from. Its DC angles stay. */
export function guidedBy(hours: readonly SolvedHour[], problem: MoveProblem): MoveProblem {
  if (hours.length === 0) return problem;
  const own = featuresOf(problem);
  const distances = hours.map(({ features }) =>
    features.reduce((sum, value, at) => sum + (value - own[at]) ** 2, 0),
  );
  const nearest = hours[Math.max(0, distances.indexOf(Math.min(...distances)))];
  const start = problem.start.slice();
  start.set(nearest.magnitudes);
  return { ...problem, start, expected: nearest };
}

function featuresOf({ network, loads, dispatch }: MoveProblem): Float64Array {
  const { buses, generators } = network;
  const features = loads.map((load) => -load);
  generators.bus.forEach((bus, unit) => {
    features[bus] += dispatch[unit];
    features[buses.count + bus] += Math.min(generators.qmax[unit], AMPLE_REACTIVE);
  });
  return features;
}
