import { busCapability } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import { AcProblem } from '../opf/ac-problem.ts';
import { busPairs } from '../opf/statement.ts';
import { NonlinearSolver } from '../solvers/nonlinear/solver.ts';
import type { Convergence } from './least-squares.ts';
import type { Measurements } from './measurements.ts';

/**
 * The fit within all limits as a general nonlinear program: AC-OPF's constraints, with the weighted squares in place
 * of the cost. It is as slow as AC-OPF, but its line search copes where a congested network defeats the barrier.
 */
export class GeneralFit {
  private readonly problem: FitProblem;
  private readonly solver: NonlinearSolver;

  constructor(network: Network) {
    this.problem = new FitProblem(withOneUnitPerBus(network));
    this.solver = new NonlinearSolver(this.problem, { scaleConstraints: false });
  }

  /** Writes the fit into `state`. `weightScale` is a typical weight. */
  solve(measurements: Measurements, loads: Loads, weightScale: number, state: State): Convergence {
    this.problem.pose(measurements, loads, weightScale);
    const result = this.solver.solve();
    if ('point' in result) state.set(result.point.subarray(0, state.length));
    return { converged: 'point' in result, iterations: result.iterations };
  }
}

/** So that a measured injection speaks of one variable. */
function withOneUnitPerBus(network: Network): Network {
  const { buses, generators } = network;
  const bus = Int32Array.from(new Set(generators.bus.filter((_, unit) => generators.running[unit])));
  const { pmin, pmax, qmin, qmax } = busCapability(network);
  const atUnits = (limit: Float64Array): Float64Array => Float64Array.from(bus, (index) => limit[index]);
  const limits = { pmin: atUnits(pmin), pmax: atUnits(pmax), qmin: atUnits(qmin), qmax: atUnits(qmax) };
  const row = bus.map((index) => generators.row[buses.units[index][0]]);
  return { ...network, generators: { ...generators, count: bus.length, row, bus, ...limits } };
}

class FitProblem extends AcProblem {
  /** The row of h(x) that each variable stands for. */
  private readonly variableRows: number[];
  private readonly weights: Float64Array;
  private readonly targets: Float64Array;
  /** Weight x (value - target) of every row, at the point last evaluated. */
  private readonly forces: Float64Array;

  constructor(network: Network) {
    super({ network, costs: [], pairs: busPairs(network), notes: [] });
    const { p, q, count } = this.equations.layout;
    const units = [...network.generators.bus];
    this.variableRows = [...Array(p).keys(), ...units.map((bus) => p + bus), ...units.map((bus) => q + bus)];
    [this.weights, this.targets, this.forces] = Array.from({ length: 3 }, () => new Float64Array(count));
    const withDiagonal = (indices: Int32Array): Int32Array =>
      Int32Array.from([...indices, ...this.variableRows.keys()]);
    this.hessian.rows = withDiagonal(this.hessian.rows);
    this.hessian.columns = withDiagonal(this.hessian.columns);
  }

  pose({ weights, targets }: Measurements, loads: Loads, weightScale: number): void {
    const { p, pf } = this.equations.layout;
    this.loads.set(loads);
    this.weights.set(weights.map((weight) => weight / weightScale));
    this.targets.set(
      targets.map((target, row) => (target || 0) + (row >= p && row < pf ? loads[row - p] : 0)),
    );
  }

  override evaluate(point: Float64Array, constraints: Float64Array): number {
    super.evaluate(point, constraints);
    const { values, layout } = this.equations;
    let objective = 0;
    const add = (row: number, value: number): void => {
      this.forces[row] = this.weights[row] * (value - this.targets[row]);
      objective += (this.forces[row] * (value - this.targets[row])) / 2;
    };
    this.variableRows.forEach((row, variable) => add(row, point[variable]));
    for (let row = layout.pf; row < layout.count; row++) add(row, values[row]);
    return objective;
  }

  override differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    super.differentiate(point, gradient, jacobian);
    this.equations.multiplyTransposed(this.forces.slice().fill(0, 0, this.equations.layout.pf), gradient);
    this.variableRows.forEach((row, variable) => (gradient[variable] += this.forces[row]));
  }

  override differentiateTwice(
    point: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    hessian: Float64Array,
  ): void {
    const { pf } = this.equations.layout;
    for (let flow = 0; flow < this.flowSlopes.length; flow++) {
      this.flowSlopes[flow] = objectiveWeight * this.forces[pf + flow];
      this.flowCurvatures[flow] = objectiveWeight * this.weights[pf + flow];
    }
    super.differentiateTwice(point, objectiveWeight, multipliers, hessian);
    const diagonal = this.variableRows.map((row) => objectiveWeight * this.weights[row]);
    hessian.set(diagonal, hessian.length - diagonal.length);
  }
}
