import { type Affine, sum, type Term } from './affine.ts';
import type { ConicProblem } from './problem.ts';

/** Collects variables, constraints and costs in their natural form, and lays them out as a ConicProblem. */
export class ConicModel {
  /** For each call of `variable`, whether it made one. */
  readonly made: boolean[] = [];
  private readonly madeBefore: readonly boolean[];
  private readonly linearCosts: number[] = [];
  private readonly quadraticCosts: number[] = [];
  private constantCost = 0;
  private readonly equalities: Affine[] = [];
  private readonly inequalities: Affine[] = [];
  private readonly secondOrder: Affine[][] = [];
  private readonly semidefinite: Affine[][] = [];

  /** Given what an earlier model `made`, it numbers its variables alike, so that the two can share an analysis. */
  constructor(madeBefore: readonly boolean[] = []) {
    this.madeBefore = madeBefore;
  }

  /** Equal bounds give a constant: two opposite inequalities would leave no interior. */
  variable(min = -Infinity, max = Infinity): Affine {
    const isMade = min !== max || this.madeBefore[this.made.length] === true;
    this.made.push(isMade);
    if (!isMade) return sum(min);
    const variable = { constant: 0, variables: [this.linearCosts.length], coefficients: [1] };
    this.linearCosts.push(0);
    this.quadraticCosts.push(0);
    // One that only keeps its number is left between two bounds, with nothing depending on it.
    if (min === max) this.between(variable, -1, 1);
    else this.between(variable, min, max);
    return min === max ? sum(min) : variable;
  }

  /** Returns the row, in which the problem's right side is the constant part of `left - right`. */
  equal(left: Term, right: Term): number {
    return this.equalities.push(difference(left, right)) - 1;
  }

  atLeast(larger: Term, smaller: Term): void {
    const margin = difference(larger, smaller);
    if (margin.variables.length > 0 || margin.constant < 0) this.inequalities.push(margin);
  }

  /** Either bound may be infinite. */
  between(value: Affine, min: number, max: number): void {
    if (min === max) this.equal(value, min);
    else {
      if (min > -Infinity) this.atLeast(value, min);
      if (max < Infinity) this.atLeast(max, value);
    }
  }

  normAtMost(entries: Affine[], bound: Term): void {
    this.secondOrder.push([sum(bound), ...entries]);
  }

  /** The sum of the squared entries is at most `first` times `second`, and neither of these is negative. */
  squaresAtMostProduct(entries: Affine[], first: Affine, second: Affine): void {
    this.normAtMost([sum([0.5, first], [-0.5, second]), ...entries], sum([0.5, first], [0.5, second]));
  }

  /** Takes a matrix from `packHermitian`. */
  positiveSemidefinite(packed: Affine[]): void {
    this.semidefinite.push(packed);
  }

  addCost(cost: Term): void {
    const { constant, variables, coefficients } = sum(cost);
    this.constantCost += constant;
    variables.forEach((variable, index) => (this.linearCosts[variable] += coefficients[index]));
  }

  /** Adds `weight` times the square of what `variable()` returned. The weight must not be negative. */
  addSquareCost(weight: number, { constant, variables }: Affine): void {
    if (variables.length === 0) this.constantCost += weight * constant ** 2;
    else this.quadraticCosts[variables[0]] += 2 * weight;
  }

  build(): ConicProblem {
    const rows = [
      this.equalities,
      this.inequalities,
      this.secondOrder.flat(),
      this.semidefinite.flat(),
    ].flat();
    const starts = new Int32Array(rows.length + 1);
    const columns: number[] = [];
    const values: number[] = [];
    rows.forEach(({ variables, coefficients }, row) => {
      coefficients.forEach((coefficient, index) => {
        if (coefficient === 0) return;
        columns.push(variables[index]);
        values.push(-coefficient);
      });
      starts[row + 1] = columns.length;
    });
    return {
      quadratic: Float64Array.from(this.quadraticCosts),
      linear: Float64Array.from(this.linearCosts),
      constant: this.constantCost,
      matrix: { starts, columns: Int32Array.from(columns), values: Float64Array.from(values) },
      rightSide: Float64Array.from(rows, (row) => row.constant),
      cones: {
        zero: this.equalities.length,
        linear: this.inequalities.length,
        secondOrder: this.secondOrder.map((entries) => entries.length),
        semidefinite: this.semidefinite.map((packed) => Math.sqrt(packed.length)),
      },
    };
  }
}

function difference(left: Term, right: Term): Affine {
  return sum(left, [-1, sum(right)]);
}
