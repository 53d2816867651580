// What a study gives back. Plain data; everything but a Solution is also plain JSON.
import type { Case } from '../../grid/case.ts';
import type { Assessment, Violation } from '../../grid/assessment.ts';
import type { SetAside } from '../../grid/dataset.ts';
import type { Solution } from '../../grid/solution.ts';
import type { TrainingRecord } from '../../learn/model-summary.ts';
import type { TrainSettings } from '../../learn/settings.ts';
import type { Prices } from '../../opf/result.ts';
import type { Hold, Method } from '../../restore/methods.ts';
import type { UnitMove } from '../../schedule/results.ts';

export interface RestoreSettings {
  sources: string[];
  method: Method;
  hold: Hold;
  /** Go on to the exact AC-OPF optimum. */
  finish?: boolean;
}

interface Outcome {
  scenario: string;
  /** One plain sentence: feasible or not, and why. */
  verdict: string;
  /** Gaps that were filled, a scenario outside the training range, and the like. */
  notes: string[];
  iterations: number;
  seconds: number;
}

export interface FailedResult extends Outcome {
  status: 'failed';
}

export interface FlowMove extends Pick<UnitMove, 'name' | 'fromMw' | 'toMw' | 'changeMw'> {
  /** The branch's row, from 1. Flows are at its from end. */
  branch: number;
}

/** How far a restored point is from its source. */
export interface Moves {
  source: string;
  /** The sum of |change| over the units. Null if the source gives only flows. */
  movedMw: number | null;
  /** Far more than losses explain: the source may be meant for other loads, or ignore something that matters. */
  isLarge: boolean;
  largestMoves: UnitMove[];
  largestFlowMoves: FlowMove[];
}

/** The root mean square over the buses: magnitudes in p.u., angles in degrees. */
export interface TypicalError {
  vm: number;
  va: number;
}

export interface RestoredResult extends Outcome {
  status: 'feasible' | 'not-feasible';
  solution: Solution;
  assessment: Assessment;
  /** Null without a true solution, as is `costGapPercent`. */
  loss: number | null;
  /** Cost above the true optimum's. */
  costGapPercent: number | null;
  /** For a feasible point: its cost against the best bound among the scenario's relaxations. */
  certifiedGap: { source: string; bound: number; percent: number } | null;
  // Runs that an earlier release stored lack the rest.
  /** Null if no source gives MW. */
  moves?: Moves | null;
  lossesMw?: number;
  /** With a true solution. */
  typicalError?: TypicalError;
  /** Whole sentences on what could change the verdict. The verdict repeats them. */
  caveats?: string[];
  /** With `finish`, where the point is the optimum: whether it was reached from the sources or from a cold start. */
  optimum?: 'warm' | 'cold';
  prices?: Prices;
}

export type ScenarioResult = FailedResult | RestoredResult;

/** Figures over a set of scenarios. All but the counts and the share cover the converged ones only. */
export interface Summary {
  scenarios: number;
  converged: number;
  failures: number;
  /** Of all scenarios, 0 to 1. */
  feasibleShare: number;
  loss: number | null;
  medianLoss: number | null;
  worstLoss: number | null;
  /** The worst of any scenario, as is `worstViolation`. */
  loadMismatchMva: number | null;
  worstViolation: Violation | null;
  /** Mean of the absolute gaps. */
  costGapPercent: number | null;
  certifiedGapPercent: number | null;
  /** Restoration alone. */
  secondsPerScenario: number;
  // Runs that an earlier release stored lack the rest.
  /** The converged scenarios that have a true solution, over which the errors are taken. */
  scored?: number;
  typicalError?: TypicalError | null;
  /** Means. */
  movedMw?: number | null;
  lossesMw?: number | null;
  /** The most load that any scenario has cut off. */
  unservedMw?: number | null;
  /** The scenarios whose move is large, and the one that moved most. */
  largeMoves?: number;
  farthest?: (Moves & { scenario: string }) | null;
  /** With `finish`: the scenarios that reached the optimum, and those of them that needed a cold start. */
  finished?: number;
  coldSolves?: number;
  /** The scenarios that have caveats, and the first few distinct ones. */
  withCaveats?: number;
  caveats?: string[];
}

export interface Restoration {
  caseName: string;
  settings: RestoreSettings;
  summary: Summary;
  results: ScenarioResult[];
  warnings: string[];
}

/** Each source is trained alone, then all of them together. */
export type CompareSettings = TrainSettings;

export interface ComparisonRow extends Summary {
  /** A source's name, or several joined by `+`. */
  source: string;
  method: Method;
  /** The loss leaves out scenarios that failed, so it cannot be set against that of other rows. */
  partial: boolean;
  /** Mean time to solve the row's sources, and that plus the restoration. Null where it is not known. */
  sourceSeconds: number | null;
  totalSeconds: number | null;
  /** For a trained row: the time of one core that its training scenarios and its training took, where that is known. */
  investedSeconds?: number | null;
}

export interface Curve {
  x: number[];
  y: number[];
}

/** Magnitudes in p.u., angles in degrees. */
export interface VoltageCurves {
  vm: Curve;
  va: Curve;
}

export interface ScenarioError {
  scenario: string;
  status: ScenarioResult['status'];
  verdict: string;
  loss: number | null;
  /** The bus with the largest error: magnitude in p.u., angle in degrees, restored less true. */
  worstBus: { id: number; vmError: number; vaError: number } | null;
}

export interface ComparisonDetail {
  source: string;
  method: Method;
  /** Worst first; cut to the 200 worst. */
  scenarios: ScenarioError[];
  /** Share of absolute errors at or below x (the paper's Fig. 5). Null without true solutions. */
  cumulativeError: VoltageCurves | null;
  /** Density of restored values less that of the true ones (the paper's Fig. 4). */
  densityDifference: VoltageCurves | null;
}

export interface Comparison {
  datasetName: string;
  caseName: string;
  settings: CompareSettings;
  trainScenarios: number;
  testScenarios: number;
  setAside: SetAside[];
  /** Mean time to solve AC-OPF directly. */
  acSeconds: number | null;
  /** A method that does not apply to a source, such as `initial` without angles, has no row. */
  rows: ComparisonRow[];
  /** In the order of `rows`. */
  details: ComparisonDetail[];
  training: TrainingRecord[];
  /** The case whose DC-OPF gave the source `tuned`. */
  tunedCase?: Case;
  warnings: string[];
}
