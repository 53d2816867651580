import { analyseBlocks, type BlockPattern } from '../sparse/block-pattern.ts';
import type { Network } from './network.ts';

const patterns = new WeakMap<Int32Array, BlockPattern>();

/** The symbolic analysis of the bus graph. It is done once for a structure, whose conditions all share `from`. */
export function busPattern({ buses, branches }: Network): BlockPattern {
  const pattern = patterns.get(branches.from) ?? analyseBlocks(buses.count, branches.from, branches.to);
  patterns.set(branches.from, pattern);
  return pattern;
}
