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
        for (let later = slot + 1; later < end; later++) {
          const target = 4 * updateSlot[update++];
          addProduct(values, target, -1, values, 4 * later, values, 4 * slot + mirror);
          addProduct(values, target + mirror, -1, values, 4 * slot, values, 4 * later + mirror);
        }
      }
    }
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
