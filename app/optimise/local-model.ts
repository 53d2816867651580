import { couplingLayout, type RowModel } from '../grid/branch-hessian.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';

/**
 * The objective near the current state. A pull is weight x residual. An injection with an infinite weight is held
 * exactly, and its pull is the residual itself.
 */
export interface LocalModel extends RowModel {
  /** The weight on the angle across each branch. */
  angleWeights: Float64Array;
  /** By bus, for a solver that works with 1 / weight: the entry between P and Q in the inverse of W. */
  crossCompliances: Float64Array;
}

export function emptyLocalModel(network: Network): LocalModel {
  const { count } = rowLayout(network);
  return {
    weights: new Float64Array(count),
    pulls: new Float64Array(count),
    couplings: new Float64Array(couplingLayout(network).count),
    crossCompliances: new Float64Array(network.buses.count),
    angleWeights: new Float64Array(network.branches.count),
  };
}
