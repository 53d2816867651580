import type { Rows } from '../grid/rows.ts';

/** The estimator's ways to a fit, from the quickest to the surest. */
export type Rung = 'gauss-newton' | 'barrier' | 'buses' | 'general' | 'penalties';

/** What any method makes of one scenario. `values` is h(x) at the point found, so it begins with the state. */
export type Estimate =
  | { converged: true; iterations: number; values: Rows; notes: string[]; rung?: Rung }
  | { converged: false; iterations: number; reason: string };
