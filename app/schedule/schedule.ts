// A production-cost run, as read from its tables: by row of the case, in MW and MVAr.

/** A minimum time or a ramp that the schedule itself breaks, counted in the hour in which it does. */
export interface ScheduleBreach {
  kind: 'min-up' | 'min-down' | 'ramp';
  /** The generator's row, from 1. */
  unit: number;
  name: string;
  /** In hours, or for a ramp in MW for the step. */
  value: number;
  limit: number;
}

export interface HourLabel {
  /** Unique in the study: `2020-07-05 13:00`, or the table's own hour number. */
  id: string;
  /** When it starts by the table's clock, as ms since 1970 as if that were UTC. Null where the table has no dates. */
  start: number | null;
}

export interface ScheduledHour {
  id: string;
  /** By generator row. The ends of a DC line have its schedule, and an idle unit 0, unless an outage stopped it. */
  dispatch: Float64Array;
  running: Uint8Array;
  /** By generator row: what the weather allows, or NaN where no table says. */
  available?: Float64Array;
  /** By bus row. */
  pd: Float64Array;
  qd: Float64Array;
  /** By branch row: the MW that the DC tool found at the from end, or NaN. */
  flows?: Float64Array;
  /** Rows that are out in this hour, beyond what the case has out. Such a unit cannot be started. */
  branchesOut: number[];
  unitsOut: number[];
}

/** What the hours around an hour ask of it, by generator row and in MW. */
export interface Hold {
  /** It is the step after the hour before it in the schedule, with no gap between. */
  follows: boolean;
  /** The minimum times that the schedule itself breaks in this hour. */
  breaches: ScheduleBreach[];
  /** The generators that run beyond their schedule, each with the least that it can give on its ramps. */
  started: Map<number, number>;
  /** Of those, the ones that this hour itself needs. The others are kept on for a minimum time. */
  needed: number[];
  /** For how many steps a start in this hour would have to run, if not for one. Infinite if it may not start. */
  startSteps: Map<number, number>;
  /** The outputs that ramps allow. */
  ranges: Map<number, [low: number, high: number]>;
}

export interface HeldHour extends ScheduledHour {
  hold?: Hold;
}

/** Hours are made as they are asked for, so that a long study takes little more memory than a short one. */
export interface Schedule {
  hours: HourLabel[];
  /** The length of a step: 1, or 0.25 for quarter hours. */
  stepHours: number;
  /** By generator row: 1 if the dispatch table lists the unit. */
  listed: Uint8Array;
  hour(index: number): ScheduledHour;
  /** What was assumed, left out or found odd. */
  warnings: string[];
}

export const ALLOWANCES = ['start', 'shunts', 'taps'] as const;
/** What may change besides the running units' outputs and voltages. */
export type Allowance = (typeof ALLOWANCES)[number];
