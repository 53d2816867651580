import { mean } from '../../../app/base/vectors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { stateLoss } from '../../../app/grid/rows.ts';
import { difference, pick, times } from '../../../app/learn/dense.ts';
import { examplesOf } from '../../../app/learn/examples.ts';
import { Moments } from '../../../app/learn/moments.ts';
import { chooseRidge, coefficientsFor, crossProducts } from '../../../app/learn/ridge.ts';
import { channelsOf } from '../../../app/learn/weighting.ts';

/**
 * The test loss of a ridge regression from all of a source's rows to the true state. To first order, fixed weights and
 * biases are one such affine map, so they can hardly do better than this one, which is free to be any.
 */
export function affineLoss(dataset, source) {
  const network = buildNetwork(dataset.case);
  const [train, test] = [dataset.train, dataset.test].map((split) => examplesOf(network, split, [source]));
  const rowsOf = ({ solutions, loads }) => channelsOf(network, solutions, loads)[0];
  const given = [...rowsOf(train[0]).entries()].flatMap(([row, value]) => (Number.isNaN(value) ? [] : row));
  const meanRows = Moments.of(train.map((example) => pick(rowsOf(example), given))).means;
  const meanState = Moments.of(train.map(({ trueState }) => trueState)).means;
  const featuresOf = (example) => difference(pick(rowsOf(example), given), meanRows);
  const targetOf = ({ trueState }) => difference(trueState, meanState);

  const [features, targets] = [train.map(featuresOf), train.map(targetOf)];
  const map = coefficientsFor(chooseRidge(features, targets).lower, crossProducts(targets, features));
  return mean(test.map((example) => stateLoss(times(map, featuresOf(example)), targetOf(example))));
}
