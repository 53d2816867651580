// What a workspace holds. Only an item's name and a case's mapping of names and its projects change, so the window may cache the rest by id.
import type { Inconsistency } from '../grid/assessment.ts';
import type { Case } from '../grid/case.ts';
import type { Changes } from '../grid/conditions.ts';
import { type SetAside, type Split, SPLITS } from '../grid/dataset.ts';
import type { Loads, Solution, SolutionQuantity } from '../grid/solution.ts';
import type { TrainingRecord } from '../learn/model-summary.ts';
import type { TrainSettings } from '../learn/settings.ts';
import type { Formulation, Prices, SolvedOpf, UnsolvedOpf } from '../opf/result.ts';
import type { OutageSettings } from '../outages/outage.ts';
import type { CaseCheck, ScheduleOutageStudy } from '../outages/results.ts';
import type { ResultLine } from '../report/restoration-tables.ts';
import type { ScheduleSummary } from '../schedule/results.ts';
import type { Allowance } from '../schedule/schedule.ts';
import type {
  CompareSettings,
  Comparison,
  Restoration,
  RestoreSettings,
  ScenarioResult,
} from '../run/restore/results.ts';
import type { Given } from '../study/options/option.ts';
import type { StudyName } from '../study/studies.ts';
import type { Result } from '../study/study.ts';
import type { OutageSummary } from './planning.ts';

export const ITEM_KINDS = ['case', 'dataset', 'model', 'run'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

export { type Split, SPLITS };

/** The names that the true solution and a table of loads go by, where a source is expected. */
export const TRUE_SOURCE = 'ac';
export const LOADS_SOURCE = 'loads';

export interface ItemRef {
  kind: ItemKind;
  id: number;
  name: string;
}

/** What goes when an item is deleted: another item, or a stopped job that could no longer be resumed. */
export type Dependent = ItemRef | { kind: 'job'; id: number; name: string };

export interface InputHash {
  name: string;
  sha256: string;
}

export interface Entry {
  id: number;
  name: string;
  /** ISO 8601. */
  createdAt: string;
  /** The release of GridMend that made it. */
  version: string;
}

/** Counts cover what is in service. */
export interface CaseFacts {
  buses: number;
  branches: number;
  generators: number;
  islands: number;
  baseMva: number;
  loadMw: number;
  loadMvar: number;
  hasCosts: boolean;
  warnings: string[];
  credit: string | null;
  /** The file or bundled case that it came from. */
  origin: string;
  sha256: string;
}
export type CaseEntry = Entry & CaseFacts;
export type CaseView = CaseEntry & { case: Case };

export interface BundledCase {
  name: string;
  title: string;
  buses: number;
  credit: string;
}

/** A position for each row of `case.buses`, within the unit square, y upwards. */
export interface Layout {
  x: number[];
  y: number[];
  /** The positions are the case's own coordinates. */
  geographic: boolean;
}

export interface SourceFacts {
  source: string;
  quantities: SolutionQuantity[];
  /** How many scenarios have a solution from this source. */
  scenarios: number;
  /** Mean seconds to solve one scenario, where known. */
  solveSeconds: number | null;
}

export interface DatasetFacts {
  train: number;
  test: number;
  setAside: number;
  /** Without `ac`, which is `truth`. */
  sources: SourceFacts[];
  truth: SourceFacts | null;
  warnings: string[];
  /** In words: the files that it came from, or the settings and seed that made it. */
  origin: string;
  sha256: string;
}
export type DatasetEntry = Entry & DatasetFacts & { caseId: number };
export type DatasetView = DatasetEntry & { setAsideScenarios: SetAside[] };

export interface ScenarioRow {
  scenario: string;
  split: Split;
  loadMw: number;
  loadMvar: number;
  /** With `ac` if the true solution is known. */
  sources: string[];
}

/** How far one source is from the AC equations, over an even sample of the scenarios. */
export interface SourceInconsistency {
  source: string;
  sampled: number;
  /** The worst bus of any scenario, and the mean of the means. Null if the source gives too little to tell. */
  inconsistency: Inconsistency | null;
}

export interface ModelFacts {
  settings: Required<TrainSettings>;
  trainingScenarios: number;
  validationLoss: number | null;
  sha256: string;
}
/** An imported model has no dataset. */
export type ModelEntry = Entry & ModelFacts & { caseId: number; datasetId: number | null };
export type ModelView = ModelEntry & { record: TrainingRecord };

export type RunSettings =
  | { kind: 'solve'; settings: { formulations: Formulation[] } }
  | { kind: 'restore'; settings: RestoreSettings; scenarios: Split | 'all' | string[] }
  | { kind: 'compare'; settings: CompareSettings }
  | { kind: 'check'; settings: OutageSettings }
  | { kind: 'schedule'; settings: { allow: Allowance[]; hours?: string; solve?: number } }
  /** `scenarios` are hours of the source run, or null for all. `list` names the list's file, if it had one. */
  | { kind: 'outages'; settings: OutageSettings; scenarios: string[] | null; list: string | null }
  | { kind: 'outage-hours'; settings: OutageSettings; scenarios: string[] | null; list: string | null }
  | { kind: LaterStudy; settings?: undefined };

/** The studies that no earlier release had. Their runs are known by their declarations alone. */
export type LaterStudy = Exclude<
  StudyName,
  'check' | 'schedule' | 'outages' | 'solve' | 'restore' | 'compare' | 'train' | 'generate'
>;

export type RunKind = RunSettings['kind'];

export type RunFacts = RunSettings & {
  /** The result in a line, for the history. */
  headline: string;
  seconds: number;
  inputs: InputHash[];
  /** Of a declared study, from workspace version 3: the value of each option, with an input as its file's name. */
  options?: Given;
  /** The runs behind its options of restored hours. */
  sourceRunIds?: Record<string, number>;
  /** The run whose files and settings it began with. */
  earlierRunId?: number;
  /** The names of the projects that were laid over the case. */
  projects?: string[];
};

export interface RunLinks {
  caseId: number;
  /** The run's input; for a solve, the one-scenario dataset that it made, if anything was solved. */
  datasetId: number | null;
  modelId: number | null;
  /** The schedule or check whose points were screened for outages. */
  sourceRunId: number | null;
}
export type RunEntry = Entry & RunFacts & RunLinks;

/** An AC optimum has `prices`, laid out for `buildNetwork` of the run's case. */
export type SolveOutcome = Omit<SolvedOpf, 'solution'> | UnsolvedOpf;

export type RunOutcome =
  | { kind: 'solve'; solves: SolveOutcome[] }
  | { kind: 'restore'; restoration: Omit<Restoration, 'results'> }
  | { kind: 'compare'; comparison: Comparison }
  | { kind: 'check'; check: CaseCheck }
  | { kind: 'schedule'; summary: ScheduleSummary; verdict: string; warnings: string[] }
  | { kind: 'outages'; study: OutageSummary }
  | { kind: 'outage-hours'; study: ScheduleOutageStudy }
  | { kind: LaterStudy; result: Result };
export type RunView = RunEntry & { outcome: RunOutcome };

/** Runs of workspace version 1 lack these. */
type LaterFigure = 'movedMw' | 'lossesMw';
export type ResultRow = Omit<ResultLine, LaterFigure> & Partial<Pick<ResultLine, LaterFigure>>;

/** One scenario before and after, laid out for `buildNetwork` of the run's case. */
export interface ScenarioView {
  result: ScenarioResult;
  loads: Loads;
  /** For `underConditions`, where the scenario has conditions of its own. */
  changes?: Changes;
  /** The run's sources that the dataset holds. */
  before: { source: string; solution: Solution }[];
  truth: Solution | null;
  /** Those of a finished result, or else of the true solution, where they are known. */
  prices?: Prices;
}
