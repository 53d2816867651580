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

/** P A P^T = L D L^T with a fixed order, which exists for every quasi-definite matrix (Vanderbei, 1995). */
export class LdlFactor {
  readonly symbolic: SymbolicFactor;
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;
  private readonly work: Float64Array;

  constructor(symbolic: SymbolicFactor) {
    this.symbolic = symbolic;
    this.lower = new Float64Array(symbolic.rows.length);
    this.pivots = new Float64Array(symbolic.order.length);
    this.work = new Float64Array(symbolic.order.length);
  }

  /** `values` has one number per slot of the pattern, and is left as it is. */
  factor(values: Float64Array, regularisation?: Regularisation): Inertia {
    const { pattern, order, columnStart, rows, entryOfSlot } = this.symbolic;
    const { lower, pivots } = this;
    const inertia = { positive: 0, negative: 0, singular: 0, replaced: 0 };
    lower.fill(0);
    for (let slot = pattern.size; slot < pattern.slotCount; slot++) lower[entryOfSlot[slot]] += values[slot];
    for (let column = 0; column < pattern.size; column++) pivots[column] = values[order[column]];
    for (let column = 0; column < pattern.size; column++) {
      const sign = regularisation?.signs[order[column]] ?? 0;
      let pivot = pivots[column] + sign * (regularisation?.shift ?? 0);
      if (regularisation?.dynamic && sign * pivot < regularisation.dynamic.threshold) {
        pivot = sign * regularisation.dynamic.replacement;
        inertia.replaced++;
      }
      if (pivot === 0 || !Number.isFinite(pivot)) inertia.singular++;
      else if (pivot > 0) inertia.positive++;
      else inertia.negative++;
      pivots[column] = pivot;
      const end = columnStart[column + 1];
      for (let entry = columnStart[column]; entry < end; entry++) {
        const multiplier = lower[entry] / pivot;
        pivots[rows[entry]] -= multiplier * lower[entry];
        let target = columnStart[rows[entry]];
        for (let below = entry + 1; below < end; below++) {
          while (rows[target] !== rows[below]) target++;
          lower[target] -= multiplier * lower[below];
        }
        lower[entry] = multiplier;
      }
    }
    return inertia;
  }

  /** The two arrays may be the same. */
  solve(rightSide: Float64Array, solution: Float64Array): void {
    const { order, columnStart, rows } = this.symbolic;
    const { lower, pivots, work } = this;
    for (let column = 0; column < order.length; column++) work[column] = rightSide[order[column]];
    for (let column = 0; column < order.length; column++) {
      const value = work[column];
      for (let entry = columnStart[column]; entry < columnStart[column + 1]; entry++)
        work[rows[entry]] -= lower[entry] * value;
    }
    for (let column = order.length - 1; column >= 0; column--) {
      let value = work[column] / pivots[column];
      for (let entry = columnStart[column]; entry < columnStart[column + 1]; entry++)
        value -= lower[entry] * work[rows[entry]];
      solution[order[column]] = work[column] = value;
    }
  }
}
