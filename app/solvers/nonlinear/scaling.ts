import { maxAbs } from '../../sparse/vector.ts';
import type { Bounds, NonlinearProblem, Sparsity } from './problem.ts';

/** The objective and each constraint are scaled down until no slope at the start is steeper than this. */
const STEEPEST_SLOPE = 100;

/** The same problem in units that suit the solver. */
export class ScaledProblem implements NonlinearProblem {
  readonly variables: Bounds;
  readonly constraints: Bounds;
  readonly jacobian: Sparsity;
  readonly hessian: Sparsity;
  readonly start: Float64Array;
  readonly objectiveScale: number;
  readonly constraintScales: Float64Array;
  private readonly original: NonlinearProblem;
  private readonly originalMultipliers: Float64Array;

  constructor(original: NonlinearProblem, start: Float64Array, scaleConstraints: boolean) {
    const { gradient, jacobian } = slopesAt(original, start);
    const steepest = original.constraints.lower.map(() => STEEPEST_SLOPE);
    original.jacobian.rows.forEach((row, entry) => {
      steepest[row] = Math.max(steepest[row], Math.abs(jacobian[entry]));
    });
    const scales = steepest.map((slope) => (scaleConstraints ? STEEPEST_SLOPE / slope || 1 : 1));
    // A shallow objective is scaled up as well, so that the accuracy of the answer does not depend on its unit.
    this.objectiveScale = Math.min(STEEPEST_SLOPE / maxAbs(gradient), STEEPEST_SLOPE) || 1;
    this.constraintScales = scales;
    this.variables = original.variables;
    this.constraints = {
      lower: original.constraints.lower.map((bound, row) => bound * scales[row]),
      upper: original.constraints.upper.map((bound, row) => bound * scales[row]),
    };
    this.jacobian = original.jacobian;
    this.hessian = original.hessian;
    this.start = start;
    this.original = original;
    this.originalMultipliers = new Float64Array(scales.length);
  }

  evaluate(point: Float64Array, constraints: Float64Array): number {
    const objective = this.original.evaluate(point, constraints);
    for (let row = 0; row < constraints.length; row++) constraints[row] *= this.constraintScales[row];
    return objective * this.objectiveScale;
  }

  differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { rows } = this.jacobian;
    this.original.differentiate(point, gradient, jacobian);
    for (let variable = 0; variable < gradient.length; variable++) gradient[variable] *= this.objectiveScale;
    for (let entry = 0; entry < rows.length; entry++) jacobian[entry] *= this.constraintScales[rows[entry]];
  }

  differentiateTwice(
    point: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    hessian: Float64Array,
  ): void {
    const { originalMultipliers, constraintScales } = this;
    for (let row = 0; row < multipliers.length; row++)
      originalMultipliers[row] = multipliers[row] * constraintScales[row];
    this.original.differentiateTwice(
      point,
      objectiveWeight * this.objectiveScale,
      originalMultipliers,
      hessian,
    );
  }
}

export function slopesAt(
  problem: NonlinearProblem,
  point: Float64Array,
): { gradient: Float64Array; jacobian: Float64Array } {
  const gradient = new Float64Array(point.length);
  const jacobian = new Float64Array(problem.jacobian.rows.length);
  problem.evaluate(point, new Float64Array(problem.constraints.lower.length));
  problem.differentiate(point, gradient, jacobian);
  return { gradient, jacobian };
}
