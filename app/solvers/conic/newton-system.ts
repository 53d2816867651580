import { addScaled, maxAbs } from '../../sparse/vector.ts';
import type { ConeFamily } from './cones/cone.ts';
import type { ScaledProblem } from './equilibration.ts';
import type { ReducedMatrix } from './reduced-matrix.ts';
import { multiplyRows } from './sparse-rows.ts';

/** With the quick factorisation, a need for more means that it is time for the careful one. */
const MAX_REFINEMENTS = { quick: 1, careful: 6 };
/** A refinement that leaves more than this share of the error is the last. */
const STALLED = 0.5;

/** One value for each variable and one for each row: a right side of the Newton system, or its solution. */
export interface NewtonVector {
  x: Float64Array;
  /** In the scaled space of the cones. */
  rows: Float64Array;
}

export function newtonVector({ linear, rightSide }: ScaledProblem): NewtonVector {
  return { x: new Float64Array(linear.length), rows: new Float64Array(rightSide.length) };
}

/**
 * Solves for the steps dx and W dz in
 *   P dx + A' dz        = right.x
 *   W^-T A dx - W dz    = right.rows     (on the equalities: A dx = right.rows).
 */
export class NewtonSystem {
  /** Which order of elimination `factor` takes (elimination-order.ts). */
  isCareful = false;
  /** After `refine`: A dx, and the dual step dz out of the scaled space. */
  readonly image: Float64Array;
  readonly dualStep: Float64Array;
  private readonly problem: ScaledProblem;
  private readonly cones: ConeFamily;
  private readonly matrix: ReducedMatrix;
  private readonly reduced: Float64Array;
  private readonly reducedX: Float64Array;
  private readonly correction: NewtonVector;
  private readonly scratch: Float64Array;

  constructor(problem: ScaledProblem, cones: ConeFamily, matrix: ReducedMatrix) {
    this.problem = problem;
    this.cones = cones;
    this.matrix = matrix;
    this.reduced = new Float64Array(problem.linear.length + problem.cones.zero);
    this.reducedX = this.reduced.subarray(0, problem.linear.length);
    this.correction = newtonVector(problem);
    this.image = new Float64Array(problem.rightSide.length);
    this.dualStep = new Float64Array(problem.rightSide.length);
    this.scratch = new Float64Array(problem.rightSide.length);
  }

  factor(): boolean {
    return this.matrix.factor(this.isCareful);
  }

  solve(right: NewtonVector, step: NewtonVector): void {
    const { reduced, reducedX, scratch } = this;
    const equalityCount = this.problem.cones.zero;
    this.cones.unscaleDual(right.rows, scratch);
    multiplyRows(this.problem.transposed, scratch.fill(0, 0, equalityCount), reducedX);
    addScaled(reducedX, 1, right.x);
    for (let row = 0; row < equalityCount; row++) reduced[reducedX.length + row] = right.rows[row];
    this.solveReduced(step);
    for (let row = equalityCount, end = scratch.length; row < end; row++) step.rows[row] -= right.rows[row];
  }

  /**
   * Iterative refinement, until the errors in the first equation and in the equalities are within their
   * tolerances. Corrections are added to dz: finding it anew from dx would bring back the rounding error of
   * the cones' largest weights. False if the tolerances were not reached.
   */
  refine(right: NewtonVector, step: NewtonVector, dualTolerance: number, primalTolerance: number): boolean {
    const { cones, correction, scratch, image, dualStep } = this;
    multiplyRows(this.problem.matrix, step.x, image);
    cones.unscaleDual(step.rows, dualStep);
    const lastPass = MAX_REFINEMENTS[this.isCareful ? 'careful' : 'quick'];
    for (let pass = 0, previous = Infinity; ; pass++) {
      const error = this.measureError(right, step, dualTolerance, primalTolerance);
      if (error <= 1 || pass === lastPass || !(error < STALLED * previous)) return error <= 1;
      previous = error;
      this.solveReduced(correction);
      addScaled(step.x, 1, correction.x);
      addScaled(step.rows, 1, correction.rows);
      addScaled(image, 1, scratch);
      cones.unscaleDual(correction.rows, scratch);
      addScaled(dualStep, 1, scratch);
    }
  }

  /** Solves for the right side in `reduced`, and leaves A dx in `scratch`. */
  private solveReduced(step: NewtonVector): void {
    const { reduced, reducedX, scratch, problem } = this;
    this.matrix.solve(reduced);
    step.x.set(reducedX);
    multiplyRows(problem.matrix, step.x, scratch);
    this.cones.scaleSlack(scratch, step.rows);
    for (let row = 0; row < problem.cones.zero; row++) step.rows[row] = reduced[reducedX.length + row];
  }

  /** Leaves the error in `reduced`, and returns its size in units of the tolerances. */
  private measureError(
    right: NewtonVector,
    step: NewtonVector,
    dualTolerance: number,
    primalTolerance: number,
  ): number {
    const { reduced, reducedX, image, problem } = this;
    multiplyRows(problem.transposed, this.dualStep, reducedX);
    for (let column = 0, end = reducedX.length; column < end; column++)
      reduced[column] = right.x[column] - problem.quadratic[column] * step.x[column] - reduced[column];
    let primalError = 0;
    for (let row = 0; row < problem.cones.zero; row++) {
      reduced[reducedX.length + row] = right.rows[row] - image[row];
      primalError = Math.max(primalError, Math.abs(right.rows[row] - image[row]));
    }
    return Math.max(maxAbs(reducedX) / dualTolerance, primalError / primalTolerance);
  }
}
