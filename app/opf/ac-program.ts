// The AC program in polar voltages. Flows are expressions, not variables, which keeps the system small.
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import {
  couplingLayout,
  CURVATURES_PER_BRANCH,
  type RowModel,
  writeBranchHessians,
} from '../grid/branch-hessian.ts';
import type { Network } from '../grid/network.ts';
import { type Loads, nominalLoads } from '../grid/solution.ts';
import type { Bounds, NonlinearProblem, Sparsity } from '../solvers/nonlinear/problem.ts';
import { AcLayout, type AcObjective, type CostTerm } from './ac-layout.ts';
import type { LimitStatement } from './statement.ts';

type Place = (row: number, column: number) => void;

/** The balances and the network's limits, with any objective. Its sparsity is that of `structure`. */
export class AcProgram implements NonlinearProblem {
  readonly variables: Bounds;
  readonly constraints: Bounds;
  readonly jacobian: Sparsity;
  readonly hessian: Sparsity;
  readonly start: Float64Array;
  readonly loads: Loads;
  readonly layout: AcLayout;
  readonly equations: AcEquations;
  private readonly network: Network;
  /** By branch: 1 / rating, and the rating itself where it is a current. Otherwise 0. */
  private readonly perRating: Float64Array;
  private readonly currents: Float64Array;
  /** The Lagrangian as a function of the flows, the balances apart. */
  private readonly flowModel: RowModel;
  private readonly curvatures: Float64Array;

  constructor(statement: LimitStatement, objective: AcObjective, structure = statement) {
    const { network, ratings } = statement;
    this.network = network;
    this.layout = new AcLayout(statement, structure);
    objective(this.layout);
    this.equations = new AcEquations(network);
    this.perRating = Float64Array.from(ratings, ({ rating }) => 1 / rating);
    this.currents = Float64Array.from(ratings, ({ rating, isCurrent }) => (isCurrent ? rating : 0));
    this.flowModel = {
      weights: new Float64Array(this.equations.layout.count),
      weightedResiduals: new Float64Array(this.equations.layout.count),
      couplings: new Float64Array(couplingLayout(network).count),
    };
    this.curvatures = new Float64Array(CURVATURES_PER_BRANCH * network.branches.count);
    this.loads = nominalLoads(network);
    this.variables = this.layout.variables;
    this.constraints = this.layout.constraints;
    this.start = new Float64Array(this.layout.start);
    this.jacobian = sparsityOf((place) => this.placeJacobian(place));
    this.hessian = sparsityOf((place) => this.placeHessian(place));
  }

  evaluate(point: Float64Array, constraints: Float64Array): number {
    const { loads, layout, perRating, currents } = this;
    const { count, from, to } = this.network.branches;
    const { p, pf, qf, pt, qt } = this.equations.layout;
    const values = this.equations.evaluate(point.subarray(0, loads.length));
    constraints.fill(0);
    for (let balance = 0; balance < loads.length; balance++)
      constraints[balance] = values[p + balance] + loads[balance];
    for (let branch = 0; branch < count; branch++) {
      const row = layout.ratingRows[branch];
      if (row < 0) continue;
      constraints[row] = ((values[pf + branch] ** 2 + values[qf + branch] ** 2) * perRating[branch]) / 2;
      constraints[row + 1] = ((values[pt + branch] ** 2 + values[qt + branch] ** 2) * perRating[branch]) / 2;
      if (currents[branch] === 0) continue;
      constraints[row] += (currents[branch] * (1 - point[from[branch]] ** 2)) / 2;
      constraints[row + 1] += (currents[branch] * (1 - point[to[branch]] ** 2)) / 2;
    }
    for (const { row, variable, coefficient } of layout.linearTerms)
      constraints[row] += coefficient * point[variable];
    for (const { row, flow, coefficient } of layout.flowTerms) constraints[row] += coefficient * values[flow];
    for (const { row, variable, bus } of layout.shunts) constraints[row] -= point[variable] * point[bus] ** 2;
    let objective = 0;
    for (const term of layout.costTerms) objective += derivative(term, 0, point);
    if (!layout.flowSquares) return objective;
    const { weights, targets } = layout.flowSquares;
    for (let row = pf; row < values.length; row++)
      objective += (weights[row] * (values[row] - targets[row]) ** 2) / 2;
    return objective;
  }

  differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { buses, branches } = this.network;
    const { linearTerms, shunts, costTerms, flowSquares } = this.layout;
    gradient.fill(0);
    if (flowSquares) {
      this.modelFlowSquares(-1);
      this.equations.multiplyTransposed(this.flowModel.weightedResiduals, gradient);
    }
    for (const term of costTerms) gradient[term.variable] += derivative(term, 1, point);
    let entry = 0;
    for (const { coefficient } of linearTerms) jacobian[entry++] = coefficient;
    for (const { flow, coefficient } of this.layout.flowTerms) {
      const place = flow - this.equations.layout.pf;
      const at = SLOPES_PER_BRANCH * (place % branches.count) + 3 * Math.floor(place / branches.count);
      const [angle, from, to] = this.equations.slopes.subarray(at);
      for (const slope of [angle, -angle, from, to]) jacobian[entry++] = coefficient * slope;
    }
    for (const { variable, bus } of shunts) {
      jacobian[entry++] = -(point[bus] ** 2);
      jacobian[entry++] = -2 * point[variable] * point[bus];
    }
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
    const { curvatures, currents, layout } = this;
    let entry = 0;
    for (const term of layout.costTerms) hessian[entry++] = objectiveWeight * derivative(term, 2, point);
    for (const { row, variable, bus } of layout.shunts) {
      hessian[entry++] = -2 * multipliers[row] * point[bus];
      hessian[entry++] = -2 * multipliers[row] * point[variable];
    }
    for (let bus = 0; bus < buses.count; bus++)
      hessian[entry++] =
        2 * (buses.gs[bus] * multipliers[bus] - buses.bs[bus] * multipliers[buses.count + bus]);

    this.modelFlowSquares(objectiveWeight);
    this.modelRatings(multipliers);
    for (const { row, flow, coefficient } of layout.flowTerms)
      this.flowModel.weightedResiduals[flow] -= coefficient * multipliers[row];
    writeBranchHessians(this.equations, this.flowModel, multipliers, curvatures);
    for (
      let branch = 0, at = 0;
      branch < branches.count;
      branch++, at += CURVATURES_PER_BRANCH, entry += 10
    ) {
      hessian[entry] = hessian[entry + 2] = curvatures[at];
      hessian[entry + 1] = -curvatures[at];
      hessian[entry + 3] = curvatures[at + 1];
      hessian[entry + 4] = -curvatures[at + 1];
      hessian[entry + 5] = curvatures[at + 3];
      hessian[entry + 6] = curvatures[at + 2];
      hessian[entry + 7] = -curvatures[at + 2];
      hessian[entry + 8] = curvatures[at + 4];
      hessian[entry + 9] = curvatures[at + 5];
      if (currents[branch] === 0) continue;
      hessian[entry + 5] -= currents[branch] * multipliers[layout.ratingRows[branch]];
      hessian[entry + 9] -= currents[branch] * multipliers[layout.ratingRows[branch] + 1];
    }
  }

  /** Sets the flows' model to `factor` times the objective's squares, if it has any. */
  private modelFlowSquares(factor: number): void {
    const { values, layout } = this.equations;
    const { weights, weightedResiduals } = this.flowModel;
    const squares = this.layout.flowSquares;
    for (let row = layout.pf; row < layout.count; row++) {
      weights[row] = squares ? factor * squares.weights[row] : 0;
      weightedResiduals[row] = squares ? weights[row] * (squares.targets[row] - values[row]) : 0;
    }
  }

  private modelRatings(multipliers: Float64Array): void {
    const { values, layout } = this.equations;
    const { weights, weightedResiduals } = this.flowModel;
    const { ratingRows } = this.layout;
    for (let branch = 0; branch < ratingRows.length; branch++) {
      if (ratingRows[branch] < 0) continue;
      for (let flow = 0, row = layout.pf + branch; flow < 4; flow++, row += ratingRows.length) {
        const weight = multipliers[ratingRows[branch] + (flow >> 1)] * this.perRating[branch];
        weights[row] += weight;
        weightedResiduals[row] -= weight * values[row];
      }
    }
  }

  /** The branch's part of four balances and of its two limits. Returns the next free entry. */
  private writeBranchSlopes(branch: number, jacobian: Float64Array, first: number): number {
    const { count, from, to } = this.network.branches;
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
      const active = values[layout.pf + 2 * end * count + branch] * this.perRating[branch];
      const reactive = values[layout.qf + 2 * end * count + branch] * this.perRating[branch];
      for (let at = first + 8 * end; at < first + 8 * end + 4; at++)
        jacobian[entry++] = active * jacobian[at] + reactive * jacobian[at + 4];
      jacobian[entry - 2 + end] -= this.currents[branch] * values[(end === 0 ? from : to)[branch]];
    }
    return entry;
  }

  /** In the order in which `differentiate` writes. */
  private placeJacobian(place: Place): void {
    const { buses, branches } = this.network;
    for (const { row, variable } of this.layout.linearTerms) place(row, variable);
    for (const { row, flow } of this.layout.flowTerms)
      for (const by of this.branchVariables((flow - this.equations.layout.pf) % branches.count))
        place(row, by);
    for (const { row, variable, bus } of this.layout.shunts) for (const by of [variable, bus]) place(row, by);
    for (let balance = 0; balance < 2 * buses.count; balance++)
      place((balance % 2) * buses.count + (balance >> 1), balance >> 1);
    this.layout.ratingRows.forEach((ratingRow, branch) => {
      const [from, to] = [branches.from[branch], branches.to[branch]];
      const rows = [from, buses.count + from, to, buses.count + to];
      if (ratingRow >= 0) rows.push(ratingRow, ratingRow + 1);
      const variables = this.branchVariables(branch);
      for (const row of rows) for (const variable of variables) place(row, variable);
    });
  }

  /** In the order in which `differentiateTwice` writes. */
  private placeHessian(place: Place): void {
    const { buses, branches } = this.network;
    for (const { variable } of this.layout.costTerms) place(variable, variable);
    for (const { variable, bus } of this.layout.shunts) for (const by of [variable, bus]) place(by, bus);
    for (let bus = 0; bus < buses.count; bus++) place(bus, bus);
    for (let branch = 0; branch < branches.count; branch++) {
      const variables = this.branchVariables(branch);
      for (let row = 0; row < 4; row++)
        for (let column = 0; column <= row; column++) place(variables[row], variables[column]);
    }
  }

  /** Its from angle, to angle, from magnitude and to magnitude. */
  private branchVariables(branch: number): number[] {
    const { buses, branches } = this.network;
    const [from, to] = [branches.from[branch], branches.to[branch]];
    return [buses.count + from, buses.count + to, from, to];
  }
}

/** A derivative of a term, by Horner's rule. Order 0 is its value. */
function derivative(
  { variable, coefficients, origin }: CostTerm,
  order: number,
  point: Float64Array,
): number {
  const at = point[variable] - origin;
  let sum = 0;
  for (let degree = coefficients.length - 1; degree >= order; degree--) {
    let term = coefficients[degree];
    for (let step = 0; step < order; step++) term *= degree - step;
    sum = sum * at + term;
  }
  return sum;
}

function sparsityOf(placeAll: (place: Place) => void): Sparsity {
  const [rows, columns]: number[][] = [[], []];
  placeAll((row, column) => {
    rows.push(row);
    columns.push(column);
  });
  return { rows: new Int32Array(rows), columns: new Int32Array(columns) };
}
