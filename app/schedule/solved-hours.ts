// A start for the solver from the most similar of some hours that are already solved.
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import type { Rows, State } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import type { BusStart } from '../optimise/bus-solver/program.ts';
import type { Move } from '../optimise/move.ts';

/** p.u. More than this at a bus is as good as no limit. */
const AMPLE_REACTIVE = 10;

export interface SolvedHour {
  /** By bus, the net MW injected and then the MVAr that its units could give, in p.u. */
  features: Float64Array;
  magnitudes: Float64Array;
  multipliers: Float64Array;
  limitPrices: Rows;
}

export function solvedHour({ posed, network, rows, multipliers, limitPrices }: Move): SolvedHour {
  return {
    features: featuresOf(posed),
    magnitudes: rows.slice(0, network.buses.count),
    multipliers,
    limitPrices,
  };
}

/** The magnitudes and prices of the nearest solved hour, with the angles of `state`. */
export function guidedStart(hours: readonly SolvedHour[], posed: OperatingCase, state: State): BusStart {
  if (hours.length === 0) return { state };
  const own = featuresOf(posed);
  const distances = hours.map(({ features }) =>
    features.reduce((sum, value, at) => sum + (value - own[at]) ** 2, 0),
  );
  const nearest = hours[Math.max(0, distances.indexOf(Math.min(...distances)))];
  const guided = state.slice();
  guided.set(nearest.magnitudes);
  return { state: guided, multipliers: nearest.multipliers, limitPrices: nearest.limitPrices };
}

function featuresOf(posed: OperatingCase): Float64Array {
  const { structure, loads, dispatch } = posed;
  const { buses, generators } = networkOf(posed);
  const { pg } = solutionParts(structure, dispatch);
  const features = loads.map((load) => -load);
  generators.bus.forEach((bus, unit) => {
    features[bus] += pg[unit];
    features[buses.count + bus] += Math.min(generators.qmax[unit], AMPLE_REACTIVE);
  });
  return features;
}
