import { AcEquations } from '../../grid/ac-equations.ts';
import type { Changes } from '../../grid/conditions.ts';
import { operatingPoint } from '../../grid/dispatch.ts';
import type { Network } from '../../grid/network.ts';
import { type Rows, stateOf } from '../../grid/rows.ts';
import type { Solution } from '../../grid/solution.ts';
import { applyModel, type Model } from '../../learn/model.ts';
import type { TrainedProblem } from '../../learn/trained-estimator.ts';
import type { OpfSolver, Prices } from '../../opf/result.ts';
import { createOpfSolver } from '../../opf/solver.ts';
import { finish } from '../../restore/finish.ts';
import { untrainedMeasurements } from '../../restore/measurements.ts';
import { Starter } from '../../flow/start.ts';

export interface Optimum {
  values: Rows;
  solution: Solution;
  prices?: Prices;
  iterations: number;
  notes: string[];
  isCold: boolean;
}

const COLD_NOTE = 'The finish did not converge, so AC-OPF was solved from a cold start.';

/**
 * Takes a scenario's sources to the AC optimum. It starts from what the model makes of them, without fitting that to
 * the AC equations first, since the finish's own steps do so.
 */
export class Finisher {
  private readonly structure: Network;
  private readonly model?: Model;
  private readonly starter: Starter;
  private cold?: OpfSolver;

  constructor(structure: Network, model?: Model) {
    this.structure = structure;
    // The bias that depends on the scenario costs more time than it saves.
    this.model = model && { ...model, correction: null };
    this.starter = new Starter(structure);
  }

  /** The reason, where the cold solve finds no optimum either. */
  optimise({ network, solutions, loads }: TrainedProblem, changes?: Changes): Optimum | { reason: string } {
    const { model } = this;
    const { targets } = (
      model
        ? applyModel(network, model, solutions, loads, 'none')
        : untrainedMeasurements(network, solutions, loads)
    ).measurements;
    targets.set((changes ? new Starter(network) : this.starter).startFrom(targets));
    const near = operatingPoint(network, targets, loads, solutions[0]);
    const finished = finish(network, loads, near, model?.prices ?? undefined);
    if (finished) return { ...finished, notes: [], isCold: false };

    this.cold ??= createOpfSolver(this.structure, 'ac');
    const result = this.cold.solve(loads, undefined, changes);
    if ('reason' in result) return result;
    const values = new AcEquations(network).evaluate(stateOf(network, result.solution));
    return { ...result, values, notes: [COLD_NOTE, ...result.notes], isCold: true };
  }
}
