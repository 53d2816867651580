import { BlockLu } from './block-lu.ts';
import type { BlockPattern } from './block-pattern.ts';
import { addProduct, invert, multiply } from './blocks.ts';
import * as simd from './simd.ts';

const { entry, load, set, store, sums } = simd;

/** Each task is the byte offsets of a block, of the pair that it multiplies, and of the pair that loses the product. */
const subtractImages = simd.kernel(({ arrays: [tasks, blocks, vector], pairs: [top, bottom] }) => ({
  strides: [12],
  turn: [
    set(top, simd.multiply(load(entry(blocks, tasks)), load(entry(vector, tasks, 4)))),
    set(bottom, simd.multiply(load(entry(blocks, tasks), 16), load(entry(vector, tasks, 4)))),
    store(entry(vector, tasks, 8), simd.subtract(load(entry(vector, tasks, 8)), sums(top, bottom))),
  ],
}));

const multiplyEach = simd.kernel(({ arrays: [vector, blocks], pairs: [top, bottom] }) => ({
  strides: [16, 32],
  turn: [
    set(top, simd.multiply(load(blocks), load(vector))),
    set(bottom, simd.multiply(load(blocks, 16), load(vector))),
    store(vector, sums(top, bottom)),
  ],
}));

/** Where the 2x2 blocks of one elimination step lie in the scratch array. */
const [MIDDLE, LEFT, RIGHT, PIVOT, ON_LOWER, ON_UPPER] = [0, 4, 8, 12, 16, 20];

/**
 * A block factor L D U that follows a change of one block row without being made anew, and can go back to a saved
 * state. A change alters only the columns on its way to the root of the elimination tree, so it costs far less than a
 * solve. The recurrence is Bennett's for a low-rank change, with 2x2 blocks in place of numbers.
 */
export class UpdatableLu extends BlockLu {
  /** The node of each slot's column. */
  private readonly columnNode: Int32Array;
  private readonly vector: Float64Array;
  /** Each runs through all its blocks in one loop, since most columns are very short. */
  private readonly sweeps: (() => void)[];
  private readonly saved: Float64Array;
  /** The change is column x MIDDLE x row, with a block of each for each node. They are zero between changes. */
  private readonly row: Float64Array;
  private readonly column: Float64Array;
  private readonly scratch = new Float64Array(24);
  /** Steps in an order in which children come before their parents, from `pathStart` on. */
  private readonly path: Int32Array;
  private pathStart: number;
  private readonly isOnPath: Uint8Array;
  private readonly isAltered: Uint8Array;
  private readonly altered: number[] = [];
  private isRefactored = false;

  /** `vector`, in the same arena, is the one that is solved for fastest, and overwritten by any solve. */
  constructor(pattern: BlockPattern, arena: simd.Arena, vector: Float64Array) {
    super(pattern, arena.doubles(8 * pattern.slotCount));
    const { nodeCount, slotCount, order, columnStart } = pattern;
    this.columnNode = new Int32Array(slotCount);
    order.forEach((node, step) => this.columnNode.fill(node, columnStart[step], columnStart[step + 1]));
    this.saved = new Float64Array(this.values.length);
    this.row = new Float64Array(4 * nodeCount);
    this.column = new Float64Array(4 * nodeCount);
    this.path = new Int32Array(nodeCount);
    this.pathStart = nodeCount;
    this.isOnPath = new Uint8Array(nodeCount);
    this.isAltered = new Uint8Array(nodeCount);
    const { columnNode, values, mirror } = this;
    const slots = Array.from({ length: slotCount - nodeCount }, (_, index) => nodeCount + index);
    const forward = slots.flatMap((slot) => [32 * slot, 16 * columnNode[slot], 16 * pattern.rowNode[slot]]);
    // By rows, so that a task seldom waits for the one before it.
    slots.sort((a, b) => pattern.step[pattern.rowNode[a]] - pattern.step[pattern.rowNode[b]]);
    const backward = slots
      .reverse()
      .flatMap((slot) => [8 * mirror + 32 * slot, 16 * pattern.rowNode[slot], 16 * columnNode[slot]]);
    this.sweeps = [
      arena.bind(subtractImages, arena.integers(forward), values, vector),
      arena.bind(multiplyEach, vector, values),
      arena.bind(subtractImages, arena.integers(backward), values, vector),
    ];
    this.vector = vector;
  }

  override factor(): void {
    super.factor();
    const { values, mirror, columnNode } = this;
    for (let slot = this.pattern.nodeCount; slot < columnNode.length; slot++) {
      const upper = mirror + 4 * slot;
      multiply(values, upper, values, 4 * columnNode[slot], values, upper);
    }
    this.isRefactored = true;
  }

  override solve(vector = this.vector): void {
    if (vector !== this.vector) this.vector.set(vector);
    for (const sweep of this.sweeps) sweep();
    if (vector !== this.vector) vector.set(this.vector);
  }

  solveTransposed(vector: Float64Array): void {
    const { values, mirror, columnNode } = this;
    const { nodeCount, slotCount, rowNode } = this.pattern;
    const subtract = (at: number, source: number, target: number): void => {
      vector[target] -= values[at] * vector[source] + values[at + 2] * vector[source + 1];
      vector[target + 1] -= values[at + 1] * vector[source] + values[at + 3] * vector[source + 1];
    };
    for (let slot = nodeCount; slot < slotCount; slot++)
      subtract(mirror + 4 * slot, 2 * columnNode[slot], 2 * rowNode[slot]);
    for (let own = 0; own < 2 * nodeCount; own += 2) {
      const first = vector[own];
      vector[own] = values[2 * own] * first + values[2 * own + 2] * vector[own + 1];
      vector[own + 1] = values[2 * own + 1] * first + values[2 * own + 3] * vector[own + 1];
    }
    for (let slot = slotCount - 1; slot >= nodeCount; slot--)
      subtract(4 * slot, 2 * rowNode[slot], 2 * columnNode[slot]);
  }

  save(): void {
    this.saved.set(this.values);
    this.forgetChanges();
  }

  /** Goes back to the saved factor, bit for bit. */
  restore(): void {
    const { values, saved, mirror } = this;
    const { order, columnStart } = this.pattern;
    if (this.isRefactored) values.set(saved);
    else {
      for (const step of this.altered) {
        for (let at = 4 * order[step]; at < 4 * order[step] + 4; at++) values[at] = saved[at];
        for (let at = 4 * columnStart[step], end = 4 * columnStart[step + 1]; at < end; at++) {
          values[at] = saved[at];
          values[at + mirror] = saved[at + mirror];
        }
      }
    }
    this.forgetChanges();
  }

  /** Notes that the block in the column of `node` grows by `after` less `before`, in the row that `changeRow` names. */
  changeBlock(
    node: number,
    before: Float64Array,
    beforeAt: number,
    after: Float64Array,
    afterAt: number,
  ): void {
    for (let cell = 0; cell < 4; cell++)
      this.row[4 * node + cell] += after[afterAt + cell] - before[beforeAt + cell];
    this.extendPath(node);
  }

  /** Applies the changes noted, which must be of this node's own block and its neighbours'. */
  changeRow(node: number): void {
    const { path, scratch, column } = this;
    this.extendPath(node);
    column[4 * node] = column[4 * node + 3] = scratch[MIDDLE] = scratch[MIDDLE + 3] = 1;
    scratch[MIDDLE + 1] = scratch[MIDDLE + 2] = 0;
    for (; this.pathStart < path.length; this.pathStart++) {
      const step = path[this.pathStart];
      this.isOnPath[step] = 0;
      if (!this.isAltered[step]) this.altered.push(step);
      this.isAltered[step] = 1;
      this.updatePivot(4 * this.pattern.order[step]);
      this.updateColumn(step);
    }
  }

  private forgetChanges(): void {
    for (const step of this.altered) this.isAltered[step] = 0;
    this.altered.length = 0;
    this.isRefactored = false;
  }

  private extendPath(node: number): void {
    const { path, isOnPath } = this;
    const { step: stepOf, columnStart, rowNode } = this.pattern;
    let length = 0;
    for (let step = stepOf[node]; !isOnPath[step]; step = stepOf[rowNode[columnStart[step]]]) {
      isOnPath[step] = 1;
      path[length++] = step;
      if (columnStart[step] === columnStart[step + 1]) break;
    }
    while (length > 0) path[--this.pathStart] = path[--length];
  }

  /** With x, y and C the change's blocks: D += x C y, and C -= C y D^-1 x C. */
  private updatePivot(own: number): void {
    const { values, scratch, row, column } = this;
    multiply(scratch, LEFT, column, own, scratch, MIDDLE);
    multiply(scratch, RIGHT, scratch, MIDDLE, row, own);
    multiply(scratch, PIVOT, scratch, LEFT, row, own);
    invert(values, own);
    for (let cell = 0; cell < 4; cell++) values[own + cell] += scratch[PIVOT + cell];
    invert(values, own);
    multiply(scratch, ON_LOWER, scratch, RIGHT, values, own);
    multiply(scratch, ON_UPPER, values, own, scratch, LEFT);
    multiply(scratch, PIVOT, scratch, ON_LOWER, scratch, LEFT);
    for (let cell = 0; cell < 4; cell++) scratch[MIDDLE + cell] -= scratch[PIVOT + cell];
  }

  /** Below the pivot: x -= L x0, then L += x C y0 D^-1. Beside it: y -= y0 U, then U += D^-1 x0 C y. */
  private updateColumn(step: number): void {
    const { values, mirror, scratch, row, column } = this;
    const { order, columnStart, rowNode } = this.pattern;
    const own = 4 * order[step];
    for (let slot = columnStart[step], end = columnStart[step + 1]; slot < end; slot++) {
      const other = 4 * rowNode[slot];
      addProduct(column, other, -1, values, 4 * slot, column, own);
      addProduct(values, 4 * slot, 1, column, other, scratch, ON_LOWER);
      addProduct(row, other, -1, row, own, values, mirror + 4 * slot);
      addProduct(values, mirror + 4 * slot, 1, scratch, ON_UPPER, row, other);
    }
    for (let at = own; at < own + 4; at++) row[at] = column[at] = 0;
  }
}
