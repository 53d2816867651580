import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import { quantile } from '../base/vectors.ts';
import type { Trust } from '../restore/measurements.ts';
import { difference } from './dense.ts';
import { channelsOf, type Example, trueRowsReader } from './examples.ts';
import { Moments } from './moments.ts';

/** Of the upper quartile of a channel's variances. */
const VARIANCE_FLOOR = 1e-4;
/** p.u. squared; about the precision to which solvers give their answers. */
const SMALLEST_VARIANCE = 1e-18;

/**
 * Weight = 1 / error variance. The floor keeps the weights within a range that double precision can carry, and
 * keeps a row that never erred in training from being held as law.
 */
export function weightsFrom(variances: Rows): Rows {
  const known = variances.filter((variance) => variance >= 0);
  const floor = Math.max(VARIANCE_FLOOR * quantile(known, 0.75), SMALLEST_VARIANCE);
  return variances.map((variance) => (variance >= 0 ? 1 / (variance + floor) : 0));
}

/** Each channel's bias is its mean error. The case's channel counts only where no source gives a row. */
export function closedFormTrusts(network: Network, examples: readonly Example[]): Trust[] {
  const layout = rowLayout(network);
  const trueRows = trueRowsReader(network);
  const errors = Array.from({ length: examples[0].solutions.length + 1 }, () => new Moments(layout.count));
  for (const example of examples) {
    const truth = trueRows(example);
    channelsOf(network, example.solutions, example.loads).forEach((rows, channel) =>
      errors[channel].add(difference(truth, rows)),
    );
  }
  const trusts = errors.map((moments) => ({
    weights: weightsFrom(moments.variances()),
    biases: moments.means,
  }));
  const [sources, filler] = [trusts.slice(0, -1), trusts[trusts.length - 1]];
  // Angles follow from flows, so their absence is no gap.
  filler.weights = filler.weights
    .fill(0, layout.va, layout.p)
    .map((weight, row) => (sources.some(({ weights }) => weights[row] > 0) ? 0 : weight));
  return trusts;
}
