import { joinVectors } from '../../sparse/vector.ts';
import type { Bounds, NonlinearProblem, Sparsity } from './problem.ts';

/**
 * The problem of least violation: minimise the sum of excess + shortfall, both non-negative, with
 * g(x) - excess + shortfall within the original bounds. Its variables are x, the excesses and the shortfalls.
 */
export class ElasticProblem implements NonlinearProblem {
  readonly variables: Bounds;
  readonly constraints: Bounds;
  readonly jacobian: Sparsity;
  readonly hessian: Sparsity;
  readonly start: Float64Array;
  private readonly original: NonlinearProblem;
  private readonly variableCount: number;

  /** It starts from `point`, where it meets its constraints with `margin` to spare in each new variable. */
  constructor(original: NonlinearProblem, point: Float64Array, margin: number) {
    const { variables, constraints, jacobian } = original;
    const count = constraints.lower.length;
    const added = Array.from({ length: 2 * count }, (_, index) => index);
    this.variables = {
      lower: joinVectors(variables.lower, new Float64Array(2 * count)),
      upper: joinVectors(variables.upper, new Float64Array(2 * count).fill(Infinity)),
    };
    this.constraints = constraints;
    this.jacobian = {
      rows: Int32Array.from([...jacobian.rows, ...added.map((index) => index % count)]),
      columns: Int32Array.from([...jacobian.columns, ...added.map((index) => point.length + index)]),
    };
    this.hessian = original.hessian;
    this.original = original;
    this.variableCount = point.length;

    const values = new Float64Array(count);
    original.evaluate(point, values);
    this.start = joinVectors(
      point,
      values.map((value, row) => Math.max(value - constraints.upper[row], 0) + margin),
      values.map((value, row) => Math.max(constraints.lower[row] - value, 0) + margin),
    );
  }

  originalPart(point: Float64Array): Float64Array {
    return point.subarray(0, this.variableCount);
  }

  evaluate(point: Float64Array, constraints: Float64Array): number {
    this.original.evaluate(this.originalPart(point), constraints);
    let total = 0;
    for (let row = 0; row < constraints.length; row++) {
      const excess = point[this.variableCount + row];
      const shortfall = point[this.variableCount + constraints.length + row];
      constraints[row] += shortfall - excess;
      total += excess + shortfall;
    }
    return total;
  }

  differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const entryCount = this.original.jacobian.rows.length;
    this.original.differentiate(
      this.originalPart(point),
      this.originalPart(gradient),
      jacobian.subarray(0, entryCount),
    );
    gradient.fill(0).fill(1, this.variableCount);
    jacobian.fill(-1, entryCount).fill(1, entryCount + this.constraints.lower.length);
  }

  differentiateTwice(point: Float64Array, _: number, multipliers: Float64Array, hessian: Float64Array): void {
    this.original.differentiateTwice(this.originalPart(point), 0, multipliers, hessian);
  }
}
