import type { Rows, State, WeightedRows } from '../../grid/rows.ts';
import type { InjectionProgram } from '../../opf/injection.ts';

export interface BusProgram extends InjectionProgram {
  /** Weighted squares of voltages and flows, added to the objective. The rows of injections are not read. */
  squares?: WeightedRows;
}

export interface BusStart {
  state: State;
  /** The injections' values, by default the nearest to zero, and the balances' multipliers. */
  values?: Float64Array;
  multipliers?: Float64Array;
  /** As in an optimum. They say which limits are likely to bind. */
  limitPrices?: Rows;
  linearPrices?: Float64Array;
}

export interface BusOptimum {
  converged: true;
  iterations: number;
  objective: number;
  /** h(x), with the shunt injections counted as part of the network. */
  rows: Rows;
  values: Float64Array;
  /** For each balance, what a unit more of load would cost. */
  multipliers: Float64Array;
  /** What the limits make a unit more of each row of h(x) cost. */
  limitPrices: Rows;
  /** For each branch, the price of whichever of its angle limits binds. */
  anglePrices: Float64Array;
  /** For each linear limit, what a p.u. more of its quantity costs: positive at its max, negative at its min. */
  linearPrices: Float64Array;
}

export type BusResult = BusOptimum | { converged: false; iterations: number };

/** Gaps are mean products of slack and dual. The last gap and stationarity grow with the multipliers. */
export const BUS_SOLVER_SETTINGS = {
  maxIterations: 150,
  /** p.u., on balances and limits: well inside the tolerance by which a point is called feasible. */
  feasibility: 2e-8,
  stationarity: 1e-4,
  /** Large enough that a dear slack can be used from the first step. Otherwise its multiplier takes ten to get there. */
  firstGap: 30,
  lastGap: 1e-9,
  /** At the last gap, rounding may keep the balances from holding. After a wait near it, it is widened by `factor`. */
  patience: { iterations: 5, factor: 100 },
  /** The least share of the gap that a step aims to leave, and the same where the Hessian had to be damped. */
  centring: { least: 1e-4, damped: 0.1 },
  /** The gap stays above this share of the infeasibility, or the path would be lost before it is met. */
  gapPerInfeasibility: 1e-3,
  /** p.u.; how far inside their bounds the injections and the limits start. */
  injectionMargin: 0.1,
  limitMargin: 0.02,
  /** A step goes at most this share of the way to a bound, and moves no voltage further than `largestStep`. */
  boundaryShare: 0.995,
  largestStep: 0.3,
};
export type BusSolverSettings = typeof BUS_SOLVER_SETTINGS;

/** Short steps close to the central path. */
export const CAUTIOUS = {
  firstGap: 300,
  centring: { least: 0.3, damped: 0.5 },
  boundaryShare: 0.9,
  largestStep: 0.1,
  maxIterations: 300,
};
