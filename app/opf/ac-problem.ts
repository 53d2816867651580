// The AC optimal power flow in polar voltages. Flows are expressions, not variables, which keeps the system small.
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import type { Network } from '../grid/network.ts';
import { type Loads, nominalLoads, type Solution, solutionLength } from '../grid/solution.ts';
import type { Bounds, NonlinearProblem, Sparsity } from '../solvers/nonlinear/problem.ts';
import { AcLayout } from './ac-layout.ts';
import type { OpfStatement } from './statement.ts';

/** A branch depends on its from angle, to angle, from magnitude and to magnitude. These are their pairs. */
const BRANCH_HESSIAN = [0, 1, 2, 3].flatMap((row) =>
  [0, 1, 2, 3].slice(0, row + 1).map((column) => [row, column]),
);

export class AcProblem implements NonlinearProblem {
  readonly variables: Bounds;
  readonly constraints: Bounds;
  readonly jacobian: Sparsity;
  readonly hessian: Sparsity;
  readonly start: Float64Array;
  readonly loads: Loads;
  private readonly network: Network;
  private readonly layout: AcLayout;
  protected readonly equations: AcEquations;
  /** The objective's first and second derivatives by each flow. A cost has none, but a subclass's objective may. */
  protected readonly flowSlopes: Float64Array;
  protected readonly flowCurvatures: Float64Array;

  constructor(statement: OpfStatement) {
    this.network = statement.network;
    this.layout = new AcLayout(statement);
    this.equations = new AcEquations(this.network);
    this.flowSlopes = new Float64Array(4 * this.network.branches.count);
    this.flowCurvatures = this.flowSlopes.slice();
    this.loads = nominalLoads(this.network);
    this.variables = this.layout.variables;
    this.constraints = this.layout.constraints;
    this.start = Float64Array.from(this.layout.start);
    this.jacobian = toSparsity(this.jacobianPlaces());
    this.hessian = toSparsity(this.hessianPlaces());
  }

  evaluate(point: Float64Array, constraints: Float64Array): number {
    const { loads, layout } = this;
    const { count, rating } = this.network.branches;
    const { p, pf, qf, pt, qt } = this.equations.layout;
    const values = this.equations.evaluate(point.subarray(0, loads.length));
    constraints.fill(0);
    for (let balance = 0; balance < loads.length; balance++)
      constraints[balance] = values[p + balance] + loads[balance];
    for (let branch = 0; branch < count; branch++) {
      const row = layout.ratingRows[branch];
      if (row < 0) continue;
      constraints[row] = (values[pf + branch] ** 2 + values[qf + branch] ** 2) / (2 * rating[branch]);
      constraints[row + 1] = (values[pt + branch] ** 2 + values[qt + branch] ** 2) / (2 * rating[branch]);
    }
    for (const { row, variable, coefficient } of layout.linearTerms)
      constraints[row] += coefficient * point[variable];
    let cost = 0;
    for (const { variable, coefficients } of layout.costTerms)
      cost += derivative(coefficients, 0, point[variable]);
    return cost;
  }

  differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { buses, branches } = this.network;
    const { linearTerms, costTerms } = this.layout;
    gradient.fill(0);
    for (const { variable, coefficients } of costTerms)
      gradient[variable] += derivative(coefficients, 1, point[variable]);
    let entry = 0;
    for (const { coefficient } of linearTerms) jacobian[entry++] = coefficient;
    for (let bus = 0; bus < buses.count; bus++) {
      jacobian[entry++] = 2 * buses.gs[bus] * point[bus];
      jacobian[entry++] = -2 * buses.bs[bus] * point[bus];
    }
    for (let branch = 0; branch < branches.count; branch++)
      entry = this.writeBranchSlopes(branch, jacobian, entry);
  }

  differentiateTwice(
    point: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    hessian: Float64Array,
  ): void {
    const { buses, branches } = this.network;
    let entry = 0;
    for (const { variable, coefficients } of this.layout.costTerms)
      hessian[entry++] = objectiveWeight * derivative(coefficients, 2, point[variable]);
    for (let bus = 0; bus < buses.count; bus++)
      hessian[entry++] =
        2 * (buses.gs[bus] * multipliers[bus] - buses.bs[bus] * multipliers[buses.count + bus]);
    for (let branch = 0; branch < branches.count; branch++, entry += BRANCH_HESSIAN.length)
      this.writeBranchCurvature(branch, multipliers, hessian, entry);
  }

  /** The operating point that the variables stand for. */
  solutionAt(point: Float64Array): Solution {
    const solution = new Float64Array(solutionLength(this.network));
    const flows = this.equations
      .evaluate(point.subarray(0, this.loads.length))
      .subarray(this.equations.layout.pf);
    solution.set(point.subarray(0, solution.length - flows.length));
    solution.set(flows, solution.length - flows.length);
    return solution;
  }

  /** In the order in which `differentiate` writes. */
  private jacobianPlaces(): number[][] {
    const { buses, branches } = this.network;
    const places = this.layout.linearTerms.map(({ row, variable }) => [row, variable]);
    for (let bus = 0; bus < buses.count; bus++) places.push([bus, bus], [buses.count + bus, bus]);
    this.layout.ratingRows.forEach((ratingRow, branch) => {
      const rows = [branches.from[branch], branches.to[branch]].flatMap((bus) => [bus, buses.count + bus]);
      if (ratingRow >= 0) rows.push(ratingRow, ratingRow + 1);
      const variables = this.branchVariables(branch);
      for (const row of rows) for (const variable of variables) places.push([row, variable]);
    });
    return places;
  }

  /** In the order in which `differentiateTwice` writes. */
  private hessianPlaces(): number[][] {
    const { buses, branches } = this.network;
    const places = this.layout.costTerms.map(({ variable }) => [variable, variable]);
    for (let bus = 0; bus < buses.count; bus++) places.push([bus, bus]);
    for (let branch = 0; branch < branches.count; branch++) {
      const variables = this.branchVariables(branch);
      for (const [row, column] of BRANCH_HESSIAN) places.push([variables[row], variables[column]]);
    }
    return places;
  }

  private branchVariables(branch: number): number[] {
    const { buses, branches } = this.network;
    const [from, to] = [branches.from[branch], branches.to[branch]];
    return [buses.count + from, buses.count + to, from, to];
  }

  /** The branch's part of four balances and of its two limits. Returns the next free entry. */
  private writeBranchSlopes(branch: number, jacobian: Float64Array, first: number): number {
    const { count, rating } = this.network.branches;
    const { values, slopes, layout } = this.equations;
    let entry = first;
    for (let at = SLOPES_PER_BRANCH * branch; at < SLOPES_PER_BRANCH * (branch + 1); at += 3) {
      jacobian[entry++] = slopes[at];
      jacobian[entry++] = -slopes[at];
      jacobian[entry++] = slopes[at + 1];
      jacobian[entry++] = slopes[at + 2];
    }
    if (this.layout.ratingRows[branch] < 0) return entry;
    for (let end = 0; end < 2; end++) {
      const active = values[layout.pf + 2 * end * count + branch] / rating[branch];
      const reactive = values[layout.qf + 2 * end * count + branch] / rating[branch];
      for (let at = first + 8 * end; at < first + 8 * end + 4; at++)
        jacobian[entry++] = active * jacobian[at] + reactive * jacobian[at + 4];
    }
    return entry;
  }

  /**
   * Each flow is self * (own magnitude)^2 + mutual(angle) * (both magnitudes), and mutual'' = -mutual, so its
   * second derivatives follow from its first. A limit adds the outer product of the flow's slopes.
   */
  private writeBranchCurvature(
    branch: number,
    multipliers: Float64Array,
    hessian: Float64Array,
    entry: number,
  ): void {
    const { buses, branches } = this.network;
    const { values, slopes, layout } = this.equations;
    const ratingRow = this.layout.ratingRows[branch];
    const vFrom = values[branches.from[branch]];
    const vTo = values[branches.to[branch]];
    // prettier-ignore
    let angleAngle = 0, angleFrom = 0, angleTo = 0, fromFrom = 0, fromTo = 0, toTo = 0;
    for (let flow = 0; flow < 4; flow++) {
      const atFrom = flow < 2;
      const balanceRow = (flow % 2) * buses.count + (atFrom ? branches.from : branches.to)[branch];
      const limitWeight = ratingRow < 0 ? 0 : multipliers[ratingRow + (flow >> 1)] / branches.rating[branch];
      const index = flow * branches.count + branch;
      const weight =
        multipliers[balanceRow] + limitWeight * values[layout.pf + index] + this.flowSlopes[index];
      const curvature = limitWeight + this.flowCurvatures[index];
      const at = SLOPES_PER_BRANCH * branch + 3 * flow;
      const byAngle = slopes[at];
      const byFrom = slopes[at + 1];
      const byTo = slopes[at + 2];
      const mutual = atFrom ? byTo / vFrom : byFrom / vTo;
      angleAngle += curvature * byAngle * byAngle - weight * mutual * vFrom * vTo;
      angleFrom += byAngle * (curvature * byFrom + weight / vFrom);
      angleTo += byAngle * (curvature * byTo + weight / vTo);
      fromTo += curvature * byFrom * byTo + weight * mutual;
      fromFrom += curvature * byFrom * byFrom + (atFrom ? (weight * (byFrom - mutual * vTo)) / vFrom : 0);
      toTo += curvature * byTo * byTo + (atFrom ? 0 : (weight * (byTo - mutual * vFrom)) / vTo);
    }
    hessian[entry] = hessian[entry + 2] = angleAngle;
    hessian[entry + 1] = -angleAngle;
    hessian[entry + 3] = angleFrom;
    hessian[entry + 4] = -angleFrom;
    hessian[entry + 5] = fromFrom;
    hessian[entry + 6] = angleTo;
    hessian[entry + 7] = -angleTo;
    hessian[entry + 8] = fromTo;
    hessian[entry + 9] = toTo;
  }
}

/** A derivative of a polynomial, by Horner's rule. Order 0 is its value. */
function derivative(coefficients: number[], order: number, at: number): number {
  let sum = 0;
  for (let degree = coefficients.length - 1; degree >= order; degree--) {
    let term = coefficients[degree];
    for (let step = 0; step < order; step++) term *= degree - step;
    sum = sum * at + term;
  }
  return sum;
}

function toSparsity(places: number[][]): Sparsity {
  return {
    rows: Int32Array.from(places, ([row]) => row),
    columns: Int32Array.from(places, ([, column]) => column),
  };
}
