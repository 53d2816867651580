import type { Rows, State } from '../grid/rows.ts';
import { addScaled } from '../sparse/vector.ts';
import type { Convergence, LeastSquares } from './least-squares.ts';
import type { Limits } from '../optimise/limits.ts';
import { FIT_SETTINGS } from './settings.ts';

/** Second derivatives mislead until the duals have settled, which a step of this length shows. */
const EXACT_AFTER_LENGTH = 0.6;
/** On a congested network, steps stay short for as long as second derivatives are left out. */
const EXACT_AFTER_ITERATIONS = 6;
/** Read from the record, it would slow the inner loops. */
const SMALLEST_SLACK = FIT_SETTINGS.smallestSlack;
/** A step goes at most this share of the way to a bound. */
const BOUNDARY_SHARE = 0.995;
const FASTEST_GAP_REDUCTION = 1e-4;
/** p.u.; how far a quantity is expected to move when little or nothing measures it. */
const LARGEST_REACH = 0.1;
/** A limit gets its barrier once it is within this many reaches. */
const WATCHED_WITHIN = 10;

interface StepLengths {
  primal: number;
  dual: number;
}

/**
 * Holds the limits by a primal-dual interior point with Mehrotra's corrector. Barrier terms only add to the
 * weights of rows that the fit already has, and only limits that come near are given any, so an iteration costs
 * little more than one of Algorithm 1.
 */
export class Barrier {
  private readonly problem: LeastSquares;
  private readonly limits: Limits;
  private watched: number[] = [];
  /** How far each limit's quantity is likely to move; 0 once it is watched. */
  private readonly reaches: Float64Array;
  private readonly slacks: Float64Array;
  private readonly duals: Float64Array;
  private readonly slackSteps: Float64Array;
  private readonly dualSteps: Float64Array;
  /** The product of slack and dual at which the step aims. */
  private readonly aims: Float64Array;
  private readonly change: Rows;

  constructor(problem: LeastSquares, limits: Limits) {
    this.problem = problem;
    this.limits = limits;
    [this.reaches, this.slacks, this.duals, this.slackSteps, this.dualSteps, this.aims] = Array.from(
      { length: 6 },
      () => new Float64Array(limits.count),
    );
    this.change = new Float64Array(problem.equations.layout.count);
  }

  /**
   * Moves `state`, best the fit with only the loads held, to the fit within all limits. Where `precision` is wider than
   * the usual tolerances, it stops that near to the fit, with limits and loads held no better.
   */
  solve(state: State, precision = 0): Convergence {
    const stepTolerance = Math.max(FIT_SETTINGS.stepTolerance, precision);
    const holdTolerance = Math.max(FIT_SETTINGS.holdTolerance, precision);
    const { problem, limits } = this;
    let predicted = Infinity;
    let exact = false;
    for (let iterations = 0; iterations < FIT_SETTINGS.maxIterations.barrier; iterations++) {
      const objective = problem.linearise(state);
      const unmet = Math.max(limits.evaluate(problem.equations.values), problem.heldMismatch);
      if (predicted < stepTolerance && unmet < holdTolerance) return { converged: true, iterations };
      if (iterations > 0) this.widenSlacks();
      const gap = iterations === 0 ? this.start(objective) : this.meanGap(0, 0);
      this.watchNearLimits(gap);
      this.addPredictor();
      problem.factor(exact);
      predicted = problem.solve();
      const unbarred = this.stepLengths(1);
      // A short step is no sign of convergence while a dual blocks it: that limit is about to be let go.
      predicted /= unbarred.dual;
      this.addCorrector(gap, unbarred);
      const size = problem.solve();
      if (!Number.isFinite(size)) return { converged: false, iterations };
      const { primal, dual } = this.stepLengths(BOUNDARY_SHARE);
      exact ||= Math.min(primal, dual) > EXACT_AFTER_LENGTH || iterations >= EXACT_AFTER_ITERATIONS;
      this.advance(state, { primal: Math.min(primal, FIT_SETTINGS.largestStep / size), dual });
    }
    return { converged: false, iterations: FIT_SETTINGS.maxIterations.barrier };
  }

  /** The first product of slack and dual, at the scale of the fit's own residuals whatever that of the weights. */
  private start(objective: number): number {
    const { limits, reaches } = this;
    const { weights } = this.problem.model;
    let gap = objective / weights.length;
    for (let limit = 0; limit < limits.count; limit++) {
      const excess = limits.excess[limit];
      if (excess > 0) gap = Math.max(gap, limits.weightOn(limit, weights) * excess * excess);
    }
    for (let limit = 0; limit < limits.count; limit++) {
      reaches[limit] = Math.min(Math.sqrt(gap / limits.weightOn(limit, weights)), LARGEST_REACH);
    }
    this.watched = [];
    this.slackSteps.fill(0);
    this.dualSteps.fill(0);
    return gap;
  }

  /** Curvature can leave a limit more room than its slack says. Such a slack would shrink to 0 and block every step. */
  private widenSlacks(): void {
    const { limits, slacks } = this;
    for (const limit of this.watched) slacks[limit] = Math.max(slacks[limit], -limits.excess[limit]);
  }

  private watchNearLimits(gap: number): void {
    const { limits, reaches, slacks, duals } = this;
    const isStart = this.watched.length === 0;
    for (let limit = 0; limit < limits.count; limit++) {
      const excess = limits.excess[limit];
      if (reaches[limit] === 0 || excess < -WATCHED_WITHIN * reaches[limit]) continue;
      this.watched.push(limit);
      slacks[limit] = Math.max(Math.abs(excess), isStart ? reaches[limit] : FIT_SETTINGS.holdTolerance);
      duals[limit] = gap / slacks[limit];
      reaches[limit] = 0;
    }
  }

  /** The mean of slack x dual that can still be removed, after steps of these lengths. */
  private meanGap(primal: number, dual: number): number {
    const { slacks, duals, slackSteps, dualSteps } = this;
    let sum = 0;
    for (const limit of this.watched) {
      const spare = Math.max(slacks[limit] + primal * slackSteps[limit] - SMALLEST_SLACK, 0);
      sum += spare * (duals[limit] + dual * dualSteps[limit]);
    }
    return sum / this.watched.length;
  }

  /** The predictor aims at the least barrier that is allowed. */
  private addPredictor(): void {
    const { limits, slacks, duals } = this;
    for (const limit of this.watched) {
      const stiffness = duals[limit] / slacks[limit];
      limits.addQuadratic(this.problem.model, limit, duals[limit], stiffness);
      limits.addGradient(this.problem.model, limit, stiffness * (limits.excess[limit] + SMALLEST_SLACK));
      this.aims[limit] = SMALLEST_SLACK * duals[limit];
    }
  }

  private addCorrector(gap: number, { primal, dual }: StepLengths): void {
    const { limits, slacks, slackSteps, dualSteps, aims } = this;
    const target =
      gap * Math.max(FASTEST_GAP_REDUCTION, Math.min(1, this.meanGap(primal, dual) / gap || 0) ** 3);
    // The second-order term is of a full step, and misleads when the predictor could take little of it.
    const credence = Math.min(1, 4 * primal * dual);
    for (const limit of this.watched) {
      const more = Math.max(target - aims[limit], 0) - credence * slackSteps[limit] * dualSteps[limit];
      aims[limit] += more;
      limits.addGradient(this.problem.model, limit, more / slacks[limit]);
    }
  }

  /** Completes the problem's last step with those of slacks and duals; returns how far each may go. */
  private stepLengths(share: number): StepLengths {
    const { limits, slacks, duals, slackSteps, dualSteps, aims, change } = this;
    this.problem.equations.multiply(this.problem.step, change);
    let primal = 1 / share;
    let dual = 1 / share;
    for (const limit of this.watched) {
      const slackStep = (slackSteps[limit] =
        -limits.excess[limit] - slacks[limit] - limits.changeOf(limit, change));
      const dualStep = (dualSteps[limit] =
        (aims[limit] - duals[limit] * slackStep) / slacks[limit] - duals[limit]);
      if (slacks[limit] + primal * slackStep < 0) primal = -slacks[limit] / slackStep;
      if (duals[limit] + dual * dualStep < 0) dual = -duals[limit] / dualStep;
    }
    return { primal: share * primal, dual: share * dual };
  }

  private advance(state: State, { primal, dual }: StepLengths): void {
    addScaled(state, primal, this.problem.step);
    for (const limit of this.watched) {
      this.slacks[limit] += primal * this.slackSteps[limit];
      this.duals[limit] += dual * this.dualSteps[limit];
    }
  }
}
