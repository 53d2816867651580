import type { Changes } from '../grid/conditions.ts';
import type { LinearLimit } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import type { Loads, Solution } from '../grid/solution.ts';

/** A problem posed as data, for the power flows and the least move alike. */
export interface OperatingCase {
  structure: Network;
  changes: Changes;
  loads: Loads;
  /** Each unit's `pg`, the voltage schedule as `vm`, the `qg` of units that do not regulate, and angles to start from. */
  dispatch: Solution;
  limits: readonly LinearLimit[];
}

/** Looks at a solution, and poses the case anew if something must change. */
export interface OuterLoop<Solved> {
  revise(posed: OperatingCase, solved: Solved): OperatingCase | undefined;
}
