export interface StepLengths {
  primal: number;
  dual: number;
}

/** The slack and the dual of every inequality, which an interior point keeps positive while their product falls. */
export class Pairs {
  /** Those in use. More may be taken up, as far as the capacity. */
  count = 0;
  readonly slacks: Float64Array;
  readonly duals: Float64Array;
  readonly slackSteps: Float64Array;
  /** The product of slack and dual at which the step aims. */
  readonly aims: Float64Array;
  private readonly dualSteps: Float64Array;

  constructor(capacity: number) {
    const buffer = new Float64Array(5 * capacity);
    [this.slacks, this.duals, this.slackSteps, this.aims, this.dualSteps] = [0, 1, 2, 3, 4].map((part) =>
      buffer.subarray(part * capacity, (part + 1) * capacity),
    );
  }

  add(slack: number, dual: number): void {
    this.slacks[this.count] = slack;
    this.duals[this.count++] = dual;
  }

  /** The mean product after steps of these lengths. */
  meanGap(primal = 0, dual = 0): number {
    const { count, slacks, duals, slackSteps, dualSteps } = this;
    let sum = 0;
    for (let pair = 0; pair < count; pair++)
      sum += (slacks[pair] + primal * slackSteps[pair]) * (duals[pair] + dual * dualSteps[pair]);
    return sum / (count || 1);
  }

  /** Completes the slacks' steps with the duals', and returns how far each may go, using `share` of the way to zero. */
  stepLengths(share: number): StepLengths {
    const { count, slacks, duals, slackSteps, dualSteps, aims } = this;
    let primal = 1 / share;
    let dual = 1 / share;
    for (let pair = 0; pair < count; pair++) {
      const slackStep = slackSteps[pair];
      const dualStep = (dualSteps[pair] =
        (aims[pair] - duals[pair] * slackStep) / slacks[pair] - duals[pair]);
      if (slacks[pair] + primal * slackStep < 0) primal = -slacks[pair] / slackStep;
      if (duals[pair] + dual * dualStep < 0) dual = -duals[pair] / dualStep;
    }
    return { primal: share * primal, dual: share * dual };
  }

  /** Mehrotra's corrector: aims at `target`, less this much of the last step's second-order term. */
  aimAt(target: number, credence: number): void {
    const { count, aims, slackSteps, dualSteps } = this;
    for (let pair = 0; pair < count; pair++)
      aims[pair] = target - credence * slackSteps[pair] * dualSteps[pair];
  }

  advance({ primal, dual }: StepLengths): void {
    const { count, slacks, duals, slackSteps, dualSteps } = this;
    for (let pair = 0; pair < count; pair++) {
      slacks[pair] += primal * slackSteps[pair];
      duals[pair] += dual * dualSteps[pair];
    }
  }
}
