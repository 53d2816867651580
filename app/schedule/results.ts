// What restoring a schedule gives back, in MW, MVAr and p.u. All but a CasePoint is plain JSON.
import type { Violation } from '../grid/assessment.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { ScheduleRules } from './rules.ts';
import type { Allowance, ScheduleBreach } from './schedule.ts';

export type HourStatus = 'feasible' | 'not-feasible' | 'failed';

export interface UnitMove {
  /** The generator's row, from 1. */
  unit: number;
  name: string;
  bus: number;
  fromMw: number;
  toMw: number;
  changeMw: number;
}

/** A voltage setpoint that must change for a power flow to give the restored hour. */
export interface SetpointMove {
  /** The first generator that regulates the bus, by row from 1 and by name. */
  unit: number;
  name: string;
  /** The regulated bus. */
  bus: number;
  fromPu: number;
  toPu: number;
  changePu: number;
}

export type CauseKind =
  | 'short-mvar'
  | 'excess-mvar'
  | 'undeliverable'
  | 'short-capacity'
  | 'surplus'
  | 'cut-off'
  | 'congestion'
  | 'voltage'
  | 'unsolved';

/** Why an hour could not be met as it was scheduled. */
export interface Cause {
  kind: CauseKind;
  /** The same in every hour that has this cause: `MVAr short at bus 207`. */
  title: string;
  /** With this hour's figure: `9 MVAr short at bus 207`. */
  description: string;
  amount: number;
  unit: 'MW' | 'MVAr';
  /** A bus number, and a branch row from 1. An interface is named in the title alone. */
  bus?: number;
  branch?: number;
  /** The hour is feasible all the same, through a start or by moving something. */
  resolved: boolean;
  /** The units that were started for it, or that would do. */
  remedies?: string[];
}

/** The figures are null for a failed hour. Those of an hour that is not feasible are of the closest point. */
export interface HourResult {
  scenario: string;
  status: HourStatus;
  /** One plain sentence: feasible or not, and why. */
  verdict: string;
  loadMw: number;
  /** The sum of |change| over the units. */
  movedMw: number | null;
  /** In the branches. What shunts consume is `shuntMw`. */
  lossesMw: number | null;
  shuntMw?: number;
  /** Wind, sun and water turned down from their schedule. */
  curtailedMw: number | null;
  /** Names. */
  started: string[];
  /** Of those, the ones that run only for their minimum up or down time. */
  keptOn?: string[];
  /** The generators that a ramp keeps from moving further. */
  rampLimited?: string[];
  scheduleBreaches?: ScheduleBreach[];
  /** In $ for the step, or null without costs. What is added includes start costs, where they are known. */
  scheduledCost?: number | null;
  addedCost?: number | null;
  /** MW raised on generators whose fuel is unknown, and which may therefore be renewables. */
  raisedWithoutFuelMw?: number;
  /** For an hour that is not feasible: the idle units whose start would meet it. */
  wouldStart: string[];
  /** Units that the schedule itself puts outside the case's range of MW, and that stay there. */
  outsideRange: string[];
  /** Positive where MVAr are short, and negative where there are too many. */
  missingMvar: { bus: number; mvar: number }[];
  unservedMw: number | null;
  /** MW that have nowhere to go. */
  surplusMw: number | null;
  causes: Cause[];
  /**
   * The worst violations of a plain power flow of the schedule: the case's setpoints, reactive limits held, and losses
   * shared by headroom. Null if it diverged.
   */
  before: Violation[] | null;
  beforeCount: number | null;
  largestMoves: UnitMove[];
  /** All of them, largest first. Given only where the voltage schedule is held. */
  setpointMoves?: SetpointMove[];
  /** Given with those: the most MVAr that a DC line's converter gives or takes, which a plain power flow leaves at 0. */
  converterMvar?: number;
  /** Of the regulated voltages from their setpoints, those of plants at a reactive limit included. */
  setpointDistancePu?: { mean: number; max: number };
  /** In MVAr at 1 p.u., and by branch row from 1. */
  shuntMoves: { bus: number; fromMvar: number; toMvar: number }[];
  tapMoves: { branch: number; name: string; from: number; to: number }[];
  maxLoadingPct: number | null;
  minVm: number | null;
  maxVm: number | null;
  /** The largest difference between an AC flow and the DC tool's, where its flows were given. */
  flowDifferenceMw: number | null;
  /** The rung of the ladder that answered, or `power-flow` where the plain power flow was within limits. */
  solver: string;
  iterations: number;
  seconds: number;
}

export interface RestoredHour {
  result: HourResult;
  /** Absent for a failed hour. */
  point?: CasePoint;
  /** By generator row, the MW that were scheduled. */
  scheduledMw: Float64Array;
}

export interface RankedCause extends Pick<Cause, 'kind' | 'title' | 'unit' | 'bus' | 'branch'> {
  hours: number;
  /** Of those, the hours that are still not feasible. */
  unresolvedHours: number;
  largest: number;
  worstHour: string;
  /** The units most often started for it, or that would do. */
  remedies: { name: string; hours: number }[];
}

/** One setpoint, moved one way, over the feasible hours. */
export interface RankedSetpointMove extends Pick<SetpointMove, 'unit' | 'name' | 'bus' | 'fromPu'> {
  direction: 'lowered' | 'raised';
  hours: number;
  meanToPu: number;
  furthestToPu: number;
  worstHour: string;
}

export interface RankedBreach extends ScheduleBreach {
  hours: number;
  /** That of `value`, which is the worst. */
  worstHour: string;
}

/** Counts are of the schedule's steps; energies take their length into account. */
export interface ScheduleSummary {
  caseName: string;
  allow: Allowance[];
  stepHours: number;
  hours: number;
  feasible: number;
  notFeasible: number;
  failed: number;
  /** Solving, on one thread. */
  secondsPerHour: number;
  /** Over the feasible hours. */
  meanMovedMw: number | null;
  meanLossesMw: number | null;
  lossesMwh: number;
  curtailedMwh: number;
  /** Over all hours. */
  unservedMwh: number;
  unitHoursStarted: number;
  /** Most hours first, as are `causes` and `violatedBefore`. */
  starts: { name: string; hours: number }[];
  causes: RankedCause[];
  /** What the plain power flow broke, by place. */
  violatedBefore: { title: string; hours: number }[];
  /** Hours in which the plain power flow broke a limit or diverged. */
  hoursViolatedBefore: number;
  /** Hours in which a unit stays outside its range, as it was scheduled. */
  hoursOutsideRange: number;
  peakHour: string;
  // Results that an earlier release stored lack the optional keys.
  voltages?: ScheduleRules['voltages'];
  losses?: ScheduleRules['losses'];
  voltageBand?: ScheduleRules['voltageBand'];
  maxLoading?: number;
  /** What a table of generators gave, and so was held. */
  held?: { minimumTimes: boolean; ramps: boolean; startCosts: boolean };
  /** Over the feasible hours, in $. Null without costs. */
  scheduledCost?: number | null;
  addedCost?: number | null;
  /** Feasible hours that are the plain power flow itself, and those in which a setpoint moved. */
  hoursAsPlainFlow?: number;
  hoursWithSetpointMoves?: number;
  largestConverterMvar?: number;
  setpointDistancePu?: { mean: number; max: number };
  /** Most hours first. */
  setpointMoves?: RankedSetpointMove[];
  scheduleBreaches?: RankedBreach[];
  unitHoursKeptOn?: number;
  hoursRampLimited?: number;
  raisedWithoutFuelMwh?: number;
  /** The case's `unapplied`. */
  unapplied: string[];
}
