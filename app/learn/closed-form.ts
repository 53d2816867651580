import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import { quantile } from '../base/vectors.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import { difference } from './dense.ts';
import { type Example, readExample } from './examples.ts';
import { Moments } from './moments.ts';
import { FEWEST_EXAMPLES } from './settings.ts';

/** Of the upper quartile of a channel's variances. */
const VARIANCE_FLOOR = 1e-4;
/** p.u. squared; about the precision to which solvers give their answers. */
const SMALLEST_VARIANCE = 1e-18;

/**
 * Weight = 1 / error variance. The floor keeps the weights within a range that double precision can carry, and
 * keeps a row that never erred in training from being held as law. A row that was seldom seen, as of a unit that
 * seldom runs, has not shown how far it can err.
 */
export function weightsFrom(variances: Rows, counts: Rows): Rows {
  const large = quantile(
    variances.filter((variance) => variance >= 0),
    0.75,
  );
  const floor = Math.max(VARIANCE_FLOOR * large, SMALLEST_VARIANCE);
  return variances.map((variance, row) =>
    variance >= 0 ? 1 / (variance + floor + (counts[row] < FEWEST_EXAMPLES ? large : 0)) : 0,
  );
}

/** Each channel's bias is its mean error. The case's channel counts only where no source gives a row. */
export function closedFormParameters(network: Network, examples: readonly Example[]): WeightsAndBiases[] {
  const layout = rowLayout(network);
  const errors = Array.from({ length: examples[0].solutions.length + 1 }, () => new Moments(layout.count));
  for (const example of examples) {
    const { channels, trueRows } = readExample(network, example);
    channels.forEach((rows, channel) => errors[channel].add(difference(trueRows, rows)));
  }
  const trusts = errors.map((moments) => ({
    weights: weightsFrom(moments.variances(), moments.counts),
    biases: moments.means,
  }));
  const [sources, filler] = [trusts.slice(0, -1), trusts[trusts.length - 1]];
  // Angles follow from flows, so their absence is no gap.
  filler.weights = filler.weights
    .fill(0, layout.va, layout.p)
    .map((weight, row) => (sources.some(({ weights }) => weights[row] > 0) ? 0 : weight));
  return trusts;
}
