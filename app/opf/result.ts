import type { Loads, Solution } from '../grid/solution.ts';

export const FORMULATIONS = ['ac', 'socp', 'qc', 'sdp', 'lpac', 'dc'] as const;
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

export interface SolvedOpf extends OpfOutcome {
  status: 'optimal' | 'almost-optimal';
  /** $/h. */
  objective: number;
  solution: Solution;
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
  solve(loads: Loads, monitor?: OpfMonitor): OpfResult;
}
