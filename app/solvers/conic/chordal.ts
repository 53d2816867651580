import { orderByMinimumDegree } from '../../sparse/ordering.ts';
import { invertPermutation } from '../../sparse/vector.ts';

/** The entries of a clique's block of the Newton matrix, which set its memory and its work. */
export const cliqueCost = (size: number): number => size ** 4;

/**
 * The maximal cliques of a chordal extension of a graph. A matrix known only on that extension can be completed
 * to a positive semidefinite one exactly when its block on every clique is so (Grone et al., 1984). A clique
 * is merged with its parent in the clique tree wherever one cone is cheaper than the two.
 */
export function chordalCliques(neighbours: readonly (readonly number[])[]): number[][] {
  const order = orderByMinimumDegree(neighbours);
  const position = invertPermutation(order);
  // Each node forms a clique with its neighbours at the time of its elimination. Its parent is the first of them.
  const later = neighbours.map(
    (adjacent, node) => new Set(adjacent.filter((other) => position[other] > position[node])),
  );
  const children = neighbours.map((): { nodes: number[]; shared: number }[] => []);
  const cliques: number[][] = [];
  for (const node of order) {
    const separator = [...later[node]].sort((a, b) => position[a] - position[b]);
    const nodes = [node, ...separator];
    // A child that shares the whole clique comes first, for then this clique is not maximal.
    for (const child of children[node].sort((a, b) => b.shared - a.shared)) {
      const mergedSize = nodes.length + child.nodes.length - child.shared;
      if (cliqueCost(mergedSize) > cliqueCost(nodes.length) + cliqueCost(child.nodes.length))
        cliques.push(child.nodes);
      else nodes.push(...child.nodes.filter((other) => !nodes.includes(other)));
    }
    if (separator.length === 0) cliques.push(nodes);
    else children[separator[0]].push({ nodes, shared: separator.length });
    for (const other of separator.slice(1)) later[separator[0]].add(other);
  }
  return cliques;
}
