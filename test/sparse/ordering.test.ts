import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildEliminationTree } from '../../app/sparse/elimination-tree.ts';
import { orderByMinimumDegree } from '../../app/sparse/ordering.ts';

function graph(size, edges) {
  const neighbours = Array.from({ length: size }, () => []);
  for (const [from, to] of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return neighbours;
}

const factorSize = (neighbours, order = orderByMinimumDegree(neighbours)) =>
  buildEliminationTree(neighbours, order).belowCount.reduce((sum, count) => sum + count, 0);
const upTo = (count) => [...Array(count).keys()];

describe('the minimum degree order', () => {
  it('holds each node once, whatever the loops, repeats and loose nodes', async () => {
    const edges = fc.array(fc.tuple(fc.nat(39), fc.nat(39)), { maxLength: 300, size: 'max' });
    await fc.assert(
      fc.property(edges, (list) => {
        expect([...orderByMinimumDegree(graph(40, list)).sort()]).toEqual(upTo(40));
      }),
      { seed: 1 },
    );
    expect(orderByMinimumDegree([])).toHaveLength(0);
  });

  it('adds no fill to a tree', async () => {
    await fc.assert(
      fc.property(fc.array(fc.nat(), { maxLength: 200, size: 'max' }), (picks) => {
        const edges = picks.map((pick, node) => [node + 1, pick % (node + 1)]);
        expect(factorSize(graph(edges.length + 1, edges))).toBe(edges.length);
      }),
      { seed: 1 },
    );
  });

  it('puts a hub last', () => {
    const star = graph(
      500,
      upTo(500).map((leaf) => [7, leaf]),
    );
    expect(orderByMinimumDegree(star).at(-1)).toBe(7);
  });

  it('needs a third of the banded factor on a square mesh', () => {
    const side = 60;
    const edges = upTo(side * side).flatMap((node) => [
      ...(node % side > 0 ? [[node, node - 1]] : []),
      ...(node >= side ? [[node, node - side]] : []),
    ]);
    const mesh = graph(side * side, edges);
    expect(factorSize(mesh)).toBeLessThan(factorSize(mesh, Int32Array.from(mesh.keys())) / 3);
  });
});
