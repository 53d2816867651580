const FIRST_DECAY = 0.9;
const USUAL_SECOND_DECAY = 0.999;

/** The paper's (13), after Kingma and Ba. */
export class Adam {
  private readonly firstMoments: Float64Array;
  private readonly secondMoments: Float64Array;
  private readonly epsilon: number;
  private readonly secondDecay: number;
  private steps = 0;

  constructor(length: number, epsilon: number, secondDecay = USUAL_SECOND_DECAY) {
    this.firstMoments = new Float64Array(length);
    this.secondMoments = new Float64Array(length);
    this.epsilon = epsilon;
    this.secondDecay = secondDecay;
  }

  step(parameters: Float64Array, gradient: Float64Array, rate: number): void {
    const { firstMoments, secondMoments, epsilon, secondDecay } = this;
    this.steps++;
    const firstScale = rate / (1 - FIRST_DECAY ** this.steps);
    const secondScale = 1 / (1 - secondDecay ** this.steps);
    for (let index = 0; index < parameters.length; index++) {
      const slope = gradient[index];
      const first = (firstMoments[index] = FIRST_DECAY * firstMoments[index] + (1 - FIRST_DECAY) * slope);
      const second = (secondMoments[index] =
        secondDecay * secondMoments[index] + (1 - secondDecay) * slope * slope);
      parameters[index] -= (firstScale * first) / (Math.sqrt(secondScale * second) + epsilon);
    }
  }
}

/** Falls from 1 to nearly 0 over a run, so that the last steps settle and do not jitter. */
export function cosineDecay(step: number, steps: number): number {
  return 0.5 * (1 + Math.cos((Math.PI * step) / steps));
}
