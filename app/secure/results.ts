// What securing a point against its contingencies gives back: plain JSON, in MW, MVAr and p.u.
import type { SetAside } from '../outages/outage.ts';
import type { LimitViolation } from '../outages/results.ts';
import type { HourResult } from '../schedule/results.ts';

/** A limit after a contingency. `voltage-collapse` stands for one that would have no solution, and has no element. */
export interface NamedLimit {
  kind: LimitViolation['kind'] | 'voltage-collapse';
  /** As in a LimitViolation. */
  id: number;
  name: string;
}

/** A contingency and a limit after it that the secure point just meets. */
export interface BindingPair {
  outage: string;
  name: string;
  limit: NamedLimit;
  /** Its part of the MW that security moves, and of what that costs in $/h where costs are known. */
  movedMw: number;
  cost: number | null;
}

/** A contingency that the point does not survive. */
export interface Unsecured {
  outage: string;
  name: string;
  /** With this point's figures: `bus 106 falls to 0.812 p.u. and lacks 41 MVAr`. */
  cause: string;
  /** The worst limit that it breaks. */
  limit: NamedLimit;
  /** All that it breaks, worst first. Empty where there is no solution. */
  violations: LimitViolation[];
  /** What would hold its voltages within their limits: positive where MVAr are short, negative where there are too many. */
  missingMvar: { bus: number; mvar: number }[];
}

export interface Security {
  /** The full AC screen found the point within limits, intact and after every contingency. */
  secure: boolean;
  /** Most MW first. */
  binding: BindingPair[];
  unsecured: Unsecured[];
  /** Contingencies that cut off load by themselves, which does not make a point insecure. */
  loadLost: { outage: string; name: string; mw: number }[];
  /** Beyond what the intact grid alone needs: MW moved, and $/h where costs are known. */
  securityMw: number;
  securityCost: number | null;
  /** The generators that were started for a contingency. */
  startedForSecurity: string[];
  /** How many contingencies the last screen solved; 0 where the intact grid is not feasible. */
  screened: number;
  /** How many times the point was optimised again. */
  rounds: number;
  /** For a study of one point: the contingencies of its list that could not be applied, and were not screened. */
  setAside?: SetAside[];
}

export type SecuredHour = HourResult & Security;

export interface RankedBinding extends Pick<BindingPair, 'outage' | 'name' | 'limit'> {
  hours: number;
  movedMwh: number;
  /** $. */
  cost: number | null;
  /** The hour in which it moves most. */
  worstHour: string;
}

/** `cause` is that of the worst hour. */
export interface RankedUnsecured extends Pick<Unsecured, 'outage' | 'name' | 'cause' | 'limit'> {
  hours: number;
  worstHour: string;
  /** The most MVAr that it lacks, or has too many, in any hour. */
  largestMvar: number;
}

/** Counts are of the schedule's steps; energies and costs take their length into account. */
export interface SecuritySummary {
  /** How many hours are secure. */
  secure: number;
  /** Most hours first. */
  binding: RankedBinding[];
  unsecured: RankedUnsecured[];
  loadLost: { outage: string; name: string; hours: number; largestMw: number }[];
  securityMwh: number;
  securityCost: number | null;
  /** The contingencies of the list that could not be applied, and were not screened. */
  setAside?: SetAside[];
}
