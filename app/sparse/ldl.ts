import { Panel, TILE } from './panel.ts';
import type { SymbolicFactor } from './symbolic.ts';

/** How to keep the pivots of a quasi-definite matrix away from zero. Arrays are indexed by matrix row. */
export interface Regularisation {
  /** The expected sign of each pivot, 1 or -1. */
  signs: Int8Array;
  /** Static: added to each diagonal entry, with the expected sign. */
  shift?: number;
  /** Dynamic: a pivot that, times its expected sign, is below `threshold` becomes `replacement` with that sign. */
  dynamic?: { threshold: number; replacement: number };
}

/** The signs of the pivots, which are those of the eigenvalues if none was replaced. */
export interface Inertia {
  positive: number;
  negative: number;
  /** Pivots that are zero or not finite. If there is any, the factor must not be used. */
  singular: number;
  replaced: number;
}

/** Below this width, packing a supernode into a panel costs more than it saves. */
const NARROWEST_PANEL = 4;

/** P A P^T = L D L^T with a fixed order, which exists for every quasi-definite matrix (Vanderbei, 1995). */
export class LdlFactor {
  readonly symbolic: SymbolicFactor;
  /** L by columns, with D in place of its unit diagonal. */
  private readonly entries: Float64Array;
  private readonly work: Float64Array;
  private readonly panel: Panel;

  constructor(symbolic: SymbolicFactor) {
    this.symbolic = symbolic;
    this.entries = new Float64Array(symbolic.columnStart[symbolic.order.length]);
    this.work = new Float64Array(symbolic.order.length);
    this.panel = new Panel(symbolic, this.entries);
  }

  /** `values` has one number per slot of the pattern, and is left as it is. */
  factor(values: Float64Array, regularisation?: Regularisation): Inertia {
    const { firstColumn, frontStart } = this.symbolic;
    const inertia = { positive: 0, negative: 0, singular: 0, replaced: 0 };
    this.load(values);
    for (let supernode = 0; supernode < firstColumn.length - 1; supernode++) {
      const first = firstColumn[supernode];
      const width = firstColumn[supernode + 1] - first;
      const front = frontStart[supernode];
      const height = frontStart[supernode + 1] - front;
      const usesPanel = width >= NARROWEST_PANEL;
      // A strip takes the updates of all earlier strips at once, then is eliminated column by column.
      for (let strip = 0; strip < height; strip += usesPanel ? TILE : height) {
        const stripEnd = usesPanel ? Math.min(strip + TILE, height) : height;
        if (strip > 0) this.panel.updateStrip(supernode, strip);
        for (let local = strip; local < stripEnd && local < width; local++) {
          this.settlePivot(first + local, inertia, regularisation);
          this.eliminate(front, height, local, stripEnd);
          if (usesPanel) this.panel.addColumn(supernode, local);
        }
      }
    }
    return inertia;
  }

  /** The two arrays may be the same. */
  solve(rightSide: Float64Array, solution: Float64Array): void {
    const { order, columnStart, diagonalInFront, frontRows } = this.symbolic;
    const { entries, work } = this;
    for (let column = 0; column < order.length; column++) work[column] = rightSide[order[column]];
    for (let column = 0; column < order.length; column++) {
      const value = work[column];
      const end = columnStart[column + 1];
      for (
        let entry = columnStart[column] + 1, row = diagonalInFront[column] + 1;
        entry < end;
        entry++, row++
      )
        work[frontRows[row]] -= entries[entry] * value;
    }
    for (let column = order.length - 1; column >= 0; column--) {
      let value = work[column] / entries[columnStart[column]];
      const end = columnStart[column + 1];
      for (
        let entry = columnStart[column] + 1, row = diagonalInFront[column] + 1;
        entry < end;
        entry++, row++
      )
        value -= entries[entry] * work[frontRows[row]];
      solution[order[column]] = work[column] = value;
    }
  }

  private load(values: Float64Array): void {
    const { entryOfSlot } = this.symbolic;
    const { entries } = this;
    entries.fill(0);
    for (let slot = 0; slot < entryOfSlot.length; slot++) entries[entryOfSlot[slot]] += values[slot];
  }

  private settlePivot(column: number, inertia: Inertia, regularisation?: Regularisation): void {
    const diagonal = this.symbolic.columnStart[column];
    let pivot = this.entries[diagonal];
    if (regularisation) {
      const { signs, shift = 0, dynamic } = regularisation;
      const sign = signs[this.symbolic.order[column]];
      pivot += sign * shift;
      if (dynamic && sign * pivot < dynamic.threshold) {
        pivot = sign * dynamic.replacement;
        inertia.replaced++;
      }
      this.entries[diagonal] = pivot;
    }
    if (pivot === 0 || !Number.isFinite(pivot)) inertia.singular++;
    else if (pivot > 0) inertia.positive++;
    else inertia.negative++;
  }

  /** Divides column `local` of a front by its pivot, and updates the front's later columns before `updateEnd`. */
  private eliminate(front: number, height: number, local: number, updateEnd: number): void {
    const { targetBase, targetMap, rowPlaces } = this.symbolic;
    const { entries } = this;
    const source = targetBase[front + local];
    const inverse = 1 / entries[source + local];
    for (let column = local + 1; column < updateEnd; column++) {
      const multiplier = entries[source + column] * inverse;
      const base = targetBase[front + column];
      const map = targetMap[front + column];
      for (let row = column; row < height; row++)
        entries[base + rowPlaces[map + row]] -= multiplier * entries[source + row];
    }
    for (let row = local + 1; row < height; row++) entries[source + row] *= inverse;
  }
}
