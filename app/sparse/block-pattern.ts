import { orderByMinimumDegree } from './ordering.ts';

/**
 * The filled lower triangle of a matrix with one small dense block for each node and edge of a graph.
 * Node i's diagonal block is slot i; the blocks below the diagonal follow, column by column.
 * Vectors keep the graph's own node order.
 */
export interface BlockPattern {
  nodeCount: number;
  slotCount: number;
  /** The node eliminated at each step, and each node's step. */
  order: Int32Array;
  step: Int32Array;
  /** The first slot below the diagonal for each step, and one past the last. */
  columnStart: Int32Array;
  /** The node of each slot's row. Within a column, rows are in order of elimination. */
  rowNode: Int32Array;
  /** For each column and each pair of its slots (earlier, then that or a later one): the slot they update. */
  updateSlot: Int32Array;
  /** The slot of each edge. Its row is the end that is eliminated later. */
  edgeSlot: Int32Array;
}

export function analyseBlocks(nodeCount: number, from: Int32Array, to: Int32Array): BlockPattern {
  const neighbours = Array.from({ length: nodeCount }, (): number[] => []);
  for (let edge = 0; edge < from.length; edge++) {
    neighbours[from[edge]].push(to[edge]);
    neighbours[to[edge]].push(from[edge]);
  }
  const order = orderByMinimumDegree(neighbours);
  const step = new Int32Array(nodeCount);
  order.forEach((node, position) => (step[node] = position));

  const columnStart = new Int32Array(nodeCount + 1);
  forEachFill(order, step, neighbours, (column) => columnStart[column + 1]++);
  let updates = 0;
  columnStart[0] = nodeCount;
  for (let column = 0; column < nodeCount; column++) {
    const length = columnStart[column + 1];
    updates += (length * (length + 1)) / 2;
    columnStart[column + 1] = columnStart[column] + length;
  }
  const rowNode = new Int32Array(columnStart[nodeCount]);
  const next = columnStart.slice();
  forEachFill(order, step, neighbours, (column, node) => (rowNode[next[column]++] = node));

  const updateSlot = updatedSlots(updates, step, columnStart, rowNode);
  const edgeSlot = from.map((node, edge) => {
    const isFirst = step[node] < step[to[edge]];
    return rowNode.indexOf(isFirst ? to[edge] : node, columnStart[step[isFirst ? node : to[edge]]]);
  });
  return { nodeCount, slotCount: rowNode.length, order, step, columnStart, rowNode, updateSlot, edgeSlot };
}

/** Visits the factor's blocks row by row. A row reaches from each earlier neighbour up the elimination tree. */
function forEachFill(
  order: Int32Array,
  step: Int32Array,
  neighbours: number[][],
  visit: (column: number, rowNode: number) => void,
): void {
  const parent = new Int32Array(order.length).fill(-1);
  const lastRow = new Int32Array(order.length).fill(-1);
  for (let row = 0; row < order.length; row++) {
    for (const neighbour of neighbours[order[row]]) {
      for (let column = step[neighbour]; column < row && lastRow[column] !== row; column = parent[column]) {
        lastRow[column] = row;
        if (parent[column] < 0) parent[column] = row;
        visit(column, order[row]);
      }
    }
  }
}

function updatedSlots(
  count: number,
  step: Int32Array,
  columnStart: Int32Array,
  rowNode: Int32Array,
): Int32Array {
  const slots = new Int32Array(count);
  let update = 0;
  for (let column = 0; column < step.length; column++) {
    const end = columnStart[column + 1];
    for (let first = columnStart[column]; first < end; first++) {
      slots[update++] = rowNode[first];
      let slot = columnStart[step[rowNode[first]]];
      for (let later = first + 1; later < end; later++) {
        while (rowNode[slot] !== rowNode[later]) slot++;
        slots[update++] = slot;
      }
    }
  }
  return slots;
}
