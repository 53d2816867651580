import type { Rows } from '../grid/rows.ts';

/** The estimator's ways to a fit, in the order in which it tries them. */
export type Rung = 'gauss-newton' | 'barrier' | 'general' | 'penalties';

/** What any method makes of one scenario. `values` is h(x) at the point found, so it begins with the state. */
export type Estimate =
  | { converged: true; iterations: number; values: Rows; notes: string[]; rung?: Rung }
  | { converged: false; iterations: number; reason: string };
