import { mean } from '../base/vectors.ts';
import { addScaled, dot } from '../sparse/vector.ts';
import { Adam, cosineDecay } from './adam.ts';
import { concatenate, type Table, times, timesTransposed, transpose, zeros } from './dense.ts';
import type { Random } from '../base/random.ts';

/** One hidden layer of rectified linear units. The last entry of each row of `hidden` is the unit's offset. */
export interface Perceptron {
  hidden: Table;
  output: Table;
}

const HIDDEN_UNITS = 48;
const BATCH_SIZE = 32;
const EPOCHS = 150;
const MOST_STEPS = 3000;
const LEARNING_RATE = 0.01;
const EPSILON = 1e-8;
/** Of the examples, kept back to choose when to stop. */
const VALIDATION = { share: 0.15, most: 300 };
const VALIDATIONS = 30;
/** With this many inputs for each example, a network that has not beaten zero after this share of its steps only learns by heart. */
const [INPUTS_PER_EXAMPLE, TRIAL_SHARE] = [5, 0.15];

const ONE = Float64Array.of(1);
const withOffset = (input: Float64Array): Float64Array => concatenate([input, ONE]);

function rectify(values: Float64Array): Float64Array {
  for (let index = 0; index < values.length; index++) values[index] = Math.max(values[index], 0);
  return values;
}

export function predictWith({ hidden, output }: Perceptron, input: Float64Array): Float64Array {
  return times(output, rectify(times(hidden, withOffset(input))));
}

/**
 * Adam on the squared error, for inputs and targets of about unit length. It starts by predicting zero, and that
 * is what it returns if nothing does better on the examples kept back.
 */
export function fitPerceptron(plainInputs: Table, targets: Table, random: Random): Perceptron {
  const inputs = plainInputs.map(withOffset);
  const order = random.shuffled([...inputs.keys()]);
  const validation = order.splice(0, Math.min(VALIDATION.most, Math.ceil(VALIDATION.share * inputs.length)));
  const perceptron = {
    hidden: zeros(HIDDEN_UNITS, inputs[0].length).map((row) => row.map(() => random.normal())),
    output: zeros(targets[0].length, HIDDEN_UNITS),
  };
  const rows = [...perceptron.hidden, ...perceptron.output];
  const adams = rows.map((row) => new Adam(row.length, EPSILON));
  const passOver = (batch: number[]): Pass =>
    forward(
      perceptron,
      batch.map((example) => inputs[example]),
      batch.map((example) => targets[example]),
    );
  const validationError = (): number => mean(passOver(validation).errors.map((error) => dot(error, error)));

  let best = { perceptron: structuredClone(perceptron), error: validationError() };
  const hasFewExamples = inputs[0].length > INPUTS_PER_EXAMPLE * order.length;
  const ofZero = best.error;
  const steps = Math.min(MOST_STEPS, Math.ceil((EPOCHS * order.length) / BATCH_SIZE));
  for (let step = 1; step <= steps; step++) {
    const batch = Array.from(
      { length: BATCH_SIZE },
      () => order[Math.floor(random.uniform() * order.length)],
    );
    const gradients = backward(perceptron, passOver(batch));
    const rate = LEARNING_RATE * cosineDecay(step - 1, steps);
    rows.forEach((row, index) =>
      adams[index].step(row, gradients[index], index < HIDDEN_UNITS ? 4 * rate : rate),
    );
    if (step % Math.ceil(steps / VALIDATIONS) !== 0 && step !== steps) continue;
    const error = validationError();
    if (error < best.error) best = { perceptron: structuredClone(perceptron), error };
    else if (best.error === ofZero && hasFewExamples && step >= TRIAL_SHARE * steps) break;
  }
  return best.perceptron;
}

interface Pass {
  inputs: Table;
  activations: Table;
  errors: Table;
}

function forward({ hidden, output }: Perceptron, inputs: Table, targets: Table): Pass {
  const activations = timesTransposed(inputs, hidden).map(rectify);
  const errors = timesTransposed(activations, output);
  errors.forEach((row, example) => addScaled(row, -1, targets[example]));
  return { inputs, activations, errors };
}

/** The gradient by each row of `hidden`, then of `output`. */
function backward({ hidden, output }: Perceptron, { inputs, activations, errors }: Pass): Table {
  const byHidden = zeros(hidden.length, hidden[0].length);
  timesTransposed(errors, transpose(output)).forEach((byActivation, example) => {
    for (let unit = 0; unit < hidden.length; unit++) {
      if (activations[example][unit] > 0) addScaled(byHidden[unit], byActivation[unit], inputs[example]);
    }
  });
  return [...byHidden, ...timesTransposed(transpose(errors), transpose(activations))];
}
