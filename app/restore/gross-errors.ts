import type { Rows } from '../grid/rows.ts';
import type { Measurements } from './measurements.ts';

/** Weight x residual squared: over a thousand standard errors, which only a learned weight can claim. */
const GROSS_SQUARE = 2e6;
/** p.u.; a smaller residual does no harm, whatever its weight. */
const GROSS_RESIDUAL = 0.05;

/**
 * A row that never erred in training has a huge weight. Where the limits put its target out of reach, the fit bends
 * the whole network towards it. Such a row gets the weight that its residual shows it to deserve. Undefined if there is none.
 */
export function withoutGrossErrors({ targets, weights }: Measurements, fit: Rows): Measurements | undefined {
  let eased: Rows | undefined;
  for (let row = 0; row < fit.length; row++) {
    const square = (targets[row] - fit[row]) ** 2;
    if (square > GROSS_RESIDUAL ** 2 && weights[row] * square > GROSS_SQUARE)
      (eased ??= weights.slice())[row] = 1 / square;
  }
  return eased && { targets, weights: eased };
}
