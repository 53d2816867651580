import type { Bounds } from './problem.ts';

/** A dual may differ by this factor from the value that the barrier implies. */
const DUAL_SPREAD = 1e10;

/** The finite bounds of a vector, their logarithmic barrier and their dual variables. Fixed entries have none. */
export class Barrier {
  readonly duals: Float64Array;
  private readonly dualSteps: Float64Array;
  private readonly entry: Int32Array;
  private readonly limit: Float64Array;
  /** 1 for a lower bound and -1 for an upper, so that side * (value - limit) is the gap. */
  private readonly side: Float64Array;
  /** A linear term for variables with one bound, which the logarithm alone would drive to infinity. */
  private readonly pull: Float64Array;

  constructor({ lower, upper }: Bounds, variableCount: number) {
    const [entries, sides]: number[][] = [[], []];
    for (let entry = 0; entry < lower.length; entry++) {
      if (lower[entry] === upper[entry]) continue;
      if (lower[entry] > -Infinity) sides[entries.push(entry) - 1] = 1;
      if (upper[entry] < Infinity) sides[entries.push(entry) - 1] = -1;
    }
    this.entry = Int32Array.from(entries);
    this.side = Float64Array.from(sides);
    this.limit = this.side.map((side, bound) => (side > 0 ? lower : upper)[entries[bound]]);
    this.pull = this.side.map((_, bound) => {
      const entry = entries[bound];
      return Number(entry < variableCount && upper[entry] - lower[entry] === Infinity);
    });
    this.duals = new Float64Array(entries.length);
    this.dualSteps = new Float64Array(entries.length);
  }

  /** Infinite or NaN outside the bounds. */
  valueAt(primal: Float64Array): number {
    let sum = 0;
    for (let bound = 0; bound < this.entry.length; bound++) {
      const gap = this.gap(primal, bound);
      sum += this.pull[bound] * gap - Math.log(gap);
    }
    return sum;
  }

  addGradient(primal: Float64Array, weight: number, gradient: Float64Array): void {
    const { entry, side, pull } = this;
    for (let bound = 0; bound < entry.length; bound++)
      gradient[entry[bound]] += weight * side[bound] * (pull[bound] - 1 / this.gap(primal, bound));
  }

  /** Adds the bounds' part of the Lagrangian's gradient. */
  addDuals(gradient: Float64Array): void {
    const { entry, side, duals } = this;
    for (let bound = 0; bound < entry.length; bound++) gradient[entry[bound]] -= side[bound] * duals[bound];
  }

  writeCurvature(primal: Float64Array, curvature: Float64Array): void {
    const { entry, duals } = this;
    curvature.fill(0);
    for (let bound = 0; bound < entry.length; bound++)
      curvature[entry[bound]] += duals[bound] / this.gap(primal, bound);
  }

  /** The largest distance of a product of gap and dual from `target`. */
  complementarityError(primal: Float64Array, target: number): number {
    let worst = 0;
    for (let bound = 0; bound < this.entry.length; bound++) {
      const error = Math.abs(this.gap(primal, bound) * this.duals[bound] - target);
      if (error > worst) worst = error;
    }
    return worst;
  }

  /** The longest share of a step, up to 1, that uses no more than `reach` of any gap. */
  longestStep(primal: Float64Array, step: Float64Array, reach: number): number {
    const { entry, side } = this;
    let length = 1;
    for (let bound = 0; bound < entry.length; bound++) {
      const approach = -side[bound] * step[entry[bound]];
      const room = reach * this.gap(primal, bound);
      if (length * approach > room) length = room / approach;
    }
    return length;
  }

  /** Moves the duals along the Newton step that goes with `step` at `primal`, as far as `reach` allows. */
  stepDuals(primal: Float64Array, step: Float64Array, weight: number, reach: number): void {
    const { entry, side, duals, dualSteps } = this;
    let length = 1;
    for (let bound = 0; bound < entry.length; bound++) {
      const dual = duals[bound];
      const change = (weight - dual * side[bound] * step[entry[bound]]) / this.gap(primal, bound) - dual;
      if (-length * change > reach * dual) length = (-reach * dual) / change;
      dualSteps[bound] = change;
    }
    for (let bound = 0; bound < entry.length; bound++) duals[bound] += length * dualSteps[bound];
  }

  /** Keeps each dual within a factor `spread` of its value on the central path. */
  centreDuals(primal: Float64Array, weight: number, spread = DUAL_SPREAD): void {
    const { duals } = this;
    for (let bound = 0; bound < duals.length; bound++) {
      const central = weight / this.gap(primal, bound);
      if (duals[bound] > central * spread) duals[bound] = central * spread;
      else if (duals[bound] * spread < central) duals[bound] = central / spread;
    }
  }

  private gap(primal: Float64Array, bound: number): number {
    return this.side[bound] * (primal[this.entry[bound]] - this.limit[bound]);
  }
}

/** A copy of `values` at a distance from each bound: `margin` of the bound's size, or of the range if that is less. */
export function pushInside(values: Float64Array, { lower, upper }: Bounds, margin: number): Float64Array {
  return values.map((value, entry) => {
    const [low, high] = [lower[entry], upper[entry]];
    const distance = (bound: number): number =>
      Number.isFinite(bound) ? margin * Math.min(Math.max(1, Math.abs(bound)), high - low) : 0;
    return Math.min(Math.max(value, low + distance(low)), high - distance(high));
  });
}
