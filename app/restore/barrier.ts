import type { Rows, State } from '../grid/rows.ts';
import { addScaled } from '../sparse/vector.ts';
import {
  type Convergence,
  HOLD_TOLERANCE,
  LARGEST_STEP,
  type LeastSquares,
  STEP_TOLERANCE,
} from './least-squares.ts';
import type { Limits } from './limits.ts';

export const KNOBS = { mu: 1, floor: 1, tau: 0.995, same: 0, exactAt: 8, trace: false, sigmaMin: 1e-3 };
const MAX_ITERATIONS = 60;
/** p.u.; the least starting slack of a quantity that nothing measures. */
const UNMEASURED_SLACK = 0.1;

/**
 * Holds the limits by a primal-dual interior point with Mehrotra's corrector. Barrier terms only add to the
 * weights of rows that the fit already has, so an iteration costs little more than one of Algorithm 1.
 */
export class Barrier {
  private readonly problem: LeastSquares;
  private readonly limits: Limits;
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
    [this.slacks, this.duals, this.slackSteps, this.dualSteps, this.aims] = Array.from(
      { length: 5 },
      () => new Float64Array(limits.count),
    );
    this.change = new Float64Array(problem.equations.layout.count);
  }

  /** Moves `state`, best the fit with only the loads held, to the fit within all limits. */
  solve(state: State, tolerance = STEP_TOLERANCE): Convergence {
    const { problem, limits } = this;
    let size = Infinity;
    for (let iterations = 0; iterations < MAX_ITERATIONS; iterations++) {
      const objective = problem.linearise(state);
      const excess = limits.evaluate(problem.equations.values);
      if (iterations === 0) this.start(objective);
      if (
        size < tolerance &&
        Math.max(excess, problem.heldMismatch) < (HOLD_TOLERANCE * tolerance) / STEP_TOLERANCE
      ) {
        return { converged: true, iterations };
      }
      const gap = this.addBarrier();
      problem.factor(iterations >= KNOBS.exactAt);
      size = problem.solve();
      this.aimAt(gap, this.stepLengths(1));
      const corrected = problem.solve();
      if (!Number.isFinite(corrected)) return { converged: false, iterations };
      let { primal, dual } = this.stepLengths(KNOBS.tau);
      const length = Math.min(primal, LARGEST_STEP / corrected);
      if (KNOBS.same) dual = Math.min(dual, length);
      addScaled(state, length, problem.step);
      addScaled(this.slacks, length, this.slackSteps);
      addScaled(this.duals, dual, this.dualSteps);
    }
    return { converged: false, iterations: MAX_ITERATIONS };
  }

  /** Starts at the scale of the fit's own residuals, whatever the scale of the weights. */
  private start(objective: number): void {
    const { limits, slacks, duals } = this;
    const { weights } = this.problem.model;
    let repair = 0;
    for (let limit = 0; limit < limits.count; limit++) {
      repair = Math.max(repair, limits.weightOn(limit, weights) * Math.max(0, limits.excess[limit]) ** 2);
    }
    const gap = KNOBS.mu * Math.max(objective / weights.length, repair);
    for (let limit = 0; limit < limits.count; limit++) {
      const spread =
        KNOBS.floor * Math.min(Math.sqrt(gap / limits.weightOn(limit, weights)), UNMEASURED_SLACK);
      slacks[limit] = Math.max(Math.abs(limits.excess[limit]), spread);
      duals[limit] = gap / slacks[limit];
    }
  }

  /** Adds the predictor's terms, which aim at no barrier at all, and returns the mean of slack x dual. */
  private addBarrier(): number {
    const { limits, slacks, duals } = this;
    let gap = 0;
    for (let limit = 0; limit < limits.count; limit++) {
      const stiffness = duals[limit] / slacks[limit];
      limits.addSpring(this.problem.model, limit, duals[limit], stiffness);
      limits.addForce(this.problem.model, limit, stiffness * limits.excess[limit]);
      gap += slacks[limit] * duals[limit];
    }
    this.aims.fill(0);
    return gap / limits.count;
  }

  /** Completes the problem's last step with those of slacks and duals; returns how far each may go. */
  private stepLengths(share: number): { primal: number; dual: number } {
    const { limits, slacks, duals, slackSteps, dualSteps, aims, change } = this;
    this.problem.equations.multiply(this.problem.step, change);
    let [primal, dual] = [1 / share, 1 / share];
    for (let limit = 0; limit < limits.count; limit++) {
      const slackStep = (slackSteps[limit] =
        -limits.excess[limit] - slacks[limit] - limits.changeOf(limit, change));
      const dualStep = (dualSteps[limit] =
        (aims[limit] - duals[limit] * slackStep) / slacks[limit] - duals[limit]);
      if (slacks[limit] + primal * slackStep < 0) primal = -slacks[limit] / slackStep;
      if (duals[limit] + dual * dualStep < 0) dual = -duals[limit] / dualStep;
    }
    return { primal: share * primal, dual: share * dual };
  }

  /** Turns the predictor's terms into the corrector's. */
  private aimAt(gap: number, { primal, dual }: { primal: number; dual: number }): void {
    const { limits, slacks, duals, slackSteps, dualSteps, aims } = this;
    let reached = 0;
    for (let limit = 0; limit < limits.count; limit++) {
      reached += (slacks[limit] + primal * slackSteps[limit]) * (duals[limit] + dual * dualSteps[limit]);
    }
    const target = gap * Math.max(KNOBS.sigmaMin, Math.min(1, reached / limits.count / gap) ** 3);
    const trust = Math.min(1, 4 * primal * dual);
    for (let limit = 0; limit < limits.count; limit++) {
      aims[limit] = target - trust * slackSteps[limit] * dualSteps[limit];
      limits.addForce(this.problem.model, limit, aims[limit] / slacks[limit]);
    }
  }
}
