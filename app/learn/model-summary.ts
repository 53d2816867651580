import type { Quantity } from '../grid/solution.ts';
import type { LossPoint } from '../base/crew.ts';
import type { TrainSettings } from './settings.ts';

export interface Candidate {
  name: string;
  validationLoss: number;
  chosen: boolean;
}

/** How a model came about. Plain JSON. */
export interface TrainingRecord {
  caseName: string;
  /** With Adam's defaults filled in. */
  settings: Required<TrainSettings>;
  trainingScenarios: number;
  validationScenarios: number;
  /** Of both together, those whose true solutions were solved for in training. Absent in records of version 1. */
  solvedScenarios?: number;
  validationLoss: number | null;
  candidates: Candidate[];
  history: LossPoint[];
  warnings: string[];
}

/** What was learned about one quantity of one source. Only elements that the source gives are listed. */
export interface LearnedQuantity {
  source: string;
  quantity: Quantity;
  ids: number[];
  /** For errors in p.u. and radians. */
  weights: number[];
  /** The mean bias, in the quantity's own unit. */
  biases: number[];
  /** This source's mean share of the weight that all sources put on these elements, 0 to 1. */
  trust: number;
}
