// Approximate minimum degree, after Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17(4), 1996.
import { sum } from '../base/vectors.ts';
import { DegreeQueue } from './degree-queue.ts';

const SMALL_CLIQUE = 32;

/**
 * A fill-reducing elimination order: order[k] is the node eliminated k-th. Each edge must be listed at both of
 * its ends; repeats and loops are ignored.
 */
export function orderByMinimumDegree(neighbours: readonly (readonly number[])[]): Int32Array {
  return new QuotientGraph(neighbours).eliminateAll();
}

/**
 * The graph during elimination. An eliminated node becomes an element, which stands for the clique of its
 * neighbours, so that no fill edge is ever stored. Nodes with the same neighbours merge into one weighted node.
 */
class QuotientGraph {
  /** Of a node, the neighbours that no element covers. Of an element, its clique. */
  private readonly nodes: number[][];
  private readonly elements: number[][];
  /** The original nodes that a node stands for, and their number: 0 once it is merged or eliminated. */
  private readonly members: number[][];
  private readonly weight: Int32Array;
  /** Of a node, a bound on the weight of its neighbours. Of an element, the weight of its clique; 0 once absorbed. */
  private readonly degree: Int32Array;
  /** Of an element, the weight of its clique outside the newest clique. */
  private readonly outside: Int32Array;
  private readonly mark: Float64Array;
  private stamp = 0;
  private readonly queue: DegreeQueue;
  private readonly order: number[] = [];
  /** Nodes joined to nearly everything. They go last in any case, and would make each step slow. */
  private readonly hubs: number[] = [];
  private remaining: number;

  constructor(neighbours: readonly (readonly number[])[]) {
    const count = neighbours.length;
    this.mark = new Float64Array(count);
    this.weight = new Int32Array(count).fill(1);
    this.degree = new Int32Array(count);
    this.outside = new Int32Array(count);
    this.queue = new DegreeQueue(count);
    this.elements = neighbours.map(() => []);
    this.members = neighbours.map((_, node) => [node]);
    this.nodes = neighbours.map((adjacent, node) => {
      this.mark[node] = ++this.stamp;
      return adjacent.filter((other) => this.visit(other));
    });
    this.nodes.forEach((adjacent, node) => {
      if (adjacent.length <= 10 * Math.sqrt(count)) return;
      this.hubs.push(node);
      this.weight[node] = 0;
    });
    this.remaining = count - this.hubs.length;
    for (let node = count - 1; node >= 0; node--) {
      if (this.weight[node] === 0) continue;
      this.degree[node] = this.weightOf(this.nodes[node]);
      this.queue.insert(node, this.degree[node]);
    }
  }

  eliminateAll(): Int32Array {
    while (this.remaining > 0) this.eliminate(this.queue.takeLowest());
    return Int32Array.from(this.order.concat(this.hubs));
  }

  private eliminate(pivot: number): void {
    this.emit(pivot);
    const clique = this.gatherClique(pivot);
    this.measureElementsOutside(clique);
    const hashes: number[] = [];
    const kept: number[] = [];
    for (const node of clique) {
      this.queue.remove(node);
      const outsideWeight = this.pruneElements(node) + this.pruneNodes(node);
      if (outsideWeight === 0) {
        // All its neighbours are in the clique, so that eliminating it now adds no fill.
        this.emit(node);
        continue;
      }
      this.degree[node] = Math.min(this.degree[node], outsideWeight);
      this.elements[node].push(pivot);
      hashes.push(sum(this.elements[node]) + sum(this.nodes[node]));
      kept.push(node);
    }
    // Most cliques are small, and have no twins.
    if (kept.length > SMALL_CLIQUE || hashes.some((hash, at) => hashes.includes(hash, at + 1)))
      for (const alike of Map.groupBy(kept, (_, at) => hashes[at]).values()) this.mergeTwins(alike);
    this.becomeElement(pivot, clique);
  }

  private emit(node: number): void {
    for (const member of this.members[node]) this.order.push(member);
    this.remaining -= this.weight[node];
    this.weight[node] = 0;
  }

  /** The pivot's neighbours, left marked with the current stamp. Its elements are absorbed. */
  private gatherClique(pivot: number): number[] {
    const clique: number[] = [];
    this.stamp++;
    for (const source of [pivot, ...this.elements[pivot]]) {
      for (const node of this.nodes[source]) if (this.weight[node] > 0 && this.visit(node)) clique.push(node);
      this.degree[source] = 0;
      this.nodes[source] = [];
    }
    return clique;
  }

  private measureElementsOutside(clique: number[]): void {
    for (const node of clique) {
      for (const element of this.elements[node]) {
        if (this.visit(element)) this.outside[element] = this.degree[element];
        this.outside[element] -= this.weight[node];
      }
    }
  }

  /** Drops the elements that the newest clique covers, and returns what the others add to the degree. */
  private pruneElements(node: number): number {
    const elements = this.elements[node];
    let kept = 0;
    let total = 0;
    for (const element of elements) {
      if (this.outside[element] <= 0) continue;
      total += this.outside[element];
      elements[kept++] = element;
    }
    shorten(elements, kept);
    return total;
  }

  /** Drops the neighbours that the newest clique covers, and returns the weight of the others. */
  private pruneNodes(node: number): number {
    const adjacent = this.nodes[node];
    let kept = 0;
    for (const other of adjacent) {
      if (this.weight[other] > 0 && this.mark[other] !== this.stamp) adjacent[kept++] = other;
    }
    shorten(adjacent, kept);
    return this.weightOf(adjacent);
  }

  private mergeTwins(candidates: number[]): void {
    for (let first = 0; first < candidates.length - 1; first++) {
      const node = candidates[first];
      if (this.weight[node] === 0) continue;
      this.stamp++;
      for (const other of this.nodes[node]) this.visit(other);
      for (const element of this.elements[node]) this.visit(element);
      for (const twin of candidates.slice(first + 1)) {
        if (this.weight[twin] === 0 || !this.hasMarkedNeighbours(twin, node)) continue;
        this.weight[node] += this.weight[twin];
        this.weight[twin] = 0;
        for (const member of this.members[twin]) this.members[node].push(member);
      }
    }
  }

  /** Whether a node's neighbours are exactly those of `marked`, which carry the current stamp. */
  private hasMarkedNeighbours(node: number, marked: number): boolean {
    return [this.nodes, this.elements].every(
      (lists) =>
        lists[node].length === lists[marked].length &&
        lists[node].every((other) => this.mark[other] === this.stamp),
    );
  }

  private becomeElement(pivot: number, clique: number[]): void {
    const survivors = clique.filter((node) => this.weight[node] > 0);
    const cliqueWeight = this.weightOf(survivors);
    this.nodes[pivot] = survivors;
    this.degree[pivot] = cliqueWeight;
    for (const node of survivors) {
      this.degree[node] = Math.min(this.degree[node] + cliqueWeight, this.remaining) - this.weight[node];
      this.queue.insert(node, this.degree[node]);
    }
  }

  /** Marks a node or element, and tells whether this is its first visit under the current stamp. */
  private visit(node: number): boolean {
    const isFirst = this.mark[node] !== this.stamp;
    this.mark[node] = this.stamp;
    return isFirst;
  }

  private weightOf(nodes: number[]): number {
    let total = 0;
    for (const node of nodes) total += this.weight[node];
    return total;
  }
}

/** Setting the length would call into the engine, at several times the cost. */
function shorten(list: number[], length: number): void {
  while (list.length > length) list.pop();
}
