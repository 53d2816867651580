const NONE = -1;

/** Nodes in doubly linked lists by degree, so that each operation takes constant time on average. */
export class DegreeQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly listOf: Int32Array;
  private lowest = 0;

  /** Nodes and degrees are both below `nodeCount`. */
  constructor(nodeCount: number) {
    this.head = new Int32Array(nodeCount).fill(NONE);
    this.next = new Int32Array(nodeCount);
    this.previous = new Int32Array(nodeCount);
    this.listOf = new Int32Array(nodeCount);
  }

  insert(node: number, degree: number): void {
    const first = this.head[degree];
    this.next[node] = first;
    this.previous[node] = NONE;
    if (first !== NONE) this.previous[first] = node;
    this.head[degree] = node;
    this.listOf[node] = degree;
    this.lowest = Math.min(this.lowest, degree);
  }

  remove(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.head[this.listOf[node]] = after;
    else this.next[before] = after;
  }

  /** Removes and returns a node of least degree. The queue must not be empty. */
  takeLowest(): number {
    while (this.head[this.lowest] === NONE) this.lowest++;
    const node = this.head[this.lowest];
    this.remove(node);
    return node;
  }
}
