// What every network reader gives back, and the pieces that they share.
import type { Branch, Bus, BusType, Case, DcLineEnd, Generator } from '../grid/case.ts';
import type { LoadQuantity, SolutionQuantity } from '../grid/solution.ts';
import { nameSome } from '../base/wording.ts';

/** Values by row of the case, in MW, MVAr, p.u. and degrees. NaN is an absent value. */
export type StoredState = Partial<Record<SolutionQuantity | LoadQuantity, number[]>>;

export interface StoredCase {
  format: string;
  grid: Case;
  /** The line of each element, by its name in messages, such as `branch 3`. */
  lines?: Map<string, number | undefined>;
  /** Results that the file holds beyond, or in place of, the case's own voltages, outputs and loads. */
  state?: StoredState;
  /** Why the file cannot serve as a solution. */
  unsolved?: string;
}

/** By the code that MATPOWER, PSS/E and their heirs share, less 1. */
export const BUS_TYPES: readonly BusType[] = ['pq', 'pv', 'reference', 'isolated'];

/** Stands in for a closed switch: small enough not to matter, large enough to compute with. P.u. */
export const SWITCH_REACTANCE = 1e-5;

export function newBus(fields: Pick<Bus, 'id'> & Partial<Bus>): Bus {
  const unloaded = { pd: 0, qd: 0, gs: 0, bs: 0, vm: 1, va: 0 };
  return { type: 'pq', ...unloaded, vmin: 0.9, vmax: 1.1, baseKv: 0, area: 1, zone: 1, ...fields };
}

export function newBranch(fields: Pick<Branch, 'from' | 'to' | 'x'> & Partial<Branch>): Branch {
  const unlimited = { rating: Infinity, angleMin: -Infinity, angleMax: Infinity };
  return {
    inService: true,
    r: 0,
    gFrom: 0,
    bFrom: 0,
    gTo: 0,
    bTo: 0,
    tap: 1,
    shift: 0,
    ...unlimited,
    ...fields,
  };
}

/** An injection that nothing dispatches, such as one end of a DC line. */
export function fixedUnit(
  fields: Pick<Generator, 'bus' | 'name' | 'pg' | 'qg'> & Partial<Generator>,
): Generator {
  const { pg, qg } = fields;
  return { inService: true, pmin: pg, pmax: pg, qmin: qg, qmax: qg, vg: 1, ...fields };
}

export const dcLineEndName = (line: number | string, side: 'from' | 'to'): string =>
  `DC line ${line}, ${side} end`;

/** For spreading into the generator row that stands for this end. */
export const dcLineEnd = (dcLine: DcLineEnd): Pick<Generator, 'name' | 'dcLine'> => ({
  name: dcLineEndName(dcLine.line, dcLine.side),
  dcLine,
});

export const exceededDcRange = (line: number | string): string =>
  `the MW range of DC line ${line}, which its schedule exceeds`;

export const dcLineWarning = (count: number): string =>
  `DC lines (${count}) are held at their schedule: each end is a generator of fixed active power, after the file's own.`;

export const storageWarning = (count: number): string =>
  `Storage units (${count}) are held at their schedule, as part of the load of their bus.`;

export const switchWarning = (count: number): string =>
  `Switches (${count}) are branches of ${SWITCH_REACTANCE} p.u. reactance, after the file's own.`;

/** Names what could change a verdict but is not applied, for the verdict and, once, among the warnings. */
export function leaveUnapplied(grid: Case, what: string, warning = `Not applied: ${what}.`): void {
  if (grid.unapplied?.includes(what)) return;
  (grid.unapplied ??= []).push(what);
  grid.warnings.push(warning);
}

/** From each generator's Pc1, Pc2, Qc1min, Qc1max, Qc2min and Qc2max. As in MATPOWER, only a sloped curve counts. */
export function noteCapabilityCurves(grid: Case, curves: number[][]): void {
  const sloped = curves.flatMap(([low, high, qminLow, qmaxLow, qminHigh, qmaxHigh], row) =>
    qmaxHigh !== undefined && low !== high && (qminLow !== qminHigh || qmaxLow !== qmaxHigh) ? [row + 1] : [],
  );
  if (sloped.length > 0)
    leaveUnapplied(
      grid,
      'capability curves',
      `Only the P and Q limits apply, not the capability curve, at ${nameSome('generator', 'generators', sloped)}.`,
    );
}

/** For spreading into a branch: no key for a rating of 0, so that the set before it applies. */
export function furtherRatings(b?: number | null, c?: number | null): Pick<Branch, 'ratingB' | 'ratingC'> {
  return { ...(b && b > 0 ? { ratingB: b } : {}), ...(c && c > 0 ? { ratingC: c } : {}) };
}

/** A rating of 0 means none. */
export const ratingOrNone = (rating: number | null | undefined): number => rating || Infinity;

/** Limits that are both 0 mean none, and so does a side at or past a full turn. Degrees. */
export function angleLimits(low: number, high: number): Pick<Branch, 'angleMin' | 'angleMax'> {
  const unset = low === 0 && high === 0;
  return {
    angleMin: unset || low <= -360 ? -Infinity : low,
    angleMax: unset || high >= 360 ? Infinity : high,
  };
}

/** For spreading into an element: no key at all where the name is blank. */
export function named(name: string | undefined): { name?: string } {
  const trimmed = name?.trim();
  return trimmed ? { name: trimmed } : {};
}

/** For a bus that only our model has, such as a transformer's star point: limits that never bind. */
export const INTERNAL_BUS_LIMITS = { vmin: 0.5, vmax: 1.5 };

/** From the impedances between windings 1-2, 2-3 and 3-1 to that of each winding. A negative leg is normal. */
export function starLegs([first, second, third]: number[]): number[] {
  return [first + third - second, first + second - third, second + third - first].map((twice) => twice / 2);
}

/** The first few of many names, with a count of the rest. */
export const listSome = (names: string[]): string => nameSome('', '', names).trim();
