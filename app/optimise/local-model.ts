import { couplingLayout, type RowModel } from '../grid/branch-hessian.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';

/**
 * The objective near the current state. A weighted residual is the paper's Sigma (z + b - h). An injection
 * with an infinite weight is held exactly, and has its plain residual there. A variance is the inverse of a weight.
 */
export interface LocalModel extends RowModel {
  /** The weight on the angle across each branch. */
  angleWeights: Float64Array;
  /** By bus, for a solver that works with 1 / weight: the entry between P and Q in the inverse of W. */
  covariances: Float64Array;
}

export function emptyLocalModel(network: Network): LocalModel {
  const { count } = rowLayout(network);
  return {
    weights: new Float64Array(count),
    weightedResiduals: new Float64Array(count),
    couplings: new Float64Array(couplingLayout(network).count),
    covariances: new Float64Array(network.buses.count),
    angleWeights: new Float64Array(network.branches.count),
  };
}
