import type { BlockPattern } from './block-pattern.ts';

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
      for (let slot = columnStart[step]; slot < end; slot++) multiplyBy(values, 4 * slot, 4 * order[step]);
      for (let slot = columnStart[step]; slot < end; slot++) {
        subtractProduct(values, 4 * updateSlot[update++], 4 * slot, 4 * slot + mirror);
        for (let later = slot + 1; later < end; later++) {
          const target = 4 * updateSlot[update++];
          subtractProduct(values, target, 4 * later, 4 * slot + mirror);
          subtractProduct(values, target + mirror, 4 * slot, 4 * later + mirror);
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

export function invert(a: Float64Array, at: number): void {
  const first = a[at];
  const scale = 1 / (first * a[at + 3] - a[at + 1] * a[at + 2]);
  a[at] = a[at + 3] * scale;
  a[at + 1] *= -scale;
  a[at + 2] *= -scale;
  a[at + 3] = first * scale;
}

function multiplyBy(a: Float64Array, at: number, right: number): void {
  for (let row = at; row < at + 4; row += 2) {
    const first = a[row];
    a[row] = first * a[right] + a[row + 1] * a[right + 2];
    a[row + 1] = first * a[right + 1] + a[row + 1] * a[right + 3];
  }
}

function subtractProduct(a: Float64Array, target: number, left: number, right: number): void {
  a[target] -= a[left] * a[right] + a[left + 1] * a[right + 2];
  a[target + 1] -= a[left] * a[right + 1] + a[left + 1] * a[right + 3];
  a[target + 2] -= a[left + 2] * a[right] + a[left + 3] * a[right + 2];
  a[target + 3] -= a[left + 2] * a[right + 1] + a[left + 3] * a[right + 3];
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
