// A primal-dual barrier method with a filter line search, after Wächter and Biegler, Math. Program. 106(1), 2006.
import { addScaled, dot } from '../../sparse/vector.ts';
import { Filter, type Score } from './filter.ts';
import type { Iterate, Point } from './iterate.ts';
import type { NewtonSystem, Step } from './newton-system.ts';

/** A barrier problem is solved when its error is this many times its weight. */
const BARRIER_TOLERANCE = 30;
const WEIGHT_FACTOR = 0.2;
const WEIGHT_EXPONENT = 1.5;
/** The share of the gap to a bound that a step may use. It grows as the weight falls. */
const REACH = { least: 0.99, most: 0.9999 };
const DAMPING = { first: 1e-4, least: 1e-12, most: 1e20, firstGrowth: 100, growth: 8, decay: 1 / 3 };
/** After this many damped steps in a row, the next is nudged by about this much. */
const SADDLE = { steps: 8, nudge: 1e-3 };
const MAX_HALVINGS = 20;
const MAX_CORRECTIONS = 4;
/** Corrections go on while each leaves less than this share of the violation. */
const CORRECTION_GAIN = 0.99;

/** Takes an iterate towards a local optimum, one Newton step at a time. */
export class BarrierMethod {
  readonly iterate: Iterate;
  private readonly system: NewtonSystem;
  private readonly filter: Filter;
  private weight: number;
  private readonly leastWeight: number;
  private lastDamping = 0;
  /** How many steps in a row needed damping. */
  private dampedSteps = 0;
  private readonly step: Step;
  private readonly correctedStep: Step;
  private readonly correctedResiduals: Float64Array;
  private readonly hessian: Float64Array;
  private readonly curvature: Float64Array;
  private readonly barrierGradient: Float64Array;
  /** The gradient of the barrier problem's Lagrangian. */
  private readonly stationarity: Float64Array;

  /** The barrier's weight falls from `first` to `least`. */
  constructor(iterate: Iterate, system: NewtonSystem, weights: { first: number; least: number }) {
    const primalVector = (): Float64Array => new Float64Array(iterate.gradient.length);
    const constraintVector = (): Float64Array => new Float64Array(iterate.multipliers.length);
    this.iterate = iterate;
    this.system = system;
    system.takeBounds(iterate.problem);
    this.filter = new Filter(iterate.point.violation);
    this.weight = weights.first;
    this.leastWeight = weights.least;
    this.step = { primal: primalVector(), multipliers: constraintVector() };
    this.correctedStep = { primal: primalVector(), multipliers: constraintVector() };
    this.correctedResiduals = constraintVector();
    this.hessian = new Float64Array(iterate.problem.hessian.rows.length);
    this.curvature = primalVector();
    this.barrierGradient = primalVector();
    this.stationarity = primalVector();
    iterate.barrier.centreDuals(iterate.point.primal, this.weight, 1);
    iterate.differentiate();
  }

  /** Returns the share of the Newton step that was taken: 0, with the iterate unchanged, if none was acceptable. */
  advance(): number {
    this.lowerWeight();
    const length = this.findStep() ? this.searchLine() : 0;
    if (length > 0) this.iterate.differentiate();
    return length;
  }

  private get reach(): number {
    return Math.min(Math.max(1 - this.weight, REACH.least), REACH.most);
  }

  private lowerWeight(): void {
    while (
      this.weight > this.leastWeight &&
      this.iterate.optimalityError(this.weight) <= BARRIER_TOLERANCE * this.weight
    ) {
      this.weight = Math.max(
        this.leastWeight,
        Math.min(WEIGHT_FACTOR * this.weight, this.weight ** WEIGHT_EXPONENT),
      );
      this.filter.clear();
    }
  }

  /** Damps the Hessian no more than it takes to give the Newton system the inertia of a minimum. */
  private findStep(): boolean {
    const { iterate, system, hessian, curvature, barrierGradient, stationarity } = this;
    const { point, barrier } = iterate;
    iterate.problem.differentiateTwice(point.variables, 1, iterate.multipliers, hessian);
    barrier.writeCurvature(point.primal, curvature);
    system.assemble(hessian, iterate.jacobian, curvature);
    barrierGradient.fill(0);
    barrier.addGradient(point.primal, this.weight, barrierGradient);
    stationarity.set(iterate.lagrangianGradient);
    addScaled(stationarity, 1, barrierGradient);

    if (this.dampedSteps >= SADDLE.steps) this.nudge();

    for (let damping = 0; damping <= DAMPING.most; damping = this.nextDamping(damping)) {
      if (!system.factor(damping) || !system.solve(stationarity, point.residuals, this.step)) continue;
      if (damping > 0) this.lastDamping = damping;
      this.dampedSteps = damping > 0 ? this.dampedSteps + 1 : 0;
      return true;
    }
    return false;
  }

  /**
   * Twin units or branches get the same steps to the last digit, which can hold the iterates on a saddle for ever:
   * the gradient has no part along the way down. A small uneven force gives it one, and damped steps then magnify it.
   */
  private nudge(): void {
    const force = SADDLE.nudge * this.lastDamping;
    for (let variable = 0; variable < this.iterate.point.variables.length; variable++)
      this.stationarity[variable] += force * Math.sin(variable * variable);
    this.dampedSteps = 0;
  }

  private nextDamping(damping: number): number {
    if (this.lastDamping === 0) return damping === 0 ? DAMPING.first : damping * DAMPING.firstGrowth;
    return damping === 0
      ? Math.max(DAMPING.least, this.lastDamping * DAMPING.decay)
      : damping * DAMPING.growth;
  }

  private searchLine(): number {
    const { iterate, step } = this;
    const current = this.score(iterate.point);
    const slope = dot(iterate.gradient, step.primal) + dot(this.barrierGradient, step.primal);
    let length = iterate.barrier.longestStep(iterate.point.primal, step.primal, this.reach);
    const isAcceptable = (trial: Point): boolean =>
      this.filter.admit(current, this.score(trial), slope, length);
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++, length /= 2) {
      if (isAcceptable(iterate.tryStep(step, length))) {
        iterate.acceptTrial(step, length, this.weight, this.reach);
        return length;
      }
      if (
        halvings === 0 &&
        iterate.trial.violation >= current.violation &&
        this.correctStep(length, isAcceptable)
      )
        return length;
    }
    return 0;
  }

  /** Second-order correction: bends a rejected step back to the constraints whose curvature spoiled it. */
  private correctStep(rejectedLength: number, isAcceptable: (trial: Point) => boolean): boolean {
    const { iterate, correctedStep, correctedResiduals } = this;
    correctedResiduals.set(iterate.point.residuals);
    let length = rejectedLength;
    for (let correction = 0; correction < MAX_CORRECTIONS; correction++) {
      const { residuals, violation } = iterate.trial;
      for (let row = 0; row < residuals.length; row++)
        correctedResiduals[row] = length * correctedResiduals[row] + residuals[row];
      if (!this.system.solve(this.stationarity, correctedResiduals, correctedStep)) return false;
      length = iterate.barrier.longestStep(iterate.point.primal, correctedStep.primal, this.reach);
      if (isAcceptable(iterate.tryStep(correctedStep, length))) {
        iterate.acceptTrial(correctedStep, length, this.weight, this.reach);
        return true;
      }
      if (!(iterate.trial.violation < CORRECTION_GAIN * violation)) return false;
    }
    return false;
  }

  private score({ violation, objective, barrier }: Point): Score {
    return { violation, merit: objective + this.weight * barrier };
  }
}
