// What tuning gives back, in MW and $. All of it is plain JSON.
import type { DcConvention } from './settings.ts';
import type { Evidence } from './threshold.ts';

export interface DispatchScore {
  /** Scenarios whose DC-OPF has a solution. */
  solved: number;
  /** Means over the scenarios that both the untuned and the tuned case solve: of the sum of squares (MW²), and of the largest error (MW). */
  squaredError: number | null;
  largestErrorMw: number | null;
}

export interface ConventionScore extends Record<'untuned' | 'closedForm' | 'tuned', DispatchScore> {
  convention: DcConvention;
  /** Of the tuned squared error to the untuned one. */
  ratio: number | null;
}

export interface CaseChange {
  kind: 'conductance' | 'reactance' | 'rating' | 'cost';
  /** A bus number, or a row of the case from 1. */
  element: number;
  name: string;
  from: number;
  to: number;
  unit: 'MW' | 'p.u.' | 'MVA' | '$/MWh';
  /** The MW that the change bears on, by which changes of all kinds are ranked. */
  sizeMw: number;
  why: string;
}

/** On the hours that a rule was learned from, and on the days that were held out. */
export type RuleEvidence = Record<'learned' | 'heldOut', Evidence>;

export interface MustRunRule extends RuleEvidence {
  /** The generator's row, from 1. */
  unit: number;
  name: string;
  bus: number;
  minimumMw: number;
  /** The area whose load decides, or null for the whole system's. */
  area: number | null;
  when: 'above' | 'below' | 'always';
  loadMw: number | null;
  /** `207_CT_1 must run when the load of area 2 is at least 1,500 MW`. */
  rule: string;
}

export interface DeratedLimit extends RuleEvidence {
  /** The branch's row, from 1. */
  branch: number;
  name: string;
  ratingMva: number;
  limitMw: number;
  reason: 'mvar' | 'contingency';
  /** The branch whose loss most often brings this one to its emergency rating. */
  contingency: string | null;
}

export interface LossFactor {
  bus: number;
  /** The bus's, if it has one. */
  name?: string;
  /** The MW that reach the load for each MW more that is generated here. */
  factor: number;
  /** The mean absolute error of the factor on the days that were held out. */
  heldOutError: number | null;
  /** Of the system's losses. */
  share: number;
}

/** Losses = fixedMw + perLoad x the system's load. */
export interface LossRule {
  fixedMw: number;
  perLoad: number;
  /** On the days that were held out: the mean losses, and the rule's mean absolute error. */
  heldOutMw: number | null;
  heldOutErrorMw: number | null;
}

export interface Advice {
  mustRun: MustRunRule[];
  limits: DeratedLimit[];
  losses: LossRule;
  lossFactors: LossFactor[];
}

export interface TuneResult {
  caseName: string;
  from: 'dataset' | 'hours';
  learnedFrom: number;
  heldOut: number;
  /** What did best on the validation scenarios. */
  chosen: 'untuned' | 'closed-form' | 'trained';
  /** On what was held out. Empty where that is nothing, or the case has no costs. */
  scores: ConventionScore[];
  /** On what was held out, and in its mean: how far the DC flow that is furthest off lies from the AC flow of the same dispatch. */
  largestFlowErrorMw: Record<'untuned' | 'tuned', number> | null;
  /** Largest first. */
  changes: CaseChange[];
  advice?: Advice;
  warnings: string[];
}
