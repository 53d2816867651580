import type { ElementKind } from './solution.ts';

export type ViolationKind =
  'load' | 'voltage' | 'active-power' | 'reactive-power' | 'flow' | 'angle' | 'interface';

export interface Violation {
  kind: ViolationKind;
  element: ElementKind;
  /** Bus number, or generator or branch row from 1. An interface is placed at its first branch. */
  id: number;
  /** What the case calls the generator, branch or interface, where it has a name or an id for it. */
  name?: string;
  /** `value`, `limit` and `excess` are in `unit`. For a load, the value is the mismatch and the limit 0. */
  value: number;
  limit: number;
  excess: number;
  unit: string;
  /** The excess in p.u. or radians, by which violations of different kinds are ranked. */
  severity: number;
  description: string;
}

export interface Assessment {
  /** Every load and limit is met, to FEASIBILITY_TOLERANCE. */
  feasible: boolean;
  /** The largest apparent power by which a bus misses its demand. */
  loadMismatchMva: number;
  /** The load that no running unit can reach, where there is any. */
  unservedMw?: number;
  /** Missed loads and broken limits, worst first. A long list is cut; `violationCount` is not. */
  violations: Violation[];
  violationCount: number;
  /** The most severe broken limit, loads apart. */
  worstLimit: Violation | null;
  /** $/h; null for a case without costs. */
  cost: number | null;
}

/** How far a simplified solution is from the AC equations at its own voltages. */
export interface Inconsistency {
  /** The solution has no angles, so they were fitted to its flows. */
  anglesFitted: boolean;
  /** Over buses: stated against computed injection. */
  worstMismatchMva: number;
  meanMismatchMva: number;
  worstBus: number;
}
