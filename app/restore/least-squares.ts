import { AcEquations } from '../grid/ac-equations.ts';
import { mutualAdmittances, type Network, TIE_ADMITTANCE } from '../grid/network.ts';
import type { Rows, State } from '../grid/rows.ts';
import { maxAbs } from '../sparse/vector.ts';
import { emptyLocalModel, type LocalModel } from '../optimise/local-model.ts';
import type { Measurements } from './measurements.ts';
import { NewtonSystem } from '../optimise/newton-system.ts';

export interface Convergence {
  converged: boolean;
  iterations: number;
}

/** The paper's problem (4) on one network, with the operations that every way of solving it is made of. */
export class LeastSquares {
  readonly equations: AcEquations;
  readonly model: LocalModel;
  /** The result of the last `solve`. */
  readonly step: State;
  private readonly system: NewtonSystem;
  private readonly targets: Rows;
  private readonly weights: Rows;
  /** The flows of bus ties, each with a factor on its weight, without which they would swamp double precision. */
  private readonly softened: { row: number; factor: number }[] = [];
  private weightScale = 1;
  /** The largest residual of a held injection at the last state linearised. */
  heldMismatch = 0;

  constructor(network: Network) {
    const admittances = mutualAdmittances(network);
    this.equations = new AcEquations(network);
    this.model = emptyLocalModel(network);
    this.system = new NewtonSystem(this.equations);
    this.step = new Float64Array(2 * network.buses.count);
    const { count, pf } = this.equations.layout;
    this.targets = new Float64Array(count);
    this.weights = new Float64Array(count);
    for (let row = pf; row < count; row++) {
      const factor = (TIE_ADMITTANCE / admittances[(row - pf) % admittances.length]) ** 2;
      if (factor < 1) this.softened.push({ row, factor });
    }
  }

  /** Starts a new problem. Nothing of an earlier one remains. */
  pose({ targets, weights }: Measurements): void {
    let smallest = Infinity;
    for (let row = 0; row < weights.length; row++) {
      this.targets[row] = weights[row] > 0 ? targets[row] : 0;
      if (weights[row] > 0 && weights[row] < smallest) smallest = weights[row];
    }
    this.weightScale = smallest;
    this.weights.set(weights);
    this.soften(this.weights);
    this.system.multipliers.fill(0);
  }

  /** Scales down the rows of bus ties, in place. */
  soften(rows: Rows): Rows {
    for (const { row, factor } of this.softened) rows[row] *= factor;
    return rows;
  }

  /** Replaces the measurement of an injection; with an infinite weight the injection is held. */
  demand(row: number, target: number, weight: number): void {
    this.targets[row] = target;
    this.weights[row] = weight;
  }

  /** Sets `model` to the objective around `state`, and returns the objective: half the weighted sum of squares. */
  linearise(state: State): number {
    const { targets, weights, model } = this;
    const values = this.equations.evaluate(state);
    let objective = 0;
    let heldMismatch = 0;
    for (let row = 0; row < values.length; row++) {
      const residual = targets[row] - values[row];
      if (weights[row] === Infinity) {
        model.weightedResiduals[row] = residual;
        heldMismatch = Math.max(heldMismatch, Math.abs(residual));
      } else {
        model.weightedResiduals[row] = weights[row] * residual;
        objective += weights[row] * residual * residual;
      }
    }
    model.weights.set(weights);
    model.couplings.fill(0);
    model.angleWeights.fill(0);
    this.heldMismatch = heldMismatch;
    return objective / 2;
  }

  /** With `exact`, uses the second derivatives too, unless they make the model curve downwards. */
  factor(exact: boolean): void {
    if (exact && this.factorExact(0)) return;
    this.system.factor(this.model, { weightScale: this.weightScale });
  }

  /** Returns whether the exact model, with this much damping, is convex. */
  factorExact(damping: number): boolean {
    return this.system.factor(this.model, { weightScale: this.weightScale, exact: true, damping });
  }

  /** Sets `step` from the last factor and the model's present weighted residuals, and returns its largest entry. */
  solve(): number {
    this.system.solve(this.model, this.step);
    return maxAbs(this.step);
  }

  /**
   * v = H G^-1 `lossGradient`, from the last factor. The loss then changes by residual x v for a unit of a row's
   * weight, and by weight x v for a unit of its target: the paper's (12) and (14) for the price of one solve.
   */
  adjoint(lossGradient: State): Rows {
    const adjoint = new Float64Array(this.weights.length);
    this.step.set(lossGradient);
    this.system.applyInverse(this.step);
    this.equations.multiply(this.step, adjoint);
    this.soften(adjoint);
    for (let row = 0; row < adjoint.length; row++) if (this.weights[row] === Infinity) adjoint[row] = 0;
    return adjoint;
  }
}
