import { buildEliminationTree, postorder } from './elimination-tree.ts';
import { orderByMinimumDegree } from './ordering.ts';
import { neighboursOf, type SymmetricPattern } from './pattern.ts';
import { invertPermutation } from './vector.ts';

/** All that a factorisation needs to know of a pattern. Columns are numbered in elimination order. */
export interface SymbolicFactor {
  pattern: SymmetricPattern;
  /** The matrix row eliminated k-th. */
  order: Int32Array;
  /** Column k of L has its entries below the diagonal at columnStart[k] to columnStart[k + 1], rows ascending. */
  columnStart: Int32Array;
  rows: Int32Array;
  /** Where in L each off-diagonal slot of the pattern lies. */
  entryOfSlot: Int32Array;
}

/** Done once per pattern. The default order is approximate minimum degree. */
export function analysePattern(pattern: SymmetricPattern, preferredOrder?: Int32Array): SymbolicFactor {
  const neighbours = neighboursOf(pattern);
  const firstOrder = preferredOrder ?? orderByMinimumDegree(neighbours);
  const order = postorder(buildEliminationTree(neighbours, firstOrder)).map((column) => firstOrder[column]);
  const { parent, belowCount } = buildEliminationTree(neighbours, order);
  const position = invertPermutation(order);
  const { size } = pattern;
  const columnStart = new Int32Array(size + 1);
  for (let column = 0; column < size; column++)
    columnStart[column + 1] = columnStart[column] + belowCount[column];
  const rows = new Int32Array(columnStart[size]);
  const free = columnStart.slice();
  const lastRow = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    for (const node of neighbours[order[row]]) {
      for (let column = position[node]; column < row && lastRow[column] !== row; column = parent[column]) {
        rows[free[column]++] = row;
        lastRow[column] = row;
      }
    }
  }
  const entryOfSlot = new Int32Array(pattern.slotCount);
  for (let slot = size; slot < pattern.slotCount; slot++) {
    const [first, second] = [position[pattern.rows[slot]], position[pattern.columns[slot]]];
    entryOfSlot[slot] = rows.indexOf(Math.max(first, second), columnStart[Math.min(first, second)]);
  }
  return { pattern, order, columnStart, rows, entryOfSlot };
}
