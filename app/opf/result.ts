import type { Changes } from '../grid/conditions.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { LimitStatement } from './statement.ts';

export const FORMULATIONS = ['ac', 'socp', 'qc', 'sdp', 'lpac', 'dc', 'dcll'] as const;
export type Formulation = (typeof FORMULATIONS)[number];

/** The formulations whose optimal cost is a lower bound on the AC optimum. */
export const RELAXATIONS: readonly string[] = ['socp', 'qc', 'sdp'];

interface OpfOutcome {
  formulation: Formulation;
  iterations: number;
  seconds: number;
  /** Assumptions made, such as angle limits that were narrowed. */
  notes: string[];
}

/**
 * By element of the network. A limit's shadow price is what a unit more of room would save: positive at an upper limit,
 * negative at a lower one, and 0 where it does not bind.
 */
export interface Prices {
  /** By bus, the cost of more load: $/MWh and $/MVArh. NaN at a dead bus. */
  lmp: Float64Array;
  reactiveLmp: Float64Array;
  /** By bus, $/h for each p.u. */
  voltage: Float64Array;
  /** By generator, $/MWh and $/MVArh. */
  activePower: Float64Array;
  reactivePower: Float64Array;
  /** By branch: $/MVAh, both ends together, and $/h for each degree. */
  flow: Float64Array;
  angle: Float64Array;
}

export interface SolvedOpf extends OpfOutcome {
  status: 'optimal' | 'almost-optimal';
  /** $/h. */
  objective: number;
  solution: Solution;
  /** AC only, and not after a stall. */
  prices?: Prices;
  /** SDP only: over all cliques, the largest ratio of the second eigenvalue to the first. 0 is rank one. */
  rankMeasure?: number;
}

export interface UnsolvedOpf extends OpfOutcome {
  /** `infeasible` only on a certificate. */
  status: 'infeasible' | 'failed';
  reason: string;
}

export type OpfResult = SolvedOpf | UnsolvedOpf;

/** Called at each iteration. Returning false cancels the solve. */
export type OpfMonitor = (progress: {
  iteration: number;
  objective: number;
  residual: number;
}) => boolean | undefined;

/** One formulation on one network. It keeps its symbolic work, and no result depends on an earlier solve. */
export interface OpfSolver {
  /** `changes` apply to the solver's network. The load of a bus that they leave dead is not served, and a note says so. */
  solve(loads: Loads, monitor?: OpfMonitor, changes?: Changes): OpfResult;
}

/** The same for one statement, or for its limits under other conditions. */
export interface StatementSolver {
  solve(loads: Loads, monitor?: OpfMonitor, conditions?: LimitStatement): OpfResult;
}
