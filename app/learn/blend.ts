import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';
import { clamp } from '../base/vectors.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import { difference, sumOf } from './dense.ts';
import { type Example, readExample } from './examples.ts';
import { Moments } from './moments.ts';
import { type Blend, blendRows } from './scenario-bias.ts';

/**
 * Averages the sources by their closed-form weights, then keeps of each row only as much as moves with the truth:
 * all of it where the sources track the truth, none where they are noise.
 */
export function fitBlend(
  network: Network,
  examples: readonly Example[],
  trusts: readonly WeightsAndBiases[],
): Blend {
  const { count } = rowLayout(network);
  const average = { slopes: sourceShares(network, examples, trusts), offsets: new Float64Array(count) };
  const [truths, averages, errors] = Array.from({ length: 3 }, () => new Moments(count));
  for (const example of examples) {
    const { channels, trueRows: truth } = readExample(network, example);
    const averaged = blendRows(average, channels);
    truths.add(truth);
    averages.add(averaged);
    errors.add(difference(truth, averaged));
  }
  const [ofTruth, ofAverage, ofError] = [truths, averages, errors].map((moments) => moments.variances());
  const covariances = ofTruth.map((variance, row) => (variance + ofAverage[row] - ofError[row]) / 2);
  const kept = covariances.map((covariance, row) => clamp(covariance / ofAverage[row] || 0, 0, 1));
  return {
    slopes: average.slopes.map((shares) => shares.map((share, row) => share * kept[row])),
    offsets: truths.means.map((mean, row) => mean - kept[row] * averages.means[row]),
  };
}

/** A source has a share only in rows that it gives in every example, masked rows apart. */
function sourceShares(
  network: Network,
  examples: readonly Example[],
  trusts: readonly WeightsAndBiases[],
): Float64Array[] {
  const weights = trusts.slice(0, -1).map((trust) => trust.weights.slice());
  for (const example of examples) {
    const { channels, trueRows } = readExample(network, example);
    weights.forEach((sourceWeights, source) => {
      const readings = channels[source];
      for (let row = 0; row < readings.length; row++)
        if (Number.isNaN(readings[row]) && !Number.isNaN(trueRows[row])) sourceWeights[row] = 0;
    });
  }
  const totals = sumOf(weights);
  return weights.map((source) => source.map((weight, row) => weight / totals[row] || 0));
}
