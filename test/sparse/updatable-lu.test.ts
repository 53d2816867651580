import { describe, expect, it } from 'vitest';
import { BlockLu } from '../../app/sparse/block-lu.ts';
import { analyseBlocks } from '../../app/sparse/block-pattern.ts';
import { Arena } from '../../app/sparse/simd.ts';
import { UpdatableLu } from '../../app/sparse/updatable-lu.ts';
import { dot } from '../../app/sparse/vector.ts';
import { forSeeds, largestGap, normals, randomEdges } from '../support/random-grids.ts';

const NODES = 25;

function randomFactor(random) {
  const { from, to } = randomEdges(random, NODES);
  const pattern = analyseBlocks(NODES, from, to);
  const arena = new Arena(2 ** 16);
  const lu = new UpdatableLu(pattern, arena, arena.doubles(2 * NODES));
  const exits = [...from.keys()].flatMap((edge) => [
    { row: from[edge], column: to[edge], at: lu.edgeBlock(edge, from[edge], to[edge]) },
    { row: to[edge], column: from[edge], at: lu.edgeBlock(edge, to[edge], from[edge]) },
  ]);
  const blocks = [
    ...exits,
    ...Array.from({ length: NODES }, (_, row) => ({ row, column: row, at: 4 * row })),
  ];
  for (const { at } of blocks) lu.values.set(normals(random, 4), at);
  for (let node = 0; node < NODES; node++) for (const at of [4 * node, 4 * node + 3]) lu.values[at] += 40;
  const matrix = lu.values.slice();
  lu.factor();
  lu.save();
  return { pattern, lu, matrix, blocks };
}

function solved(lu, vector, method = 'solve') {
  const solution = vector.slice();
  lu[method](solution);
  return solution;
}

describe('an updatable factor', () => {
  it('follows changed rows as a new factor would, and goes back bit for bit', () =>
    forSeeds((random) => {
      const { pattern, lu, matrix, blocks } = randomFactor(random);
      const vector = normals(random, 2 * NODES);
      const before = solved(lu, vector);
      for (const node of random.shuffled([...Array(NODES).keys()]).slice(0, 4)) {
        for (const { column, at } of blocks.filter(({ row }) => row === node)) {
          const fresh = normals(random, 4, 3).map((change, cell) => matrix[at + cell] + change);
          lu.changeBlock(column, matrix, at, fresh, 0);
          matrix.set(fresh, at);
        }
        lu.changeRow(node);
      }
      const anew = new BlockLu(pattern, matrix);
      anew.factor();
      expect(largestGap(solved(lu, vector), before)).toBeGreaterThan(1e-5);
      expect(largestGap(solved(lu, vector), solved(anew, vector))).toBeLessThan(1e-13);
      lu.restore();
      expect(solved(lu, vector)).toEqual(before);
    }));

  it('solves with the transpose', () =>
    forSeeds((random) => {
      const { lu } = randomFactor(random);
      const [left, right] = [normals(random, 2 * NODES), normals(random, 2 * NODES)];
      expect(dot(solved(lu, left, 'solveTransposed'), right)).toBeCloseTo(dot(left, solved(lu, right)), 12);
    }));
});
