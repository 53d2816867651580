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

/**
 * An order with the same fill in which each subtree is contiguous and each column comes right after its
 * longest child, so that alike columns are adjacent. order[k] is the column that moves to place k.
 */
export function postorder({ parent, belowCount }: EliminationTree): Int32Array {
  const size = parent.length;
  const subtreeSize = new Int32Array(size).fill(1);
  const longestChild = new Int32Array(size).fill(-1);
  parent.forEach((above, column) => {
    if (above === NO_PARENT) return;
    subtreeSize[above] += subtreeSize[column];
    const rival = longestChild[above];
    if (rival < 0 || belowCount[column] >= belowCount[rival]) longestChild[above] = column;
  });

  // From the roots down, each subtree takes the last free places of its parent's range.
  const place = new Int32Array(size);
  const lastFree = new Int32Array(size + 1).fill(size - 1);
  for (let column = size - 1; column >= 0; column--) {
    const above = parent[column] === NO_PARENT ? size : parent[column];
    if (above < size && longestChild[above] === column) place[column] = place[above] - 1;
    else {
      place[column] = lastFree[above];
      lastFree[above] -= subtreeSize[column];
    }
    lastFree[column] = place[column] - 1 - (longestChild[column] < 0 ? 0 : subtreeSize[longestChild[column]]);
  }
  return invertPermutation(place);
}
