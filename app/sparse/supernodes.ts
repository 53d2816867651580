import { type EliminationTree, NO_PARENT } from './elimination-tree.ts';
import { invertPermutation } from './vector.ts';

/** A supernode may store this share of zeros, since a wide one is factored much faster than several narrow ones. */
const ZERO_SHARE = 0.1;

/**
 * Runs of adjacent columns of L that are stored with the same rows. A supernode's front lists those rows in
 * ascending order, beginning with its own columns. Both `firstColumn` and `frontStart` end with a total.
 */
export interface Supernodes {
  firstColumn: Int32Array;
  frontStart: Int32Array;
  frontRows: Int32Array;
  supernodeOf: Int32Array;
}

/** `tree` is that of `order`, which should be a postorder. */
export function findSupernodes(
  neighbours: readonly (readonly number[])[],
  order: Int32Array,
  tree: EliminationTree,
): Supernodes {
  const firstColumn = groupColumns(tree);
  const count = firstColumn.length - 1;
  const supernodeOf = new Int32Array(order.length);
  const frontStart = new Int32Array(count + 1);
  const parent = new Int32Array(count);
  for (let supernode = 0; supernode < count; supernode++) {
    const [first, end] = [firstColumn[supernode], firstColumn[supernode + 1]];
    supernodeOf.fill(supernode, first, end);
    frontStart[supernode + 1] = frontStart[supernode] + end - first + tree.belowCount[end - 1];
    parent[supernode] = tree.parent[end - 1];
  }

  // A row joins every front on the way up from its entries to its own supernode.
  const position = invertPermutation(order);
  const frontRows = new Int32Array(frontStart[count]);
  const filled = frontStart.slice();
  const lastRow = new Int32Array(count).fill(-1);
  const join = (row: number, start: number): void => {
    for (let column = start; column !== NO_PARENT && column <= row;) {
      const supernode = supernodeOf[column];
      if (lastRow[supernode] === row) return;
      lastRow[supernode] = frontRows[filled[supernode]++] = row;
      column = parent[supernode];
    }
  };
  for (let row = 0; row < order.length; row++) {
    join(row, row);
    for (const node of neighbours[order[row]]) join(row, position[node]);
  }
  return { firstColumn, frontStart, frontRows, supernodeOf };
}

function groupColumns({ parent, belowCount }: EliminationTree): Int32Array {
  const firstColumn: number[] = [];
  let [width, zeros] = [0, 0];
  for (let column = 0; column < parent.length; column++) {
    if (column > 0 && parent[column - 1] === column) {
      zeros += width * (belowCount[column] + 1 - belowCount[column - 1]);
      width++;
      if (zeros <= ZERO_SHARE * width * (belowCount[column] + (width + 1) / 2)) continue;
    }
    firstColumn.push(column);
    [width, zeros] = [1, 0];
  }
  return Int32Array.from([...firstColumn, parent.length]);
}
