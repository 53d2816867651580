import { assess } from '../grid/assess.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { hasCosts, type Loads, type Solution } from '../grid/solution.ts';
import type { Estimate } from '../restore/estimate.ts';
import { type Measurements, untrainedMeasurements } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { applyModel, FIXED_BIASES_NOTE, type Model, modelWarnings, outsideNote } from './model.ts';
import { termsDifferences } from './signature.ts';
import { conditionRangeOf, conditionsOutside, loadsOutside, type Range } from './training-range.ts';

export interface TrainedProblem {
  /** Under the scenario's conditions. */
  network: Network;
  /** In the order of the model's sources. */
  solutions: readonly Solution[];
  loads: Loads;
  hold: Hold;
}

const UNTRAINED_NOTE = 'The model is set aside for this scenario, and the fit is untrained.';

/** Restores with a model, and does not take it on trust where it was trained for something else. */
export class TrainedEstimator {
  /** How the case's costs and limits differ from those of the training. */
  readonly warnings: string[];
  private readonly model: Model;
  private readonly conditionRange: Range;
  private readonly hasOtherCosts: boolean;

  constructor(structure: Network, model: Model) {
    this.model = model;
    this.warnings = modelWarnings(structure, model);
    this.hasOtherCosts = model.terms !== null && termsDifferences(model.terms, structure).has('costs');
    this.conditionRange = model.conditionRange ?? conditionRangeOf(structure, [{}]);
  }

  /** `caveats` are whole sentences for the verdict. */
  estimate(
    problem: TrainedProblem,
    fit: (measurements: Measurements) => Estimate,
  ): { estimate: Estimate; caveats: string[] } {
    const { network, solutions, loads, hold } = problem;
    const { model, warnings } = this;
    const newConditions = warnings.length > 0 ? undefined : conditionsOutside(network, this.conditionRange);
    const newLoads = loadsOutside(network, model.loadRange, loads);
    const run = ({ measurements, notes }: ReturnType<typeof applyModel>, ...more: string[]): Estimate => {
      const estimate = fit(measurements);
      if (!estimate.converged) return estimate;
      const first = newConditions ? [outsideNote(newConditions)] : [];
      return { ...estimate, notes: [...first, ...notes, ...more, ...estimate.notes] };
    };
    const trained = (used: Model, ...more: string[]): Estimate =>
      run(applyModel(network, used, solutions, loads, hold), ...more);
    const untrained = (): Estimate =>
      run(
        untrainedMeasurements(network, solutions, loads),
        ...(newLoads ? [outsideNote(newLoads)] : []),
        UNTRAINED_NOTE,
      );

    const caveats = [
      ...warnings,
      ...[newLoads, newConditions].flatMap((what) => (what ? outsideNote(what) : [])),
    ];
    // A model has learned which units are cheap. Under other costs its point can be cheaper, and yet far from the optimum.
    if (this.hasOtherCosts) return { estimate: untrained(), caveats };
    const isForOthers = warnings.length > 0 || newConditions !== undefined;
    // A point that may break limits is no better for being cheap, so nothing tells whether the model still helps.
    if (hold !== 'limits' || !hasCosts(network))
      return { estimate: isForOthers ? untrained() : trained(model), caveats };
    // Under new loads alone, a model from a file of version 1 restores as it always did.
    if (!isForOthers && !(newLoads && model.terms)) return { estimate: trained(model), caveats };
    const fixed =
      model.correction && !newLoads ? [trained({ ...model, correction: null }, FIXED_BIASES_NOTE)] : [];
    return { estimate: cheapest(problem, [trained(model), ...fixed, untrained()]), caveats };
  }
}

/** Of feasible points, the cheapest is the nearest to the optimum in cost. If none is feasible, the first that converged. */
function cheapest({ network, solutions, loads }: TrainedProblem, estimates: Estimate[]): Estimate {
  const costs = estimates.map((estimate) => {
    if (!estimate.converged) return Infinity;
    const point = operatingPoint(network, estimate.values, loads, solutions[0]);
    const { feasible, cost } = assess(network, estimate.values, point, loads);
    return (feasible ? cost : null) ?? Number.MAX_VALUE;
  });
  return estimates[costs.indexOf(Math.min(...costs))];
}
