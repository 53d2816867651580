// What the planning studies give back: plain JSON, in MW, MVAr and p.u. Counts are of the schedule's steps.
import type { Project } from '../grid/project.ts';

export interface Pair<Value> {
  before: Value;
  after: Value;
}

/** A limit that an hour breaks, or one that it presses against. */
export interface Strain {
  /** The same in every hour that has it: `MVAr short at bus 207`. */
  title: string;
  kind: 'violation' | 'binding';
  /** 0 where only the fact is known. */
  amount: number;
  unit: 'MW' | 'MVAr' | '%' | 'p.u.' | '';
}

/** One restored hour in brief. A figure is null where the hour failed, or where its table does not say. */
export interface HourFacts {
  scenario: string;
  status: string;
  secure: boolean | null;
  loadMw: number | null;
  /** Of the generation, from 0 to 1. */
  windAndSolarShare: number | null;
  /** Generators that run, and those among them that the restoration started. */
  running: number | null;
  started: number | null;
  movedMw: number | null;
  curtailedMw: number | null;
  lossesMw: number | null;
  unservedMw: number | null;
  /** $/h. */
  cost: number | null;
  /** $ for the step, beyond what the schedule costs, starts included. */
  addedCost: number | null;
  strains: Strain[];
  /** For each area, its load, its wind and solar, and its other generation. */
  profile: number[];
}

export interface SelectedHour {
  scenario: string;
  status: string;
  why: string;
  /** How many hours of the run are most like it, itself included, and which. */
  standsFor: number;
  standsForHours: string[];
  /** The limits that it shows near their worst. */
  covers: string[];
  loadMw: number | null;
  windAndSolarShare: number | null;
}

export interface RunLimit extends Omit<Strain, 'amount'> {
  hours: number;
  worst: number;
  worstHour: string;
  /** The chosen hour in which it is nearest its worst, if one is near enough. */
  coveredBy: string | null;
}

export interface Selection {
  caseName: string;
  /** Of the whole run. */
  totalHours: number;
  /** The most hours that were asked for, and the share of a limit's worst that counts as near. */
  count: number;
  near: number;
  hours: SelectedHour[];
  /** The share of the limits that are covered, and the same with each limit weighted by its hours. */
  covered: number;
  coveredByHours: number;
  /** Most hours first. */
  limits: RunLimit[];
  /** Each hour's load, in order, for a chart. */
  loadsMw: (number | null)[];
  warnings: string[];
}

export interface StrainChange extends Pick<Strain, 'title' | 'kind' | 'unit'> {
  hours: Pair<number>;
  worst: Pair<number | null>;
}

export type ComparedHour = { scenario: string } & Pair<
  Omit<HourFacts, 'scenario' | 'strains' | 'profile'> & { violations: string[] }
>;

/** Counts are of pairs of an hour and a contingency, but for `secureHours`. */
export interface ContingencyChange extends Record<
  'secureHours' | 'screened' | 'violated' | 'diverged' | 'islanded',
  Pair<number>
> {
  /** Screened in both runs. */
  hours: number;
}

export interface RunDiff {
  caseName: string;
  runs: Pair<{ name: string; hours: number; projects: Project[] }>;
  /** Those that both runs have. */
  hours: number;
  stepHours: number;
  feasible: Pair<number>;
  /** Null for a run that was not made secure. */
  secure: Pair<number | null>;
  /** The hours that become feasible, those that cease to be, and the same for secure. */
  gained: string[];
  lost: string[];
  secureGained: string[];
  secureLost: string[];
  unservedMwh: Pair<number | null>;
  feasibleInBoth: number;
  /** Sums over the hours that are feasible in both runs. Null where a table does not say. */
  sums: Record<
    'startedHours' | 'runningHours' | 'movedMwh' | 'cost' | 'addedCost' | 'lossesMwh' | 'curtailedMwh',
    Pair<number | null>
  >;
  contingencies: ContingencyChange | null;
  /** Broken limits, those after a contingency included, that are rarer or milder, and the reverse. Those of the intact grid come first. */
  went: StrainChange[];
  came: StrainChange[];
  /** Limits that bind in fewer or more hours. */
  binding: StrainChange[];
  /** Over the hours that are feasible in both runs. A branch goes by its row from 1. */
  branches: { branch: number; name: string; maxLoadingPct: Pair<number | null> }[];
  buses: { bus: number; minVm: Pair<number | null> }[];
  byHour: ComparedHour[];
  warnings: string[];
}

/** What the proposals cost, in the currency of the plan. */
export interface UnitCosts {
  /** For each MVAr of an SVC, and for each MVA of an uprate. */
  svcCost: number;
  uprateCost: number;
  /** For each project, whatever its size. */
  siteCost: number;
}

export interface PlannedProject extends Project {
  cost: number;
  /** The hours that it gains with no other project, and those that the plan loses without it. */
  gainedAlone: number;
  lostWithout: number;
}

export type PlanStatus = 'secure' | 'feasible' | 'not-feasible' | 'failed';

export interface UncuredHour {
  scenario: string;
  /** The title of the cause that no project removes, and the causes that the plan leaves, with their figures. */
  cause: string;
  description: string;
  /** Some other set of the candidates would cure it, but would cure fewer hours in all. */
  curable: boolean;
}

/** Every count of hours is from solving all of them, unless `appraisedHours` says otherwise. */
export interface BuildPlan {
  caseName: string;
  goal: 'feasible' | 'secure';
  hours: number;
  stepHours: number;
  /** Names. */
  chosen: string[];
  cost: number;
  /** Of every cost, where it is known: `$M`. */
  costUnit?: string;
  feasibleBefore: number;
  feasibleAfter: number;
  secureBefore?: number;
  secureAfter?: number;
  unservedMwh: Pair<number>;
  projects: PlannedProject[];
  /** Where this is less than `hours`, `gainedAlone` and `lostWithout` are scaled up from that many. */
  appraisedHours: number;
  /** The candidates that were left out. */
  rejected: Project[];
  /** Only where there were no candidates. */
  unitCosts?: UnitCosts;
  uncured: UncuredHour[];
  /** Hours that met the goal before, and no longer do. */
  harmed: string[];
  /** Most hours before first. */
  causes: StrainChange[];
  byHour: ({ scenario: string } & Pair<PlanStatus>)[];
  search: { rounds: number; hours: number; solves: number };
  warnings: string[];
}
