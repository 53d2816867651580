import { clamp, quantile } from '../base/vectors.ts';
import { Moments } from './moments.ts';

/** Standardises the inputs that vary in training, and drops the others. */
export interface Scaler {
  kept: Int32Array;
  centres: Float64Array;
  scales: Float64Array;
  /** Inputs are clipped to these, so that a regression cannot run away on a value unlike any it has seen. */
  lows: Float64Array;
  highs: Float64Array;
}

/** A spread below this, in p.u. or radians, is a solver's noise about a constant. */
const CONSTANT_BELOW = 1e-6;
/** Nearly constant inputs are not blown up beyond this share of the median spread. */
const SMALLEST_SPREAD = 0.05;
/** The clipping range is the training range and this share of its width on either side. */
const MARGIN = 0.5;

/** Scaled training inputs have a mean squared length of about 1. Inputs that are ever absent are dropped. */
export function fitScaler(inputs: Iterable<Float64Array>): Scaler {
  const moments = Moments.of(inputs);
  const spreads = moments.variances().map(Math.sqrt);
  const kept = Int32Array.from(spreads.keys()).filter(
    (input) => spreads[input] > CONSTANT_BELOW && moments.counts[input] === moments.added,
  );
  const each = (value: (input: number) => number): Float64Array => Float64Array.from(kept, value);
  const floor =
    SMALLEST_SPREAD *
    quantile(
      each((input) => spreads[input]),
      0.5,
    );
  const margin = (input: number): number => MARGIN * (moments.highs[input] - moments.lows[input]);
  return {
    kept,
    centres: each((input) => moments.means[input]),
    scales: each((input) => 1 / (Math.hypot(spreads[input], floor) * Math.sqrt(kept.length))),
    lows: each((input) => moments.lows[input] - margin(input)),
    highs: each((input) => moments.highs[input] + margin(input)),
  };
}

export function scale({ kept, centres, scales, lows, highs }: Scaler, input: Float64Array): Float64Array {
  const scaled = new Float64Array(kept.length);
  for (let index = 0; index < kept.length; index++) {
    scaled[index] = (clamp(input[kept[index]], lows[index], highs[index]) - centres[index]) * scales[index];
  }
  return scaled;
}
