import { invertPermutation } from './vector.ts';

export const NO_PARENT = -1;

/** The structure of a triangular factor. Columns are numbered in elimination order. */
export interface EliminationTree {
  /** The first row below the diagonal of each column, or NO_PARENT. */
  parent: Int32Array;
  /** The number of entries below the diagonal of each column. */
  belowCount: Int32Array;
}

/** Row k of the factor is the union of the tree paths from the entries of row k of the matrix up to k. */
export function buildEliminationTree(
  neighbours: readonly (readonly number[])[],
  order: Int32Array,
): EliminationTree {
  const position = invertPermutation(order);
  const parent = new Int32Array(order.length).fill(NO_PARENT);
  const belowCount = new Int32Array(order.length);
  const lastRow = new Int32Array(order.length).fill(-1);
  for (let row = 0; row < order.length; row++) {
    for (const node of neighbours[order[row]]) {
      for (let column = position[node]; column < row && lastRow[column] !== row; column = parent[column]) {
        if (parent[column] === NO_PARENT) parent[column] = row;
        belowCount[column]++;
        lastRow[column] = row;
      }
    }
  }
  return { parent, belowCount };
}

/** An order with the same fill in which each subtree is contiguous, so that alike columns are adjacent. */
export function postorder({ parent }: EliminationTree): Int32Array {
  const size = parent.length;
  const subtreeSize = new Int32Array(size).fill(1);
  for (let column = 0; column < size; column++) {
    if (parent[column] !== NO_PARENT) subtreeSize[parent[column]] += subtreeSize[column];
  }
  // Each subtree takes the last free places of its parent's range.
  const freeEnd = new Int32Array(size);
  let rootsEnd = size;
  const order = new Int32Array(size);
  for (let column = size - 1; column >= 0; column--) {
    const above = parent[column];
    const end = above === NO_PARENT ? rootsEnd : freeEnd[above];
    if (above === NO_PARENT) rootsEnd -= subtreeSize[column];
    else freeEnd[above] -= subtreeSize[column];
    order[end - 1] = column;
    freeEnd[column] = end - 1;
  }
  return order;
}
