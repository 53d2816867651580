import { ROW_QUANTITIES, type RowLayout, type Rows, rowsOf } from '../grid/rows.ts';
import { clamp } from '../base/vectors.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { Adam } from './adam.ts';
import { sumOf } from './dense.ts';
import type { Stepper } from './optimise.ts';

/** Adam's epsilon lies far below the gradients, which for a good source are themselves tiny. */
const PLAIN_EPSILON = 1e-12;
/**
 * From unit weights the gradient falls by orders of magnitude within a few steps. With the usual 0.999, Adam divides by
 * those first gradients for thousands of steps, and all but stands still.
 */
const PLAIN_SECOND_DECAY = 0.9;
const SMALLEST_WEIGHT = 1e-4;
/** Of the learning rate. A bias is in p.u., where a stride that suits a weight of 1 throws the fit off. */
const PLAIN_BIAS_RATE = 0.05;

/** Adam on the weights and biases themselves, as published, but that a weight stays positive. */
export function plainStepper(start: WeightsAndBiases[]): Stepper {
  const adams = start.map(({ weights }) => ({
    weights: new Adam(weights.length, PLAIN_EPSILON, PLAIN_SECOND_DECAY),
    biases: new Adam(weights.length, PLAIN_EPSILON, PLAIN_SECOND_DECAY),
  }));
  return {
    weighting: { trusts: start, push: null },
    step(slopes, rate) {
      const trusts = this.weighting.trusts.map((trust, channel) => {
        const [weights, biases] = [trust.weights.slice(), trust.biases.slice()];
        adams[channel].weights.step(weights, slopes[channel].weights, rate);
        adams[channel].biases.step(biases, slopes[channel].biases, PLAIN_BIAS_RATE * rate);
        for (let row = 0; row < weights.length; row++) {
          if (trust.weights[row] > 0) weights[row] = Math.max(weights[row], SMALLEST_WEIGHT);
        }
        return { weights, biases };
      });
      this.weighting = { trusts, push: null };
    },
  };
}

/** A weight ends within e to this power of its start, which keeps the range of the weights solvable. */
const LARGEST_LOG_CHANGE = 7;
/** Of the learning rate. The closed form's biases are nearly right already. */
const SHIFT_RATE = 0.01;
/** Of the learning rate. A push must grow to many times a row's error before it decides which limits bind. */
const PUSH_RATE = 2;
/** Of a row's even share in the loss. Without it, Adam gives a row of no consequence the same stride as any other. */
const RELATIVE_EPSILON = 0.3;
/** Of the starting loss: a rare scenario with a huge loss must not undo what the others taught. */
const RELATIVE_LOSS_CAP = 10;

/**
 * Adam on the logarithms of the weights, and on the biases in units of their row's starting error. All rows of one
 * quantity and source also share a factor: it is learned from far fewer scenarios than a single row's.
 */
export function logStepper(
  start: WeightsAndBiases[],
  layout: RowLayout,
  startLoss: number,
  hold: Hold,
): Stepper {
  const epsilon = (RELATIVE_EPSILON * startLoss) / layout.count;
  const tuned = (length: number): { values: Float64Array; adam: Adam } => ({
    values: new Float64Array(length),
    adam: new Adam(length, epsilon),
  });
  const channels = start.map(({ weights }) => ({
    spreads: spreadsOf(weights),
    rowLogs: tuned(layout.count),
    quantityLogs: tuned(ROW_QUANTITIES.length),
    shifts: tuned(layout.count),
  }));

  const pushes = tuned(layout.count);
  const fusedSpreads = spreadsOf(sumOf(start.map(({ weights }) => weights)));

  /** A push is a bias that all channels share. */
  function stepPush(slopes: WeightsAndBiases[], rate: number): Rows {
    const byPush = sumOf(slopes.map(({ biases }) => biases)).map((slope, row) => slope * fusedSpreads[row]);
    pushes.adam.step(pushes.values, byPush, PUSH_RATE * rate);
    return pushes.values.map((push, row) => push * fusedSpreads[row]);
  }

  function stepChannel(
    channel: number,
    now: WeightsAndBiases,
    slope: WeightsAndBiases,
    rate: number,
  ): WeightsAndBiases {
    const { spreads, rowLogs, quantityLogs, shifts } = channels[channel];
    const [byLog, byShift] = [slope.weights, slope.biases];
    for (let row = 0; row < layout.count; row++) {
      byLog[row] *= now.weights[row];
      byShift[row] *= spreads[row];
    }
    const byQuantity = Float64Array.from(ROW_QUANTITIES, (quantity) =>
      rowsOf(layout, quantity, byLog).reduce((sum, part) => sum + part, 0),
    );
    rowLogs.adam.step(rowLogs.values, byLog, rate);
    quantityLogs.adam.step(quantityLogs.values, byQuantity, rate);
    shifts.adam.step(shifts.values, byShift, SHIFT_RATE * rate);

    const [weights, biases] = [start[channel].weights.slice(), start[channel].biases.slice()];
    for (let row = 0, quantity = 0; row < layout.count; row++) {
      while (row >= layout[ROW_QUANTITIES[quantity + 1] ?? 'count']) quantity++;
      const log = rowLogs.values[row] + quantityLogs.values[quantity];
      weights[row] *= Math.exp(clamp(log, -LARGEST_LOG_CHANGE, LARGEST_LOG_CHANGE));
      biases[row] += shifts.values[row] * spreads[row];
    }
    return { weights, biases };
  }

  return {
    weighting: { trusts: start, push: null },
    lossCap: RELATIVE_LOSS_CAP * startLoss,
    step(slopes, rate) {
      // Before `stepChannel`, which rescales the slopes in place.
      const push = hold === 'limits' ? stepPush(slopes, rate) : null;
      const trusts = this.weighting.trusts.map((now, channel) =>
        stepChannel(channel, now, slopes[channel], rate),
      );
      this.weighting = { trusts, push };
    },
  };
}

function spreadsOf(weights: Rows): Rows {
  return weights.map((weight) => (weight > 0 ? 1 / Math.sqrt(weight) : 0));
}
