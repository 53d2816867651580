import { dot, maxAbs } from '../../sparse/vector.ts';
import type { ConeFamily } from './cones/cone.ts';
import { LARGEST_COST, type ScaledProblem } from './equilibration.ts';
import { multiplyRows } from './sparse-rows.ts';

/** The gap is relative to the objective, but to no less than this: an optimum may be 0. */
const SMALLEST_OBJECTIVE = LARGEST_COST / 100;

/**
 * A point of the homogeneous self-dual embedding, with its residuals. The embedding's points are rays, and we
 * keep the one with tau = 1: so x, slack and dual are always an estimate of the solution, and where there is no
 * solution they grow into a certificate.
 */
export class Iterate {
  readonly x: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  /** The embedding's kappa, the partner of tau. It goes to 0 when there is a solution. */
  surplus = 1;
  /** A x + s - b. */
  readonly primalResidual: Float64Array;
  /** P x + A' z + q. */
  readonly dualResidual: Float64Array;
  primalResidualSize = 0;
  dualResidualSize = 0;
  /** The objective, in the scaled problem's units. */
  objective = 0;
  /** The largest of the relative primal residual, dual residual and duality gap. */
  error = Infinity;
  /** How nearly the dual proves infeasibility, and x unboundedness. 0 is a perfect certificate. */
  infeasibilityError = Infinity;
  unboundednessError = Infinity;
  private readonly problem: ScaledProblem;
  private readonly cones: ConeFamily;

  constructor(problem: ScaledProblem, cones: ConeFamily) {
    this.cones = cones;
    this.problem = problem;
    this.x = new Float64Array(problem.linear.length);
    this.dualResidual = new Float64Array(problem.linear.length);
    this.slack = new Float64Array(problem.rightSide.length);
    this.dual = new Float64Array(problem.rightSide.length);
    this.primalResidual = new Float64Array(problem.rightSide.length);
  }

  /** The centre of the cones, whatever was solved before. */
  reset(): void {
    this.x.fill(0);
    this.cones.writeCentre(this.slack.fill(0));
    this.dual.set(this.slack);
    this.surplus = 1;
  }

  /** Brings everything else up to date with x, slack and dual. */
  measure(): void {
    const { x, dual, problem } = this;
    const primal = this.measurePrimal();
    const { dualError, dualRayError, curvature, gradientSize } = this.measureDual();
    const linearCost = dot(problem.linear, x);
    const dualCost = dot(problem.rightSide, dual);
    this.objective = curvature / 2 + linearCost + problem.constant;
    // The two forms of the gap differ by the residuals, which can cancel the first by chance.
    const gap = Math.max(Math.abs(curvature + linearCost + dualCost), dot(this.slack, dual));
    this.error = Math.max(
      primal.error,
      dualError,
      gap / Math.max(SMALLEST_OBJECTIVE, Math.abs(this.objective)),
    );
    this.infeasibilityError = dualCost < 0 ? dualRayError / Math.min(-dualCost, maxAbs(dual)) : Infinity;
    this.unboundednessError =
      linearCost < 0 ? Math.max(primal.rayError, gradientSize) / Math.min(-linearCost, maxAbs(x)) : Infinity;
  }

  /** Each row's residual counts in the caller's units, relative to 1 plus its right side and slack. */
  private measurePrimal(): { error: number; rayError: number } {
    const { slack, primalResidual } = this;
    const { matrix, rightSide, rowScale } = this.problem;
    multiplyRows(matrix, this.x, primalResidual);
    let size = 0;
    let error = 0;
    let rayError = 0;
    for (let row = 0, end = slack.length; row < end; row++) {
      const ray = primalResidual[row] + slack[row];
      const residual = Math.abs((primalResidual[row] = ray - rightSide[row]));
      const scale = rowScale[row] + Math.abs(rightSide[row]) + Math.abs(slack[row]);
      if (residual > error * scale) error = residual / scale;
      if (residual > size) size = residual;
      if (Math.abs(ray) > rayError) rayError = Math.abs(ray);
    }
    this.primalResidualSize = size;
    return { error, rayError };
  }

  private measureDual(): {
    dualError: number;
    dualRayError: number;
    curvature: number;
    gradientSize: number;
  } {
    const { x, dualResidual } = this;
    const { transposed, quadratic, linear } = this.problem;
    multiplyRows(transposed, this.dual, dualResidual);
    const dualRayError = maxAbs(dualResidual);
    let curvature = 0;
    let gradientSize = 0;
    for (let column = 0, end = x.length; column < end; column++) {
      const gradient = quadratic[column] * x[column];
      curvature += gradient * x[column];
      if (Math.abs(gradient) > gradientSize) gradientSize = Math.abs(gradient);
      dualResidual[column] += gradient + linear[column];
    }
    this.dualResidualSize = maxAbs(dualResidual);
    return {
      dualError: this.dualResidualSize / Math.max(LARGEST_COST, dualRayError, maxAbs(this.dual)),
      dualRayError,
      curvature,
      gradientSize,
    };
  }
}
