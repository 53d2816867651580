/** Numbers the connected parts of a graph from 0, in the order of their first node. */
export function connectedParts(nodeCount: number, edges: Iterable<readonly [number, number]>): Int32Array {
  const parent = Int32Array.from({ length: nodeCount }, (_, node) => node);
  const root = (start: number): number => {
    let node = start;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const [from, to] of edges) {
    const [a, b] = [root(from), root(to)];
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  const part = new Int32Array(nodeCount);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) part[node] = root(node) === node ? count++ : part[root(node)];
  return part;
}
