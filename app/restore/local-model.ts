import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';

/** The objective near the current state, as d^T W d / 2 - pulls^T d in the change d of h(x). */
export interface LocalModel {
  /** The diagonal of W. An injection with an infinite weight is held exactly. */
  weights: Rows;
  /** Weight x residual; for a held injection, the residual itself. */
  pulls: Rows;
  /** W's entry between the active and the reactive flow: of every from end, then of every to end. */
  couplings: Float64Array;
  /** The weight on the angle across each branch. */
  angleWeights: Float64Array;
}

export function emptyLocalModel(network: Network): LocalModel {
  const { count } = rowLayout(network);
  return {
    weights: new Float64Array(count),
    pulls: new Float64Array(count),
    couplings: new Float64Array(2 * network.branches.count),
    angleWeights: new Float64Array(network.branches.count),
  };
}
