// What screening outages and checking a case give back: plain JSON, in MW, MVAr and p.u. Rows count from 1.
import type { DeviceMove } from '../flow/devices/device-moves.ts';
import type { Violation } from '../grid/assessment.ts';
import type { Extremes } from '../grid/judge.ts';
import type { UnitMove } from '../schedule/results.ts';
import type { OutageSettings, SetAside } from './outage.ts';

export type { DeviceMove, Extremes };

export const OUTAGE_STATUSES = ['secure', 'violated', 'islanded', 'diverged'] as const;
/** The first that holds of: a bus is cut off; no solution was found; a limit is broken, newly or not; secure. */
export type OutageStatus = (typeof OUTAGE_STATUSES)[number];

export interface StatusCounts extends Record<OutageStatus, number> {
  /** Those that diverged, and the splits whose remaining part has no solution. Results that were stored earlier may lack it. */
  noSolution?: number;
}

/** Shard files number them in this order. */
export const LIMIT_KINDS = [
  'overload',
  'low-voltage',
  'high-voltage',
  'reserve',
  'reactive',
  'cut-off',
  'angle',
  'interface',
  'voltage-deviation',
] as const;

/**
 * | kind | `id` | `value` and `limit` |
 * | overload | branch row | % of the rating |
 * | low-voltage, high-voltage | bus number | p.u. |
 * | reserve | the island's reference bus | MW by which the units' range falls short (negative: too much), and 0 |
 * | reactive | bus number | MVAr beyond their range that the last units to hold a voltage must give, and 0 |
 * | cut-off | bus number | MW of load that has no supply before any outage, and 0 |
 * | angle | branch row | degrees, the from bus less the to bus |
 * | interface | its place in the list, from 1 | MW |
 * | voltage-deviation | bus number | p.u. of change from the intact grid, negative for a drop |
 */
export interface LimitViolation {
  kind: (typeof LIMIT_KINDS)[number];
  id: number;
  /** `A11 (107-108)` or `bus 207`. */
  name: string;
  value: number;
  limit: number;
  /** The value in the intact grid, against the same rating. */
  before: number;
}

export interface Repair {
  /** Within limits by redispatch and new setpoints; only by shedding load too; or no such point was found. */
  status: 'redispatched' | 'load-shed' | 'failed';
  /** The sum of |change| from the intact dispatch over the units that still run. Null if it failed. */
  movedMw: number | null;
  /** Beyond what a split cut off. */
  shedMw: number | null;
  /** Largest first. */
  moves: UnitMove[];
  shed: { bus: number; mw: number }[];
  /** One plain sentence. */
  verdict: string;
}

export interface OutageResult extends Extremes {
  outage: string;
  /** What it takes out, in the case's names. */
  name: string;
  status: OutageStatus;
  /** False for `diverged`, and for a split whose remaining part has no solution. */
  converged: boolean;
  /** Limits that the intact grid keeps. Worst first. */
  newViolations: LimitViolation[];
  /** Limits that the intact grid breaks too, and this outage by a further point of loading or 0.005 p.u. */
  worsenedViolations: LimitViolation[];
  /** How many of the intact grid's violations remain, worsened or not. */
  preExistingCount: number;
  /** The load of the buses that it cuts off. */
  unservedMw: number;
  /** The output of the units that it trips or cuts off. */
  lostGenMw: number;
  /** Numbers of the buses that it cuts off. */
  lostBuses: number[];
  /** From where the intact grid left them. Absent if none moved. */
  movedDevices?: DeviceMove[];
  repair?: Repair;
}

/** The power flow before any outage. Its loadings are of rating A. */
export interface IntactResult extends Extremes {
  converged: boolean;
  violations: LimitViolation[];
  /** From where the case stores them. Absent if none moved. */
  movedDevices?: DeviceMove[];
}

interface StudyFacts extends StatusCounts {
  caseName: string;
  settings: OutageSettings;
  /** How many were solved, which is the sum of the counts by status. */
  outages: number;
  /** Of those, how many break a limit that the intact grid keeps. */
  withNewViolations: number;
  /** Solving, on one thread, repairs apart. */
  secondsPerOutage: number;
  /** Plain sentences. */
  verdict: string;
  setAside: SetAside[];
  warnings: string[];
  /** The case's `unapplied`. */
  unapplied: string[];
}

/** The outages of one operating point. */
export interface OutageStudy extends StudyFacts {
  intact: IntactResult;
  /** In the list's order. */
  results: OutageResult[];
}

export interface ScreenedHour {
  scenario: string;
  /** Why it was not screened: its restoration was not feasible or failed, or its intact power flow diverged. */
  skipped?: 'not-feasible' | 'failed' | 'diverged';
  intact?: IntactResult;
  /** In the list's order, without the outages whose elements are all out already in this hour. */
  results: OutageResult[];
  seconds: number;
}

/** Something that an outage does in some hours. */
export interface Recurrence {
  outage: string;
  outageName: string;
  hours: number;
  worstHour: string;
}

/** One outage and one limit that it breaks or worsens. `worst` is the violation's value in the worst hour. */
export interface RecurringViolation
  extends Recurrence, Pick<LimitViolation, 'kind' | 'id' | 'name' | 'limit'> {
  worst: number;
  /** Of `hours`, those in which the intact grid breaks this limit too. */
  preExistingHours: number;
}

/** The worst hour loses the most load, or failing that the most generation. */
export interface RecurringSplit extends Recurrence {
  unservedMw: number;
  lostGenMw: number;
  lostBuses: number[];
}

/** The worst hour sheds the most load, or failing that moves the most MW. */
export interface RecurringRepair extends Recurrence {
  movedMw: number;
  shedMw: number;
  shedHours: number;
  failedHours: number;
}

/** One outage over all hours, with the hours in each status. The worst hour has the highest loading. */
export interface OutageTally extends Recurrence, StatusCounts, Extremes {}

/** One control device over all hours and contingencies: how often it moved or was frozen, and the settings that it reached. */
export interface DeviceTally extends Pick<DeviceMove, 'kind' | 'id' | 'name' | 'unit'> {
  moves: number;
  hunting: number;
  lowest: number;
  highest: number;
}

export interface HourTally extends StatusCounts {
  scenario: string;
  withNewViolations: number;
  maxLoadingPct: number | null;
}

/** The outages of many hours. Counts by status are of pairs of hour and outage. Lists have the most hours first. */
export interface ScheduleOutageStudy extends StudyFacts {
  /** All that were asked for: screened or skipped. */
  hours: number;
  screenedHours: number;
  /** Screened hours in which no outage breaks a limit, loses load or diverges. A split may do none of these. */
  secureHours: number;
  /** Those, and the hours that fail only by load that an outage itself cuts off: what `--secure` counts. Older runs lack it. */
  hoursWithinLimits?: number;
  skippedHours: { scenario: string; reason: NonNullable<ScreenedHour['skipped']> }[];
  overloads: RecurringViolation[];
  voltages: RecurringViolation[];
  reserves: RecurringViolation[];
  /** Of interfaces and angles, where there are any. */
  transfers?: RecurringViolation[];
  /** Absent if no control device moved. */
  devices?: DeviceTally[];
  splits: RecurringSplit[];
  /** Their `worstHour` is the first. */
  divergences: Recurrence[];
  repairs: RecurringRepair[];
  /** In the order in which the outages are first met. */
  results: OutageTally[];
  /** The screened hours, in order. */
  byHour: HourTally[];
}

/** Something in a case's data that is probably a mistake. */
export interface Finding {
  /** Stable, for scripts: `negative-resistance`. */
  kind: string;
  element: 'bus' | 'generator' | 'branch' | 'case';
  /** Bus numbers, or rows. */
  ids: number[];
  /** One plain sentence that names the first few. */
  description: string;
}

export interface IslandSummary {
  /** Null for an island without a running unit. */
  referenceBus: number | null;
  buses: number;
  /** The numbers of the first few. */
  someBuses: number[];
  loadMw: number;
  /** As stored. */
  generationMw: number;
  capacityMw: number;
}

/** A power flow on a case as it is stored. The figures are null if it diverged. */
export interface CaseCheck extends Extremes {
  caseName: string;
  settings: Pick<OutageSettings, 'rating' | 'slack' | 'qLimits' | 'controls' | 'lineRatings'>;
  /** Feasible means that all loads and limits are met. */
  status: 'feasible' | 'not-feasible' | 'diverged';
  converged: boolean;
  /** Plain sentences. */
  verdict: string;
  iterations: number;
  loadMw: number;
  /** In the branches. What shunts consume is `shuntMw`. */
  lossesMw: number | null;
  shuntMw?: number | null;
  /** What the units give beyond their stored MW. */
  imbalanceMw: number | null;
  unservedMw: number;
  /** All of them, worst first. */
  violations: Violation[];
  violationCount: number;
  /** Buses that have left their voltage setpoint at a reactive limit. */
  busesAtReactiveLimit: number[];
  /** With `settings.controls`: every device that moved, or was frozen for hunting. */
  movedDevices?: DeviceMove[];
  /** The swing buses that pass their reactive limits, and by how much. Absent if none does. */
  swingExcess?: { bus: number; mvar: number }[];
  /** Largest first. */
  islands: IslandSummary[];
  findings: Finding[];
  warnings: string[];
  unapplied: string[];
  repair?: Repair;
}
