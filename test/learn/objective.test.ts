import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { Objective } from '../../app/learn/objective.ts';
import { channelsOf } from '../../app/learn/weighting.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

const network = buildNetwork(loadBundledCase('pjm5'));
const loads = nominalLoads(network);
const channels = channelsOf(network, [], loads);
const trusts = channels.map((rows) => ({ weights: rows.map(() => 1), biases: rows.map(() => 0) }));

/** The validation loss of fits that end with these losses. Null is a fit that fails. */
function lossOf(losses, leastFailureLoss?) {
  const team = { map: async () => [losses.map((loss) => (loss === null ? null : { loss }))] };
  const samples = losses.map(() => ({ evidence: () => ({ network, loads, channels }) }));
  return new Objective(team, 'none').loss(samples, { trusts, push: null }, leastFailureLoss);
}

describe('the validation loss', () => {
  it('counts a failure as twice the worst fit', async () => {
    expect(await lossOf([1, 3, null, 2])).toBe(3);
    expect(await lossOf([null, null])).toBe(Infinity);
  });

  it('prefers weights that always converge to those that fit a few well and fail on the rest', async () => {
    const startLoss = 100;
    expect(await lossOf([5, 5, 5, 5], startLoss)).toBe(5);
    expect(await lossOf([1, null, null, null], startLoss)).toBe(75.25);
  });
});
