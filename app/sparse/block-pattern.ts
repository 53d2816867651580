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
  const neighbours = Array.from({ length: nodeCount }, () => new Set<number>());
  from.forEach((node, edge) => {
    neighbours[node].add(to[edge]);
    neighbours[to[edge]].add(node);
  });
  const order = orderByMinimumDegree(neighbours.map((nodes) => [...nodes]));
  const step = new Int32Array(nodeCount);
  order.forEach((node, position) => (step[node] = position));
  const columns = filledColumns(order, step, neighbours);

  const columnStart = new Int32Array(nodeCount + 1).fill(nodeCount);
  columns.forEach((rows, position) => (columnStart[position + 1] = columnStart[position] + rows.length));
  const rowNode = new Int32Array(columnStart[nodeCount]);
  columns.forEach((rows, position) => rowNode.set(rows, columnStart[position]));

  const updateSlot = new Int32Array(
    columns.reduce((sum, { length }) => sum + (length * (length + 1)) / 2, 0),
  );
  let update = 0;
  for (const rows of columns) {
    rows.forEach((column, first) => {
      updateSlot[update++] = column;
      let slot = columnStart[step[column]];
      for (let later = first + 1; later < rows.length; later++) {
        while (rowNode[slot] !== rows[later]) slot++;
        updateSlot[update++] = slot;
      }
    });
  }
  const edgeSlot = from.map((node, edge) => {
    const [column, row] = step[node] < step[to[edge]] ? [node, to[edge]] : [to[edge], node];
    return rowNode.indexOf(row, columnStart[step[column]]);
  });
  return { nodeCount, slotCount: rowNode.length, order, step, columnStart, rowNode, updateSlot, edgeSlot };
}

/** Eliminating a node hands its remaining neighbours to the first of them. Consumes `neighbours`. */
function filledColumns(order: Int32Array, step: Int32Array, neighbours: Set<number>[]): number[][] {
  return Array.from(order, (node) => {
    const rows = [...neighbours[node]]
      .filter((row) => step[row] > step[node])
      .sort((a, b) => step[a] - step[b]);
    for (const row of rows.slice(1)) neighbours[rows[0]].add(row);
    return rows;
  });
}
