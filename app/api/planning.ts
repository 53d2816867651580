// What the window is told of restored schedules and screened outages. Powers are in MW and MVAr.
import type { CasePoint } from '../grid/case-point.ts';
import type { Outage } from '../outages/outage.ts';
import type { OutageResult, OutageStudy } from '../outages/results.ts';
import type { HourResult, HourStatus, RestoredHour } from '../schedule/results.ts';
import type { HourLabel } from '../schedule/schedule.ts';

/** What the home page offers, each with an example. */
export const EXAMPLE_TASKS = [
  'check',
  'schedule',
  'restore',
  'outages',
  'compare',
  'secure',
  'select',
  'diff',
  'plan',
  'tune',
] as const;
export type ExampleTask = (typeof EXAMPLE_TASKS)[number];

export const EXAMPLE_TITLES: Record<ExampleTask, string> = {
  check: 'Example check',
  schedule: 'Example schedule',
  restore: 'Example restoration',
  outages: 'Example contingencies',
  secure: 'Example morning, secure',
  select: 'Example hours to study',
  diff: 'Example project',
  plan: 'Example plan',
  tune: 'Example tuned case',
  compare: 'Example study',
};

/** From a name in a user's tables to the case's, or to null to leave it out. */
export type NameMapping = Record<string, string | null>;

/** Every hour of a schedule, restored yet or not. */
export interface Timeline {
  hours: HourLabel[];
  stepHours: number;
}

export const HOUR_FIGURES = [
  'loadMw',
  'movedMw',
  'lossesMw',
  'curtailedMw',
  'unservedMw',
  'maxLoadingPct',
  'minVm',
  'maxVm',
  'beforeCount',
  'addedCost',
] as const satisfies (keyof HourResult)[];

/** `secure` is 1 or 0, where the hours were to be made secure. */
export const HOUR_COUNTS = ['unitsStarted', 'setpointsMoved', 'secure', 'bindingCount'] as const;

/** Columns over the hours restored so far, from position `offset` of the timeline on. A figure that is null is NaN. */
export type HourFigures = Record<
  (typeof HOUR_FIGURES)[number] | (typeof HOUR_COUNTS)[number],
  Float64Array
> & {
  offset: number;
  status: HourStatus[];
  /** The titles of each hour's causes, as in the summary's ranking. */
  causes: string[][];
};

export interface HourView extends RestoredHour {
  /** In the timeline. */
  position: number;
}

export type OutageSummary = Omit<OutageStudy, 'results'>;

export type { MatrixCell, OutageMatrix } from '../report/outage-matrix.ts';

/** One outage of a run, solved again on request. */
export interface OutageView {
  /** The hour, for a run that starts from a schedule. */
  scenario: string | null;
  outage: Outage;
  result: OutageResult;
  intact: CasePoint;
  /** Absent if it has no solution. */
  point?: CasePoint;
  /** Present if a repair was asked for, was needed and was found. */
  repaired?: CasePoint;
}
