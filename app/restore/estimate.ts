import type { Rows } from '../grid/rows.ts';

/** What any method makes of one scenario. `values` is h(x) at the point found, so it begins with the state. */
export type Estimate =
  | { converged: true; iterations: number; values: Rows; notes: string[] }
  | { converged: false; iterations: number; reason: string };
