import { mean } from '../base/vectors.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import { cosineDecay } from './adam.ts';
import type { Objective, Sample } from './objective.ts';
import type { Random } from '../base/random.ts';
import type { Weighting } from './weighting.ts';

/** A way of moving weights and biases down the gradient. */
export interface Stepper {
  /** Fresh arrays after each step. */
  weighting: Weighting;
  /** No scenario pulls harder than one with this loss. */
  lossCap?: number;
  step(slopes: WeightsAndBiases[], rate: number): void;
}

export interface Scored {
  weighting: Weighting;
  validationLoss: number;
}

export interface Course {
  objective: Objective;
  training: readonly Sample[];
  validation: readonly Sample[];
  /** A scenario that fails is charged this much, or weights that fit a few well and fail on the rest would win. */
  leastFailureLoss?: number;
  /** A fit for a gradient may stop within a typical voltage error of its end, which saves the barrier's last steps. */
  isRough?: boolean;
  random: Random;
  steps: number;
  batchSize: number;
  learningRate: number;
  /** Called after each step, with the losses at those steps that are validated. */
  onStep(losses?: { training: number; validation: number }): void;
}

const VALIDATIONS = 10;

/** The paper's Algorithm 2. Yields the weighting at each point where it was validated, the last step among them. */
export async function* optimise(stepper: Stepper, course: Course): AsyncGenerator<Scored> {
  const { objective, steps } = course;
  const batches = drawBatches(course);
  const interval = Math.ceil(steps / VALIDATIONS);
  let precision = course.isRough ? Math.sqrt(course.leastFailureLoss ?? 0) : 0;
  let batchLosses: number[] = [];
  for (let step = 1; step <= steps; step++) {
    const { loss, slopes } = await objective.gradient(
      batches.next().value,
      stepper.weighting,
      stepper.lossCap,
      precision,
    );
    if (Number.isFinite(loss)) batchLosses.push(loss);
    stepper.step(slopes, course.learningRate * cosineDecay(step - 1, steps));
    if (step % interval !== 0 && step !== steps) {
      course.onStep();
      continue;
    }
    const validationLoss = await objective.loss(
      course.validation,
      stepper.weighting,
      course.leastFailureLoss,
    );
    course.onStep({ training: mean(batchLosses), validation: validationLoss });
    batchLosses = [];
    precision = Math.min(precision, Math.sqrt(validationLoss));
    yield { weighting: stepper.weighting, validationLoss };
  }
}

/** Every scenario once, in a new order, then again. */
function* drawBatches({ training, batchSize, random }: Course): Generator<Sample[], never> {
  const size = Math.min(batchSize, training.length);
  for (let waiting: Sample[] = []; ;) {
    if (waiting.length < size) waiting = random.shuffled(training).concat(waiting);
    yield waiting.splice(-size);
  }
}
