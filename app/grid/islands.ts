/** Numbers the connected parts of a graph from 0, in the order of their first node. */
export function connectedParts(nodeCount: number, edges: Iterable<readonly [number, number]>): Int32Array {
  const parent = new Int32Array(nodeCount).map((_, node) => node);
  const root = (start: number): number => {
    let node = start;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const [from, to] of edges) {
    const a = root(from);
    const b = root(to);
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  const part = new Int32Array(nodeCount);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) part[node] = root(node) === node ? count++ : part[root(node)];
  return part;
}

/** One branch of a spanning forest. `direction` is 1 if it is walked from its from end, and otherwise -1. */
export interface Link {
  branch: number;
  known: number;
  reached: number;
  direction: number;
}

/** Spans the `chosen` branches, in an order in which each link starts at a root or at a node already reached. */
export function spanningForest({ from, to }: { from: Int32Array; to: Int32Array }, chosen: number[]): Link[] {
  const exits = chosen.flatMap((branch) => [
    { branch, known: from[branch], reached: to[branch], direction: 1 },
    { branch, known: to[branch], reached: from[branch], direction: -1 },
  ]);
  const exitsOf = Map.groupBy(exits, (link) => link.known);
  const forest: Link[] = [];
  const seen = new Set<number>();
  for (const root of exitsOf.keys()) {
    const queue = seen.has(root) ? [] : [root];
    seen.add(root);
    for (const node of queue) {
      for (const link of exitsOf.get(node) ?? []) {
        if (seen.has(link.reached)) continue;
        seen.add(link.reached);
        queue.push(link.reached);
        forest.push(link);
      }
    }
  }
  return forest;
}
