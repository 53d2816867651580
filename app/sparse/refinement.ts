import type { LdlFactor } from './ldl.ts';
import { multiplySymmetric } from './pattern.ts';
import { addScaled, maxAbs } from './vector.ts';

export interface RefinementLimits {
  /** Stop when the residual is this small, relative to the right side (infinity norms). */
  tolerance: number;
  maxSteps: number;
}

const DEFAULT_LIMITS: RefinementLimits = { tolerance: 1e-12, maxSteps: 10 };
/** A step that leaves more than this share of the residual is the last. */
const STALLED = 0.5;

/** Iterative refinement: removes the error that regularisation and fixed pivots leave in a solve. */
export class RefinedSolver {
  private readonly factor: LdlFactor;
  private readonly residual: Float64Array;
  private readonly candidate: Float64Array;

  constructor(factor: LdlFactor) {
    this.factor = factor;
    this.residual = new Float64Array(factor.symbolic.pattern.size);
    this.candidate = new Float64Array(factor.symbolic.pattern.size);
  }

  /**
   * Solves the system whose matrix is `values`, which need only be near the one that was factored.
   * Returns the relative residual, NaN if the solve broke down. The two vectors must be different arrays.
   */
  solve(
    values: Float64Array,
    rightSide: Float64Array,
    solution: Float64Array,
    limits = DEFAULT_LIMITS,
  ): number {
    const { factor, residual, candidate } = this;
    const scale = maxAbs(rightSide) || 1;
    factor.solve(rightSide, solution);
    let error = this.measureResidual(values, rightSide, solution) / scale;
    for (let step = 0; step < limits.maxSteps && error > limits.tolerance; step++) {
      factor.solve(residual, candidate);
      addScaled(candidate, 1, solution);
      const previous = error;
      error = this.measureResidual(values, rightSide, candidate) / scale;
      if (!(error < previous)) return previous;
      solution.set(candidate);
      if (error > STALLED * previous) break;
    }
    return error;
  }

  private measureResidual(values: Float64Array, rightSide: Float64Array, solution: Float64Array): number {
    const { residual } = this;
    multiplySymmetric(this.factor.symbolic.pattern, values, solution, residual);
    for (let row = 0; row < residual.length; row++) residual[row] = rightSide[row] - residual[row];
    return maxAbs(residual);
  }
}
