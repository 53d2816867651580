import { maxAbs } from '../../sparse/vector.ts';
import { BarrierMethod } from './barrier-method.ts';
import { pushInside } from './barrier.ts';
import { ElasticProblem } from './elastic.ts';
import { Iterate } from './iterate.ts';
import type { NewtonSystem } from './newton-system.ts';
import type {
  NonlinearFailure,
  NonlinearMonitor,
  NonlinearProblem,
  NonlinearResult,
  NonlinearSettings,
  NonlinearSolution,
} from './problem.ts';
import { ScaledProblem } from './scaling.ts';

/** How far inside its bounds a phase starts, and the barrier's first weight. */
const COLD = { margin: 0.1, weight: 100 };
const RESTORING = { margin: 0.01, weight: 1e-3 };
const RESTORED = { margin: 1e-4, weight: 1 };
/** Progress has stopped when `count` steps in a row each cover less than `length` of the Newton step. */
const CRAWL = { length: 0.03, count: 5, countOnceRestored: 25 };
/** On an infeasible problem the scaled multipliers grow without bound. This is far above their usual size. */
const RUNAWAY_MULTIPLIER = 1e7;

/** One solve, which may alternate between optimising and restoring feasibility. */
export class Search {
  private readonly problem: NonlinearProblem;
  private readonly scaled: ScaledProblem;
  private readonly settings: NonlinearSettings;
  private readonly monitor: NonlinearMonitor | undefined;
  private point: Float64Array;
  private iterations = 0;
  private wasRestored = false;
  /** Of the feasible iterates, the last within the reduced tolerance, or else the cheapest. */
  private best: NonlinearSolution | undefined;

  constructor(
    problem: NonlinearProblem,
    start: Float64Array,
    settings: NonlinearSettings,
    monitor?: NonlinearMonitor,
  ) {
    this.problem = problem;
    this.point = pushInside(start, problem.variables, COLD.margin);
    this.scaled = new ScaledProblem(problem, this.point, settings.scaleConstraints);
    this.settings = settings;
    this.monitor = monitor;
  }

  optimise(system: NewtonSystem): NonlinearResult {
    const { tolerance, reducedTolerance, feasibilityTolerance, patience } = this.settings;
    const { margin, weight } = this.wasRestored ? RESTORED : COLD;
    const iterate = new Iterate(this.scaled, this.point, margin);
    const method = new BarrierMethod(iterate, system, { first: weight, least: tolerance / 10 });
    // The signs of infeasibility are heeded early, but less so once a feasible point is known.
    const crawlLimit = this.wasRestored ? CRAWL.countOnceRestored : CRAWL.count;
    const multiplierLimit = this.wasRestored ? Infinity : RUNAWAY_MULTIPLIER;
    const isClose = (): boolean => (this.best?.optimalityError ?? Infinity) <= reducedTolerance;
    for (let crawled = 0, waited = 0; crawled < crawlLimit && waited < patience;) {
      this.point = iterate.point.variables;
      const error = iterate.optimalityError(0);
      if (maxAbs(iterate.point.residuals) <= reducedTolerance) {
        const { objective, violation } = this.measure();
        const isFeasible = violation <= feasibilityTolerance;
        if (isFeasible && error <= tolerance) return this.solution('optimal', iterate, error);
        const isBetter =
          error <= reducedTolerance || (!isClose() && objective < (this.best?.objective ?? Infinity));
        if (isFeasible && isBetter) this.best = this.solution('almost-optimal', iterate, error);
      }
      const interruption = this.beginIteration(error);
      if (interruption) return interruption;
      const length = method.advance();
      if (length === 0 || maxAbs(iterate.multipliers) > multiplierLimit) break;
      crawled = length < CRAWL.length ? crawled + 1 : 0;
      if (isClose()) waited++;
    }
    return this.bestWithin(reducedTolerance) ?? this.failure('stalled');
  }

  /** The best feasible point so far, as almost optimal, if its optimality error is no larger than this. */
  bestWithin(error: number): NonlinearSolution | undefined {
    const { best, iterations } = this;
    return best && best.optimalityError <= error ? { ...best, iterations } : undefined;
  }

  /** Moves to a feasible point by minimising the violation, or says why it could not. */
  restoreFeasibility(system: NewtonSystem): NonlinearFailure | undefined {
    const { tolerance, restoredTolerance, infeasibilityTolerance } = this.settings;
    const { margin, weight } = RESTORING;
    this.wasRestored = true;
    const elastic = new ElasticProblem(
      this.scaled,
      pushInside(this.point, this.problem.variables, margin),
      weight,
    );
    const iterate = new Iterate(elastic, elastic.start, margin / 10);
    const method = new BarrierMethod(iterate, system, { first: weight, least: tolerance / 10 });
    do {
      this.point = elastic.originalPart(iterate.point.variables);
      if (this.measure().violation <= restoredTolerance) return undefined;
      // The violation can fall by no more than the duality gap, which the error bounds for each dual.
      const error = iterate.optimalityError(0);
      const cannotVanish = iterate.point.objective > 2 * error * iterate.barrier.duals.length;
      if (error <= tolerance || (error <= infeasibilityTolerance && cannotVanish))
        return this.failure('locally-infeasible');
      const interruption = this.beginIteration(error);
      if (interruption) return interruption;
    } while (method.advance() > 0);
    return this.failure('stalled');
  }

  private beginIteration(residual: number): NonlinearFailure | undefined {
    if (
      this.monitor?.({ iteration: this.iterations, objective: this.measure().objective, residual }) === false
    )
      return this.failure('cancelled');
    if (this.iterations >= this.settings.maxIterations) return this.failure('iteration-limit');
    this.iterations++;
    return undefined;
  }

  /** The objective and the largest violation at the current point, in the problem's own units. */
  private measure(): { objective: number; violation: number } {
    const { lower, upper } = this.problem.constraints;
    const values = new Float64Array(lower.length);
    const objective = this.problem.evaluate(this.point, values);
    let violation = 0;
    for (let row = 0; row < values.length; row++)
      violation = Math.max(violation, lower[row] - values[row], values[row] - upper[row]);
    return { objective, violation };
  }

  private solution(
    status: NonlinearSolution['status'],
    { multipliers, lagrangianGradient }: Iterate,
    optimalityError: number,
  ): NonlinearSolution {
    const { constraintScales, objectiveScale } = this.scaled;
    return {
      status,
      iterations: this.iterations,
      objective: this.measure().objective,
      optimalityError,
      point: this.point.slice(),
      multipliers: multipliers.map(
        (multiplier, row) => (multiplier * constraintScales[row]) / objectiveScale,
      ),
      boundMultipliers: this.point.map((_, variable) => -lagrangianGradient[variable] / objectiveScale),
    };
  }

  private failure(status: NonlinearFailure['status']): NonlinearFailure {
    return { status, iterations: this.iterations, violation: this.measure().violation };
  }
}
