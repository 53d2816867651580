import { dot } from '../../sparse/vector.ts';
import { coneProduct } from './cones/product.ts';
import { equilibrate, type ScaledProblem } from './equilibration.ts';
import { Iterate } from './iterate.ts';
import {
  type ConicCertificate,
  type ConicMonitor,
  type ConicProblem,
  type ConicResult,
  type ConicSettings,
  type ConicSolution,
  DEFAULT_SETTINGS,
} from './problem.ts';
import { type ReducedAnalysis, ReducedMatrix } from './reduced-matrix.ts';
import { Stepper } from './stepper.ts';

/** A primal-dual interior point. Scaling and symbolic work are done once, and serve every right side. */
export class ConicSolver {
  readonly analysis: ReducedAnalysis;
  private readonly problem: ScaledProblem;
  private readonly settings: ConicSettings;
  private readonly iterate: Iterate;
  private readonly stepper: Stepper;
  /** Rounding can spoil the last iterations, so the most accurate iterate is kept. */
  private readonly best: {
    error: number;
    iteration: number;
    objective: number;
    x: Float64Array;
    dual: Float64Array;
  };

  /** It takes over the `analysis` of another problem, if its own Newton matrix fits into that one's. */
  constructor(problem: ConicProblem, settings: Partial<ConicSettings> = {}, analysis?: ReducedAnalysis) {
    const cones = coneProduct(problem.cones);
    this.problem = equilibrate(problem, cones.sizes);
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
    this.iterate = new Iterate(this.problem, cones);
    const matrix = new ReducedMatrix(this.problem, cones, analysis);
    this.analysis = matrix.analysis;
    this.stepper = new Stepper(this.problem, cones, this.iterate, matrix);
    this.best = {
      error: Infinity,
      iteration: 0,
      objective: NaN,
      x: this.iterate.x.slice(),
      dual: this.iterate.dual.slice(),
    };
  }

  solve(rightSide: Float64Array, monitor?: ConicMonitor): ConicResult {
    const { problem, settings, iterate, best } = this;
    rightSide.forEach((value, row) => (problem.rightSide[row] = value * problem.rowScale[row]));
    best.error = Infinity;
    this.stepper.reset();
    for (let iteration = 0, solvedIterates = 0; ; iteration++) {
      iterate.measure();
      const objective = iterate.objective / problem.costScale;
      if (monitor?.({ iteration, objective, residual: iterate.error }) === false)
        return { status: 'cancelled', iterations: iteration };
      if (iterate.error < Math.min(best.error, settings.reducedTolerance))
        this.keepAsBest(iteration, objective);
      if (best.error <= settings.tolerance) solvedIterates++;
      const isPolished =
        best.error <= settings.polishedTolerance || solvedIterates > settings.polishIterations;
      const isSpent = best.error < Infinity && iteration - best.iteration >= settings.patience;
      if (isPolished || isSpent) return this.bestSolution(iteration);
      const certificate = this.findCertificate(iteration);
      if (certificate) return certificate;

      const isOutOfIterations = iteration === settings.maxIterations;
      if (!isOutOfIterations && this.stepper.advance()) continue;
      if (best.error < Infinity) return this.bestSolution(iteration);
      return { status: isOutOfIterations ? 'iteration-limit' : 'stalled', iterations: iteration };
    }
  }

  private keepAsBest(iteration: number, objective: number): void {
    const { best, iterate } = this;
    Object.assign(best, { error: iterate.error, iteration, objective });
    best.x.set(iterate.x);
    best.dual.set(iterate.dual);
  }

  private bestSolution(iterations: number): ConicSolution {
    const { error, objective, x, dual } = this.best;
    const { columnScale, rowScale, costScale } = this.problem;
    return {
      status: error <= this.settings.tolerance ? 'optimal' : 'almost-optimal',
      iterations,
      objective,
      x: unscale(x, columnScale, 1),
      dual: unscale(dual, rowScale, costScale),
    };
  }

  private findCertificate(iterations: number): ConicCertificate | undefined {
    const { x, dual, infeasibilityError, unboundednessError } = this.iterate;
    const { rightSide, linear, rowScale, columnScale, costScale } = this.problem;
    if (infeasibilityError <= this.settings.certificateTolerance)
      return {
        status: 'infeasible',
        iterations,
        certificate: unscale(dual, rowScale, -dot(rightSide, dual)),
      };
    if (unboundednessError <= this.settings.certificateTolerance)
      return {
        status: 'unbounded',
        iterations,
        certificate: unscale(x, columnScale, -dot(linear, x) / costScale),
      };
    return undefined;
  }
}

function unscale(vector: Float64Array, scale: Float64Array, divisor: number): Float64Array {
  const result = new Float64Array(vector.length);
  for (let index = 0; index < vector.length; index++)
    result[index] = (vector[index] * scale[index]) / divisor;
  return result;
}
