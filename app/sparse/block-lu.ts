import type { BlockPattern } from './block-pattern.ts';
import { addProduct, invert, multiply } from './blocks.ts';

/** LU of a matrix of 2x2 blocks whose pattern is symmetric and whose values are not. Pivots stay inside a block. */
export class BlockLu {
  /** Four values a slot, row by row. Overwritten by `factor`. */
  readonly values: Float64Array;
  /** Where the upper triangle starts: the mirror image of a slot's block lies this much further on. */
  readonly mirror: number;
  protected readonly pattern: BlockPattern;

  constructor(pattern: BlockPattern, values: Float64Array = new Float64Array(8 * pattern.slotCount)) {
    this.pattern = pattern;
    this.mirror = 4 * pattern.slotCount;
    this.values = values;
  }

  /** The position in `values` of an edge's block in the row of `rowEnd` and the column of `columnEnd`. */
  edgeBlock(edge: number, rowEnd: number, columnEnd: number): number {
    const { step, edgeSlot } = this.pattern;
    return 4 * edgeSlot[edge] + (step[rowEnd] > step[columnEnd] ? 0 : this.mirror);
  }

  /** A singular matrix shows as a solution that is not finite. */
  factor(): void {
    const { values, mirror } = this;
    const { nodeCount, order, columnStart, updateSlot } = this.pattern;
    let update = 0;
    for (let step = 0; step < nodeCount; step++) {
      const end = columnStart[step + 1];
      invert(values, 4 * order[step]);
      for (let slot = columnStart[step]; slot < end; slot++)
        multiply(values, 4 * slot, values, 4 * slot, values, 4 * order[step]);
      for (let slot = columnStart[step]; slot < end; slot++) {
        addProduct(values, 4 * updateSlot[update++], -1, values, 4 * slot, values, 4 * slot + mirror);
        update = this.updatePairs(slot, end, update);
      }
    }
  }

  /** Subtracts the products of a slot's two blocks with those of the later slots of its column. Nearly all the work is here. */
  private updatePairs(slot: number, end: number, first: number): number {
    const { values, mirror } = this;
    const { updateSlot } = this.pattern;
    const l0 = values[4 * slot];
    const l1 = values[4 * slot + 1];
    const l2 = values[4 * slot + 2];
    const l3 = values[4 * slot + 3];
    const u0 = values[4 * slot + mirror];
    const u1 = values[4 * slot + mirror + 1];
    const u2 = values[4 * slot + mirror + 2];
    const u3 = values[4 * slot + mirror + 3];
    let update = first;
    for (let later = 4 * slot + 4; later < 4 * end; later += 4) {
      const lower = 4 * updateSlot[update++];
      const upper = lower + mirror;
      const a0 = values[later];
      const a1 = values[later + 1];
      const a2 = values[later + 2];
      const a3 = values[later + 3];
      values[lower] -= a0 * u0 + a1 * u2;
      values[lower + 1] -= a0 * u1 + a1 * u3;
      values[lower + 2] -= a2 * u0 + a3 * u2;
      values[lower + 3] -= a2 * u1 + a3 * u3;
      const b0 = values[later + mirror];
      const b1 = values[later + mirror + 1];
      const b2 = values[later + mirror + 2];
      const b3 = values[later + mirror + 3];
      values[upper] -= l0 * b0 + l1 * b2;
      values[upper + 1] -= l0 * b1 + l1 * b3;
      values[upper + 2] -= l2 * b0 + l3 * b2;
      values[upper + 3] -= l2 * b1 + l3 * b3;
    }
    return update;
  }

  /** Solves in place; two entries a node. */
  solve(vector: Float64Array): void {
    const { values, mirror } = this;
    const { nodeCount, order, columnStart, rowNode } = this.pattern;
    for (let step = 0; step < nodeCount; step++) {
      for (let slot = columnStart[step]; slot < columnStart[step + 1]; slot++) {
        subtractImage(values, 4 * slot, vector, 2 * order[step], 2 * rowNode[slot]);
      }
    }
    for (let step = nodeCount - 1; step >= 0; step--) {
      const own = 2 * order[step];
      for (let slot = columnStart[step]; slot < columnStart[step + 1]; slot++) {
        subtractImage(values, 4 * slot + mirror, vector, 2 * rowNode[slot], own);
      }
      const first = vector[own];
      vector[own] = values[2 * own] * first + values[2 * own + 1] * vector[own + 1];
      vector[own + 1] = values[2 * own + 2] * first + values[2 * own + 3] * vector[own + 1];
    }
  }
}

function subtractImage(
  a: Float64Array,
  at: number,
  vector: Float64Array,
  source: number,
  target: number,
): void {
  vector[target] -= a[at] * vector[source] + a[at + 1] * vector[source + 1];
  vector[target + 1] -= a[at + 2] * vector[source] + a[at + 3] * vector[source + 1];
}
