import { addScaled, dot } from '../../sparse/vector.ts';
import type { ConeFamily } from './cones/cone.ts';
import type { ScaledProblem } from './equilibration.ts';
import type { Iterate } from './iterate.ts';
import { NewtonSystem, type NewtonVector, newtonVector } from './newton-system.ts';
import type { ReducedMatrix } from './reduced-matrix.ts';

/** The share of the way to the cones' boundary that a step may go. */
const BOUNDARY_SHARE = 0.99;
const SHORTEST_STEP = 1e-6;
/** A step's own error may be this share of the residual that it is to remove. */
const STEP_ACCURACY = 1e-2;
const NEGLIGIBLE_ERROR = 1e-12;

/**
 * Mehrotra's predictor and corrector on the homogeneous embedding (for a quadratic objective: Goulart and Chen,
 * Clarabel, 2024). A direction is written as `growth` times the iterate itself, plus a remainder, `step`.
 * The right sides then hold only residuals and the scaled point, which shrink as the weights grow.
 */
export class Stepper {
  private readonly equalityCount: number;
  private readonly cones: ConeFamily;
  private readonly iterate: Iterate;
  private readonly system: NewtonSystem;
  private readonly point: Float64Array;
  private readonly scaledResidual: Float64Array;
  /** What the scaled slack and dual steps must add up to. */
  private readonly target: Float64Array;
  /** The whole direction, in the scaled space. */
  private readonly slackDirection: Float64Array;
  private readonly dualDirection: Float64Array;
  private readonly right: NewtonVector;
  private readonly step: NewtonVector;
  private readonly stepPerGrowth: NewtonVector;
  private complementarity = 0;
  private growthPivot = 0;
  private growth = 0;
  private surplusDirection = 0;

  constructor(problem: ScaledProblem, cones: ConeFamily, iterate: Iterate, matrix: ReducedMatrix) {
    const rowCount = problem.rightSide.length;
    this.equalityCount = problem.cones.zero;
    this.cones = cones;
    this.iterate = iterate;
    this.system = new NewtonSystem(problem, cones, matrix);
    this.point = new Float64Array(rowCount);
    this.scaledResidual = new Float64Array(rowCount);
    this.target = new Float64Array(rowCount);
    this.slackDirection = new Float64Array(rowCount);
    this.dualDirection = new Float64Array(rowCount);
    this.right = newtonVector(problem);
    this.step = newtonVector(problem);
    this.stepPerGrowth = newtonVector(problem);
  }

  /** Goes back to the start, so that nothing depends on an earlier solve. */
  reset(): void {
    this.iterate.reset();
    this.system.isCareful = false;
  }

  /** Takes one step from a measured iterate. False if there is no way forward. */
  advance(): boolean {
    if (this.tryStep()) return true;
    if (this.system.isCareful) return false;
    this.system.isCareful = true;
    return this.tryStep();
  }

  private tryStep(): boolean {
    const { cones, iterate, point, target } = this;
    if (!this.linearise()) return false;

    this.findStep(1, -iterate.surplus);
    const predicted = this.longestStep(-iterate.surplus, 1);

    const centring = (1 - predicted) ** 3;
    const barrier = (centring * this.complementarity) / (cones.degree + 1);
    cones.correct(point, this.slackDirection, this.dualDirection, barrier, target);
    addScaled(target, -1, point);
    const surplusTarget = barrier - this.growth * this.surplusDirection - iterate.surplus;
    this.findStep(1 - centring, surplusTarget);
    const residualShare = 1 - centring + this.growth;
    if (!this.refineStep(residualShare) && !this.system.isCareful) return false;

    const length = BOUNDARY_SHARE * this.longestStep(surplusTarget, 1 / BOUNDARY_SHARE);
    if (!(length > SHORTEST_STEP)) return false;
    this.move(length, residualShare);
    return true;
  }

  /** Scales and factors at the iterate, sets the predictor's target, and finds how the step depends on the growth. */
  private linearise(): boolean {
    const { cones, iterate, point, target, system } = this;
    if (!cones.rescale(iterate.slack, iterate.dual, point) || !system.factor()) return false;
    for (let row = 0, end = point.length; row < end; row++) target[row] = -point[row];
    cones.scaleSlack(iterate.primalResidual, this.scaledResidual);
    this.complementarity = dot(point, point) + iterate.surplus;
    this.setRightSide(1, 0, 2);
    system.solve(this.right, this.stepPerGrowth);
    this.growthPivot = this.complementarity - this.residualProduct(this.stepPerGrowth);
    return true;
  }

  /**
   * The step that removes `reduction` of the residuals and meets the targets. The embedding's last equation
   * fixes the growth. We use it in the form that follows from skew symmetry, which is free of cancellation.
   */
  private findStep(reduction: number, surplusTarget: number): void {
    const { step, stepPerGrowth } = this;
    this.setRightSide(reduction, 1, 0);
    this.system.solve(this.right, step);
    const complementarityChange = dot(this.point, this.target) + surplusTarget;
    this.growth =
      (reduction * this.complementarity + complementarityChange + this.residualProduct(step)) /
      this.growthPivot;
    addScaled(step.x, this.growth, stepPerGrowth.x);
    addScaled(step.rows, this.growth, stepPerGrowth.rows);
  }

  private refineStep(residualShare: number): boolean {
    const { dualResidualSize, primalResidualSize } = this.iterate;
    this.setRightSide(residualShare, 1, 2 * this.growth);
    return this.system.refine(
      this.right,
      this.step,
      STEP_ACCURACY * dualResidualSize + NEGLIGIBLE_ERROR,
      STEP_ACCURACY * primalResidualSize + NEGLIGIBLE_ERROR,
    );
  }

  private setRightSide(residualShare: number, targetShare: number, pointShare: number): void {
    const { point, target, scaledResidual } = this;
    const { x, rows } = this.right;
    const { dualResidual } = this.iterate;
    for (let column = 0, end = x.length; column < end; column++)
      x[column] = -residualShare * dualResidual[column];
    for (let row = 0, end = rows.length; row < end; row++)
      rows[row] = pointShare * point[row] - residualShare * scaledResidual[row] - targetShare * target[row];
  }

  private residualProduct(step: NewtonVector): number {
    return dot(this.iterate.dualResidual, step.x) - dot(this.scaledResidual, step.rows);
  }

  /** Completes the direction, and returns how far it stays inside the cones, up to `limit`. */
  private longestStep(surplusTarget: number, limit: number): number {
    const { cones, point, target, slackDirection, dualDirection, growth } = this;
    const { rows } = this.step;
    const { surplus } = this.iterate;
    for (let row = 0, end = point.length; row < end; row++) {
      dualDirection[row] = rows[row] + growth * point[row];
      slackDirection[row] = target[row] - dualDirection[row];
    }
    this.surplusDirection = surplusTarget - growth * surplus;
    const length = 1 / Math.max(1 / limit, -growth, -this.surplusDirection / surplus);
    return cones.stepLimit(point, dualDirection, cones.stepLimit(point, slackDirection, length));
  }

  private move(length: number, residualShare: number): void {
    const { iterate, system } = this;
    const { slack, primalResidual } = iterate;
    const tau = 1 + length * this.growth;
    const share = length / tau;
    addScaled(iterate.x, share, this.step.x);
    addScaled(iterate.dual, share, system.dualStep);
    for (let row = this.equalityCount, end = slack.length; row < end; row++)
      slack[row] -= share * (residualShare * primalResidual[row] + system.image[row]);
    iterate.surplus = (iterate.surplus + length * this.surplusDirection) / tau;
  }
}
