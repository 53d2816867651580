import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { BlockLdl } from '../../app/sparse/block-ldl.ts';
import { BlockLu } from '../../app/sparse/block-lu.ts';
import { analyseBlocks } from '../../app/sparse/block-pattern.ts';
import { forSeeds, largestGap, normals, randomEdges } from '../support/random-grids.ts';

const NODES = 14;
const denseSolution = (dense, vector) => solve(dense, Matrix.columnVector([...vector])).getColumn(0);

/** Adds the same random block to the dense matrix and to the sparse values at `start`. */
function addBlock({ random, dense, values, size }, rowNode, columnNode, start) {
  normals(random, size * size).forEach((value, entry) => {
    const [row, column] = [size * rowNode + Math.floor(entry / size), size * columnNode + (entry % size)];
    dense.set(row, column, dense.get(row, column) + value);
    values[start + entry] += value;
  });
}

describe('block factors', () => {
  it('LDL^T solves a quasi-definite system as a dense solver does, and finds its inertia', async () => {
    await forSeeds((random) => {
      const { from, to } = randomEdges(random, NODES);
      const pattern = analyseBlocks(NODES, from, to);
      const factor = new BlockLdl(pattern);
      const target = { random, dense: Matrix.zeros(4 * NODES, 4 * NODES), values: factor.values, size: 4 };
      from.forEach((start, edge) => {
        const [later, earlier] = [start, to[edge]].sort((a, b) => pattern.step[b] - pattern.step[a]);
        addBlock(target, later, earlier, 16 * pattern.edgeSlot[edge]);
      });
      const dense = Matrix.add(target.dense, target.dense.transpose());
      for (let row = 0; row < 4 * NODES; row++) {
        for (let column = row - (row % 4); column <= row; column++) {
          const value = column < row ? random.normal() : row % 4 < 2 ? 30 : -30;
          dense.set(row, column, value).set(column, row, value);
          factor.values[4 * row + (column % 4)] = value;
        }
      }
      const vector = normals(random, 4 * NODES);
      const expected = denseSolution(dense, vector);
      expect(factor.factor()).toBe(2 * NODES);
      factor.solve(vector);
      expect(largestGap(vector, expected)).toBeLessThan(1e-12);
    });
  });

  it('LU solves an unsymmetric system as a dense solver does', async () => {
    await forSeeds((random) => {
      const { from, to } = randomEdges(random, NODES);
      const factor = new BlockLu(analyseBlocks(NODES, from, to));
      const target = { random, dense: Matrix.eye(2 * NODES, 2 * NODES, 20), values: factor.values, size: 2 };
      for (let node = 0; node < NODES; node++) {
        factor.values.set([20, 0, 0, 20], 4 * node);
        addBlock(target, node, node, 4 * node);
      }
      from.forEach((start, edge) => {
        addBlock(target, start, to[edge], factor.edgeBlock(edge, start, to[edge]));
        addBlock(target, to[edge], start, factor.edgeBlock(edge, to[edge], start));
      });
      const vector = normals(random, 2 * NODES);
      const expected = denseSolution(target.dense, vector);
      factor.factor();
      factor.solve(vector);
      expect(largestGap(vector, expected)).toBeLessThan(1e-12);
    });
  });
});
