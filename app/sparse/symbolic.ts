import { buildEliminationTree, postorder } from './elimination-tree.ts';
import { orderByMinimumDegree } from './ordering.ts';
import { neighboursOf, type SymmetricPattern } from './pattern.ts';
import { findSupernodes, type Supernodes } from './supernodes.ts';
import { invertPermutation } from './vector.ts';

/** L is stored by columns, each from its diagonal down through the rest of its supernode's front. */
interface Columns extends Supernodes {
  columnStart: Int32Array;
  /** Where in `frontRows` the rows of each column begin. */
  diagonalInFront: Int32Array;
}

/**
 * Where updates go, so that factoring needs no search. Row i and column j of the front that starts at f are the
 * entry targetBase[f + j] + rowPlaces[targetMap[f + j] + i] of L. In its own columns that is targetBase[f + j] + i.
 */
interface UpdateTargets {
  targetBase: Int32Array;
  targetMap: Int32Array;
  rowPlaces: Int32Array;
}

/** All that a factorisation needs to know of a pattern. Columns are numbered in elimination order. */
export interface SymbolicFactor extends Columns, UpdateTargets {
  pattern: SymmetricPattern;
  /** The matrix row eliminated k-th. */
  order: Int32Array;
  /** Where in L each slot of the pattern lies. */
  entryOfSlot: Int32Array;
}

/**
 * Done once per pattern. The default order is approximate minimum degree. A preferred one is rearranged only in
 * ways that change no pivot.
 */
export function analysePattern(pattern: SymmetricPattern, preferredOrder?: Int32Array): SymbolicFactor {
  const neighbours = neighboursOf(pattern);
  const firstOrder = preferredOrder ?? orderByMinimumDegree(neighbours);
  const order = postorder(buildEliminationTree(neighbours, firstOrder)).map((column) => firstOrder[column]);
  const columns = layOutColumns(findSupernodes(neighbours, order, buildEliminationTree(neighbours, order)));
  return {
    pattern,
    order,
    ...columns,
    ...mapUpdates(columns),
    entryOfSlot: mapSlots(pattern, order, columns),
  };
}

function layOutColumns(supernodes: Supernodes): Columns {
  const { firstColumn, frontStart, supernodeOf } = supernodes;
  const diagonalInFront = supernodeOf.map(
    (supernode, column) => frontStart[supernode] + column - firstColumn[supernode],
  );
  const columnStart = new Int32Array(supernodeOf.length + 1);
  supernodeOf.forEach((supernode, column) => {
    columnStart[column + 1] = columnStart[column] + frontStart[supernode + 1] - diagonalInFront[column];
  });
  return { ...supernodes, columnStart, diagonalInFront };
}

function mapUpdates(columns: Columns): UpdateTargets {
  const { firstColumn, frontStart, frontRows, supernodeOf } = columns;
  const targetBase = frontRows.map((column) => baseOf(columns, column));
  const targetMap = new Int32Array(frontRows.length);
  // The identity comes first and serves every front's own columns.
  const rowPlaces = Array.from(supernodeOf.keys());
  for (let supernode = 0; supernode < firstColumn.length - 1; supernode++) {
    const [front, end] = [frontStart[supernode], frontStart[supernode + 1]];
    let [target, map] = [supernode, 0];
    for (let at = front; at < end; at++) {
      if (supernodeOf[frontRows[at]] !== target) {
        target = supernodeOf[frontRows[at]];
        map = rowPlaces.length - (at - front);
        for (let row = at; row < end; row++) rowPlaces.push(placeInFront(columns, target, frontRows[row]));
      }
      targetMap[at] = map;
    }
  }
  return { targetBase, targetMap, rowPlaces: Int32Array.from(rowPlaces) };
}

function mapSlots(pattern: SymmetricPattern, order: Int32Array, columns: Columns): Int32Array {
  const position = invertPermutation(order);
  return pattern.rows.map((row, slot) => {
    const [first, second] = [position[row], position[pattern.columns[slot]]];
    const column = Math.min(first, second);
    return (
      baseOf(columns, column) + placeInFront(columns, columns.supernodeOf[column], Math.max(first, second))
    );
  });
}

/** Where a column would start in L if it held the whole of its front. */
function baseOf({ columnStart, firstColumn, supernodeOf }: Columns, column: number): number {
  return columnStart[column] - (column - firstColumn[supernodeOf[column]]);
}

function placeInFront({ frontStart, frontRows }: Columns, supernode: number, row: number): number {
  let low = frontStart[supernode];
  let high = frontStart[supernode + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (frontRows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low - frontStart[supernode];
}
