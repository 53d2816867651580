import type { BlockPattern } from './block-pattern.ts';

/** A zero pivot drops its unknown, as an infinite one does. */
const reciprocal = (pivot: number): number => (pivot === 0 ? 0 : 1 / pivot);

/**
 * LDL^T of a symmetric quasi-definite matrix of 4x4 blocks, without pivoting. The block loops are unrolled so that
 * a block stays in registers. An infinite diagonal entry fixes its unknown at zero.
 */
export class BlockLdl {
  /** 16 values a slot, row by row; of a diagonal block only the lower triangle is read. Overwritten by `factor`. */
  readonly values: Float64Array;
  private readonly pattern: BlockPattern;

  constructor(pattern: BlockPattern) {
    this.pattern = pattern;
    this.values = new Float64Array(16 * pattern.slotCount);
  }

  /** Returns the number of negative pivots. Diagonal blocks end as L with 1/D on the diagonal, the others as L D. */
  factor(): number {
    const { nodeCount, order, columnStart } = this.pattern;
    let negatives = 0;
    let update = 0;
    for (let step = 0; step < nodeCount; step++) {
      const pivot = 16 * order[step];
      negatives += this.factorColumn(pivot, columnStart[step], columnStart[step + 1]);
      update = this.updateLaterColumns(pivot, columnStart[step], columnStart[step + 1], update);
    }
    return negatives;
  }

  /** Solves in place; four entries a node. */
  solve(vector: Float64Array): void {
    this.solveLower(vector);
    this.solveUpper(vector);
  }

  private factorColumn(pivot: number, firstSlot: number, endSlot: number): number {
    const a = this.values;
    const d0 = a[pivot];
    const inverse0 = (a[pivot] = reciprocal(d0));
    const a10 = a[pivot + 4];
    const a20 = a[pivot + 8];
    const a30 = a[pivot + 12];
    const l10 = (a[pivot + 4] = a10 * inverse0);
    const l20 = (a[pivot + 8] = a20 * inverse0);
    const l30 = (a[pivot + 12] = a30 * inverse0);

    const d1 = a[pivot + 5] - l10 * a10;
    const inverse1 = (a[pivot + 5] = reciprocal(d1));
    const a21 = a[pivot + 9] - l20 * a10;
    const a31 = a[pivot + 13] - l30 * a10;
    const l21 = (a[pivot + 9] = a21 * inverse1);
    const l31 = (a[pivot + 13] = a31 * inverse1);

    const d2 = a[pivot + 10] - l20 * a20 - l21 * a21;
    const inverse2 = (a[pivot + 10] = reciprocal(d2));
    const a32 = a[pivot + 14] - l30 * a20 - l31 * a21;
    const l32 = (a[pivot + 14] = a32 * inverse2);

    const d3 = a[pivot + 15] - l30 * a30 - l31 * a31 - l32 * a32;
    a[pivot + 15] = reciprocal(d3);

    for (let row = 16 * firstSlot; row < 16 * endSlot; row += 4) {
      const b0 = a[row];
      const b1 = (a[row + 1] -= b0 * l10);
      const b2 = (a[row + 2] -= b0 * l20 + b1 * l21);
      a[row + 3] -= b0 * l30 + b1 * l31 + b2 * l32;
    }
    return Number(d0 < 0) + Number(d1 < 0) + Number(d2 <= 0) + Number(d3 <= 0);
  }

  // prettier-ignore
  private updateLaterColumns(pivot: number, firstSlot: number, endSlot: number, firstUpdate: number): number {
    const a = this.values;
    const { updateSlot } = this.pattern;
    const i0 = a[pivot], i1 = a[pivot + 5], i2 = a[pivot + 10], i3 = a[pivot + 15];
    let update = firstUpdate;
    for (let slot = firstSlot; slot < endSlot; slot++) {
      const at = 16 * slot;
      const l00 = a[at] * i0, l01 = a[at + 1] * i1, l02 = a[at + 2] * i2, l03 = a[at + 3] * i3;
      const l10 = a[at + 4] * i0, l11 = a[at + 5] * i1, l12 = a[at + 6] * i2, l13 = a[at + 7] * i3;
      const l20 = a[at + 8] * i0, l21 = a[at + 9] * i1, l22 = a[at + 10] * i2, l23 = a[at + 11] * i3;
      const l30 = a[at + 12] * i0, l31 = a[at + 13] * i1, l32 = a[at + 14] * i2, l33 = a[at + 15] * i3;
      for (let later = slot; later < endSlot; later++) {
        let target = 16 * updateSlot[update++];
        for (let row = 16 * later, end = row + 16; row < end; row += 4, target += 4) {
          const b0 = a[row], b1 = a[row + 1], b2 = a[row + 2], b3 = a[row + 3];
          a[target] -= b0 * l00 + b1 * l01 + b2 * l02 + b3 * l03;
          a[target + 1] -= b0 * l10 + b1 * l11 + b2 * l12 + b3 * l13;
          a[target + 2] -= b0 * l20 + b1 * l21 + b2 * l22 + b3 * l23;
          a[target + 3] -= b0 * l30 + b1 * l31 + b2 * l32 + b3 * l33;
        }
      }
    }
    return update;
  }

  // prettier-ignore
  private solveLower(vector: Float64Array): void {
    const a = this.values;
    const { nodeCount, order, columnStart, rowNode } = this.pattern;
    for (let step = 0; step < nodeCount; step++) {
      const own = 4 * order[step], pivot = 4 * own;
      const y0 = vector[own];
      const y1 = (vector[own + 1] -= a[pivot + 4] * y0);
      const y2 = (vector[own + 2] -= a[pivot + 8] * y0 + a[pivot + 9] * y1);
      const y3 = (vector[own + 3] -= a[pivot + 12] * y0 + a[pivot + 13] * y1 + a[pivot + 14] * y2);
      const z0 = y0 * a[pivot], z1 = y1 * a[pivot + 5], z2 = y2 * a[pivot + 10], z3 = y3 * a[pivot + 15];
      for (let slot = columnStart[step], end = columnStart[step + 1]; slot < end; slot++) {
        const at = 16 * slot, row = 4 * rowNode[slot];
        vector[row] -= a[at] * z0 + a[at + 1] * z1 + a[at + 2] * z2 + a[at + 3] * z3;
        vector[row + 1] -= a[at + 4] * z0 + a[at + 5] * z1 + a[at + 6] * z2 + a[at + 7] * z3;
        vector[row + 2] -= a[at + 8] * z0 + a[at + 9] * z1 + a[at + 10] * z2 + a[at + 11] * z3;
        vector[row + 3] -= a[at + 12] * z0 + a[at + 13] * z1 + a[at + 14] * z2 + a[at + 15] * z3;
      }
    }
  }

  // prettier-ignore
  private solveUpper(vector: Float64Array): void {
    const a = this.values;
    const { nodeCount, order, columnStart, rowNode } = this.pattern;
    for (let step = nodeCount - 1; step >= 0; step--) {
      const own = 4 * order[step], pivot = 4 * own;
      let y0 = vector[own], y1 = vector[own + 1], y2 = vector[own + 2], y3 = vector[own + 3];
      for (let slot = columnStart[step], end = columnStart[step + 1]; slot < end; slot++) {
        const at = 16 * slot, row = 4 * rowNode[slot];
        const x0 = vector[row], x1 = vector[row + 1], x2 = vector[row + 2], x3 = vector[row + 3];
        y0 -= a[at] * x0 + a[at + 4] * x1 + a[at + 8] * x2 + a[at + 12] * x3;
        y1 -= a[at + 1] * x0 + a[at + 5] * x1 + a[at + 9] * x2 + a[at + 13] * x3;
        y2 -= a[at + 2] * x0 + a[at + 6] * x1 + a[at + 10] * x2 + a[at + 14] * x3;
        y3 -= a[at + 3] * x0 + a[at + 7] * x1 + a[at + 11] * x2 + a[at + 15] * x3;
      }
      const x3 = (vector[own + 3] = y3 * a[pivot + 15]);
      const x2 = (vector[own + 2] = y2 * a[pivot + 10] - a[pivot + 14] * x3);
      const x1 = (vector[own + 1] = y1 * a[pivot + 5] - a[pivot + 9] * x2 - a[pivot + 13] * x3);
      vector[own] = y0 * a[pivot] - a[pivot + 4] * x1 - a[pivot + 8] * x2 - a[pivot + 12] * x3;
    }
  }
}
