import type { ViolationKind } from '../grid/assessment.ts';
import type { Recipe } from '../learn/settings.ts';
import type { Hold, Method } from '../restore/methods.ts';
import type { ScenarioResult } from '../run/restore/results.ts';

export interface Term {
  label: string;
  text: string;
}

const term = (label: string, text: string): Term => ({ label, text });

export const TERMS = {
  source: term('Source', 'Where a fast, simplified solution of the optimal power flow (OPF) came from.'),
  method: term('Method', 'How a simplified solution is turned into an AC operating point.'),
  combined: term(
    'Combined',
    'All the sources used together. A trained model weights each by how far it can be trusted.',
  ),
  loss: term(
    'Voltage error',
    'Distance from the true AC optimum: the mean squared error of all voltage magnitudes (p.u.) and angles (rad) in a scenario. Lower is better.',
  ),
  feasible: term(
    'Feasible',
    'The point satisfies the AC power flow equations, meets every load, and keeps all voltage, generator, flow and angle limits, to 1e-6 p.u.',
  ),
  failures: term('Failed', 'Scenarios for which the method found no operating point.'),
  loadMismatch: term('Load mismatch', 'The largest apparent power by which a bus misses its demand.'),
  violation: term(
    'Worst violation',
    'The largest excess over a limit. Excesses of different kinds are ranked in per unit.',
  ),
  costGap: term(
    'Cost gap',
    'How far the cost of generation is from that of the true optimum. A point that is not feasible can cost less than the optimum.',
  ),
  certifiedGap: term(
    'Certified gap',
    'The cost of a feasible point above the lower bound that a relaxation proves. No operating point can be cheaper by more than this.',
  ),
  totalTime: term(
    'Total time',
    'Mean time per scenario to solve the sources and then restore: the figure to set against solving AC-OPF directly.',
  ),
  hold: term('Hold', 'What state estimation must satisfy exactly.'),
  recipe: term('Recipe', 'How the weights and biases are learned.'),
  weight: term(
    'Weight',
    'How hard the restored point is pulled towards one value of a source. Only the ratios between weights matter.',
  ),
  bias: term('Bias', 'The learned correction for the systematic error in one value of a source.'),
  trust: term('WeightsAndBiases', 'A source’s share of the weight that all sources put on a quantity.'),
  inconsistency: term(
    'Distance from the AC equations',
    'The difference between the power that a source states at a bus and the power that its own voltages would drive.',
  ),
  validation: term(
    'Voltage error in validation',
    'The voltage error on training scenarios that were kept out of the fit. Test scenarios play no part in training.',
  ),
} satisfies Record<string, Term>;

export const METHOD_TERMS: Record<Method, Term> = {
  initial: term('Initial', 'The source’s own voltages, unchanged. They are not an AC solution of the case.'),
  benchmark: term(
    'Power flow (benchmark)',
    'The usual repair: a power flow with generator voltages and active powers fixed to the source’s, and one slack bus.',
  ),
  distributed: term(
    'Distributed',
    'The benchmark with the slack shared among the generators and their reactive limits enforced.',
  ),
  unit: term('Untrained', 'State estimation without training: every value of the source counts alike.'),
  trained: term('Trained', 'State estimation with weights and biases learned from solved scenarios.'),
  mean: term(
    'Mean (control)',
    'The average training solution, whatever the loads. A method adds something only if it beats this.',
  ),
};

export const HOLD_TERMS: Record<Hold, Term> = {
  none: term('Nothing', 'Only the AC power flow equations hold. Loads may be missed and limits broken.'),
  loads: term('Loads', 'Every bus without a generator gets exactly its demand. Limits may be broken.'),
  limits: term('Loads and limits', 'Every load is met within all voltage, generator, flow and angle limits.'),
};

export const RECIPE_TERMS: Record<Recipe, Term> = {
  adaptive: term(
    'Adaptive',
    'Starts from the sources’ observed errors, lets biases follow the scenario, and keeps the candidate that does best on validation data.',
  ),
  paper: term(
    'Paper',
    'As published by Taheri and Molzahn: gradient descent (Adam) on constant weights and biases, from 1 and 0.',
  ),
};

const SOURCE_TERMS = new Map([
  ['ac', term('AC', 'The full AC optimal power flow: the true solution.')],
  ['socp', term('SOCP', 'Second-order cone relaxation: quick, without angles. Its cost is a lower bound.')],
  ['qc', term('QC', 'Quadratic convex relaxation: at least as tight as SOCP, and with angles.')],
  ['sdp', term('SDP', 'Semidefinite relaxation: usually the tightest bound, and the slowest to solve.')],
  ['lpac', term('LPAC', 'Linear approximation of the AC equations, with voltages and reactive power.')],
  ['dc', term('DC', 'DC approximation: angles and active power only, without losses.')],
  [
    'tuned',
    term(
      'Tuned DC',
      'The DC approximation of a case that is tuned on the training scenarios to come close to the AC optimum.',
    ),
  ],
  [
    'dcll',
    term(
      'DC with losses',
      'The DC approximation with taps, phase shifts and line losses. It has no voltage magnitudes or reactive power.',
    ),
  ],
  ['ml', term('ML', 'A neural network’s prediction of the solution from the loads.')],
]);

/** A source that the user named keeps its name. */
export function sourceTerm(source: string): Term {
  return SOURCE_TERMS.get(source) ?? term(source, 'Solutions imported under this name.');
}

export function sourceLabel(source: string): string {
  return sourceTerm(source).label;
}

/** A name may itself hold a `+`, so only the list of `sources` can tell it from a combination. */
export function isCombination(source: string, sources: readonly string[]): boolean {
  return source.includes('+') && !sources.includes(source);
}

/** The source of a comparison's row. */
export function comparedSourceTerm(source: string, sources: readonly string[]): Term {
  return isCombination(source, sources) ? TERMS.combined : sourceTerm(source);
}

export const STATUS_LABELS: Record<ScenarioResult['status'], string> = {
  feasible: 'Feasible',
  'not-feasible': 'Not feasible',
  failed: 'Failed',
};

export const VIOLATION_LABELS: Record<ViolationKind, string> = {
  load: 'Load missed',
  voltage: 'Voltage',
  'active-power': 'Active power',
  'reactive-power': 'Reactive power',
  flow: 'Branch flow',
  angle: 'Angle difference',
  interface: 'Interface flow',
};
