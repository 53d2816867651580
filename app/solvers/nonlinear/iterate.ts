import { addScaled, joinVectors, maxAbs, sumAbs } from '../../sparse/vector.ts';
import { Barrier, pushInside } from './barrier.ts';
import type { Step } from './newton-system.ts';
import type { Bounds, NonlinearProblem } from './problem.ts';

/** Optimality errors are measured relative to multipliers and their terms once these are larger than this. */
const LARGE_TERM = 100;

/** A primal point with its function values. Each constraint is an equation g(x) - s = 0 with a bounded slack s. */
export interface Point {
  /** The variables, then the slacks. */
  primal: Float64Array;
  /** A view of the first part of `primal`. */
  variables: Float64Array;
  /** g(x) - s. */
  residuals: Float64Array;
  /** The sum of the residuals' magnitudes. */
  violation: number;
  objective: number;
  barrier: number;
}

/** The current primal-dual point with its derivatives, and one trial point. */
export class Iterate {
  readonly problem: NonlinearProblem;
  readonly barrier: Barrier;
  point: Point;
  trial: Point;
  readonly multipliers: Float64Array;
  /** Of the objective, by every primal entry. */
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  /** The gradient of f(x) + multipliers . (g(x) - s), by every primal entry. */
  readonly lagrangianGradient: Float64Array;
  private readonly bounds: Bounds;
  /** For each constraint, what rounding the variables may change it by. A smaller residual counts as zero. */
  private readonly roundingFloors: Float64Array;
  private readonly termSizes: Float64Array;
  private readonly dualResiduals: Float64Array;
  private dualError = Infinity;
  private multiplierScale = 1;

  /** Starts `margin` inside the bounds. */
  constructor(problem: NonlinearProblem, start: Float64Array, margin: number) {
    const { variables, constraints } = problem;
    this.problem = problem;
    this.bounds = {
      lower: joinVectors(variables.lower, constraints.lower),
      upper: joinVectors(variables.upper, constraints.upper),
    };
    const size = this.bounds.lower.length;
    this.barrier = new Barrier(this.bounds, start.length);
    this.point = emptyPoint(start.length, size);
    this.trial = emptyPoint(start.length, size);
    this.multipliers = new Float64Array(size - start.length);
    this.gradient = new Float64Array(size);
    this.jacobian = new Float64Array(problem.jacobian.rows.length);
    this.lagrangianGradient = new Float64Array(size);
    this.roundingFloors = new Float64Array(size - start.length);
    this.termSizes = new Float64Array(size);
    this.dualResiduals = new Float64Array(size);

    const { point } = this;
    point.variables.set(pushInside(start, variables, margin));
    problem.evaluate(point.variables, point.residuals);
    point.primal.set(pushInside(point.residuals, constraints, margin), start.length);
    this.evaluate(point);
  }

  /** Evaluates the trial point at `length` along a step. */
  tryStep(step: Step, length: number): Point {
    this.trial.primal.set(this.point.primal);
    addScaled(this.trial.primal, length, step.primal);
    this.evaluate(this.trial);
    return this.trial;
  }

  /** Moves to the trial point, which lies at `length` along `step`. */
  acceptTrial(step: Step, length: number, barrierWeight: number, reach: number): void {
    this.barrier.stepDuals(this.point.primal, step.primal, barrierWeight, reach);
    addScaled(this.multipliers, length, step.multipliers);
    [this.point, this.trial] = [this.trial, this.point];
    this.barrier.centreDuals(this.point.primal, barrierWeight);
  }

  differentiate(): void {
    const { problem, point, multipliers, gradient, jacobian, lagrangianGradient, termSizes, roundingFloors } =
      this;
    const { rows, columns } = problem.jacobian;
    const variableCount = point.variables.length;
    problem.differentiate(point.variables, gradient.subarray(0, variableCount), jacobian);
    lagrangianGradient.set(gradient);
    termSizes.fill(0);
    roundingFloors.fill(0);
    for (let entry = 0; entry < rows.length; entry++) {
      const term = jacobian[entry] * multipliers[rows[entry]];
      lagrangianGradient[columns[entry]] += term;
      termSizes[columns[entry]] += Math.abs(term);
      roundingFloors[rows[entry]] +=
        Number.EPSILON * Math.abs(jacobian[entry] * point.primal[columns[entry]]);
    }
    addScaled(lagrangianGradient.subarray(variableCount), -1, multipliers);
    this.measureDualError();
  }

  /** How far the optimality conditions of the barrier problem are from holding. Weight 0 gives the problem's own. */
  optimalityError(barrierWeight: number): number {
    const complementarity = this.barrier.complementarityError(this.point.primal, barrierWeight);
    return Math.max(maxAbs(this.point.residuals), this.dualError, complementarity / this.multiplierScale);
  }

  /** Large terms that cancel leave rounding in proportion, so each entry is measured against its own terms. */
  private measureDualError(): void {
    const { multipliers, lagrangianGradient, termSizes, dualResiduals, barrier } = this;
    const { lower, upper } = this.bounds;
    const meanMultiplier =
      (sumAbs(multipliers) + sumAbs(barrier.duals)) / (multipliers.length + barrier.duals.length || 1);
    this.multiplierScale = Math.max(1, meanMultiplier / LARGE_TERM);
    dualResiduals.set(lagrangianGradient);
    barrier.addDuals(dualResiduals);
    for (let entry = 0; entry < lower.length; entry++) {
      if (lower[entry] === upper[entry]) dualResiduals[entry] = 0;
      else dualResiduals[entry] /= this.multiplierScale + termSizes[entry] / LARGE_TERM;
    }
    this.dualError = maxAbs(dualResiduals);
  }

  private evaluate(point: Point): void {
    point.objective = this.problem.evaluate(point.variables, point.residuals);
    const { primal, variables, residuals } = point;
    for (let row = 0; row < residuals.length; row++) {
      const residual = residuals[row] - primal[variables.length + row];
      residuals[row] = Math.abs(residual) < this.roundingFloors[row] ? 0 : residual;
    }
    point.violation = sumAbs(point.residuals);
    point.barrier = this.barrier.valueAt(point.primal);
  }
}

function emptyPoint(variableCount: number, size: number): Point {
  const primal = new Float64Array(size);
  const residuals = new Float64Array(size - variableCount);
  return {
    primal,
    variables: primal.subarray(0, variableCount),
    residuals,
    violation: 0,
    objective: 0,
    barrier: 0,
  };
}
