import { analyseBlocks, type BlockPattern } from '../sparse/block-pattern.ts';
import type { Network } from './network.ts';

const patterns = new WeakMap<Network, BlockPattern>();

/** The symbolic analysis of the bus graph, done once for each network. */
export function busPattern(network: Network): BlockPattern {
  const { buses, branches } = network;
  const pattern = patterns.get(network) ?? analyseBlocks(buses.count, branches.from, branches.to);
  patterns.set(network, pattern);
  return pattern;
}
