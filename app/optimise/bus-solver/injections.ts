import { clamp } from '../../base/vectors.ts';
import type { Loads } from '../../grid/solution.ts';
import type { Injection } from '../../opf/injection.ts';
import type { Pairs } from './pairs.ts';

/** p.u. A narrower range has no interior to speak of, so its injection stays at the lower bound. */
const NARROWEST_RANGE = 1e-8;
/** Keeps the step of an injection without bounds finite. */
const LEAST_CURVATURE = 1e-9;
/** The same beside linear limits, whose Schur complement is a difference of terms as large as its inverse. */
const LEAST_BORDERED_CURVATURE = 1e-6;

/**
 * The injections of one solve. Each feeds one balance and has a diagonal Hessian, so the Newton system loses them to
 * a weight on that balance, and keeps the pattern of the admittance matrix.
 */
export class Injections {
  readonly values: Float64Array;
  readonly boundCount: number;
  /** For each balance, how far its injections move for a unit of its multiplier. 0 holds the balance exactly. */
  readonly variances: Float64Array;
  /** What the linear limits add to each price. */
  readonly surcharges: Float64Array;
  readonly steps: Float64Array;
  private readonly leastCurvature: number;
  private readonly list: readonly Injection[];
  private readonly balance: Int32Array;
  private readonly price: Float64Array;
  private readonly curvature: Float64Array;
  private readonly shunts: number[] = [];
  /** Those that feed a reactive balance too, with its number and their ratio. */
  private readonly coupled: { index: number; reactive: number; ratio: number }[] = [];
  /** What a unit of each injection gives its balance. */
  private readonly yields: Float64Array;
  /** 1 over the barrier problem's second derivative; 0 for a fixed injection. */
  private readonly softness: Float64Array;
  private readonly isFree: Uint8Array;
  private readonly slopes: Float64Array;
  /** For each bound: its injection, and 1 for a lower or -1 for an upper one. Their pairs come first. */
  private readonly bounded: Int32Array;
  private readonly side: Float64Array;

  constructor(list: readonly Injection[], balanceCount: number, isBordered: boolean) {
    const count = list.length;
    const buffer = new Float64Array(10 * count);
    [this.values, this.price, this.curvature, this.yields, this.softness, this.slopes, this.steps] = [
      0, 1, 2, 3, 4, 5, 6,
    ].map((part) => buffer.subarray(part * count, (part + 1) * count));
    this.surcharges = buffer.subarray(7 * count, 8 * count);
    this.side = buffer.subarray(8 * count);
    this.leastCurvature = isBordered ? LEAST_BORDERED_CURVATURE : LEAST_CURVATURE;
    this.list = list;
    this.variances = new Float64Array(balanceCount);
    this.balance = new Int32Array(count);
    this.bounded = new Int32Array(2 * count);
    this.isFree = new Uint8Array(count);
    let bounds = 0;
    for (let index = 0; index < count; index++) {
      const { balance, lower, upper, price, curvature = 0, reactiveRatio, isShunt } = list[index];
      this.balance[index] = balance;
      this.price[index] = price;
      this.curvature[index] = curvature;
      this.yields[index] = 1;
      this.values[index] = lower;
      if (isShunt) this.shunts.push(index);
      if (reactiveRatio)
        this.coupled.push({ index, reactive: balanceCount / 2 + balance, ratio: reactiveRatio });
      if (upper - lower < NARROWEST_RANGE) continue;
      this.isFree[index] = 1;
      for (let side = 1; side >= -1; side -= 2) {
        if (!Number.isFinite(side > 0 ? lower : upper)) continue;
        this.bounded[bounds] = index;
        this.side[bounds++] = side;
      }
    }
    this.boundCount = bounds;
  }

  /**
   * Starts each injection near `wanted`, at a distance from its bounds of `margin`, or less where its price is so high
   * that the barrier of weight `gap` would not hold it there.
   */
  start(
    wanted: (index: number) => number,
    margin: number,
    gap: number,
    pairs: Pairs,
    prices: Float64Array,
  ): void {
    const { list, values, bounded, side } = this;
    for (let index = 0; index < list.length; index++) {
      if (!this.isFree[index]) continue;
      const { lower, upper, balance } = list[index];
      const value = clamp(wanted(index), lower, upper);
      const netPrice = this.price[index] + this.curvature[index] * value - prices[balance];
      const inset = Math.min(margin, (upper - lower) / 4, gap / Math.abs(netPrice));
      values[index] = clamp(value, lower + inset, upper - inset);
    }
    for (let bound = 0; bound < this.boundCount; bound++) {
      const { lower, upper } = list[bounded[bound]];
      const slack = side[bound] > 0 ? values[bounded[bound]] - lower : upper - values[bounded[bound]];
      pairs.add(slack, gap / slack);
    }
  }

  /** Writes the buses' susceptances with the shunt injections in them, as the AC equations need. */
  applyShunts(fixed: Float64Array, voltages: Float64Array, susceptances: Float64Array): void {
    if (this.shunts.length === 0) return;
    susceptances.set(fixed);
    for (const index of this.shunts) {
      const bus = this.balance[index] - fixed.length;
      susceptances[bus] += this.values[index];
      this.yields[index] = voltages[bus] * voltages[bus];
    }
  }

  /** demand = the loads less the injections, shunts apart. */
  writeDemand(loads: Loads, demand: Float64Array): void {
    const { balance, values } = this;
    demand.set(loads);
    for (let index = 0; index < values.length; index++) demand[balance[index]] -= values[index];
    for (const index of this.shunts) demand[balance[index]] += values[index];
    for (const { index, reactive, ratio } of this.coupled) demand[reactive] -= ratio * values[index];
  }

  cost(): number {
    const { values, price, curvature } = this;
    let sum = 0;
    for (let index = 0; index < values.length; index++)
      sum += values[index] * (price[index] + (curvature[index] * values[index]) / 2);
    return sum;
  }

  /** Also adds, for each bus, how far its reactive injection moves for a unit of its active multiplier. */
  updateVariances({ slacks, duals }: Pairs, covariances: Float64Array): void {
    const { softness, curvature, bounded, variances, balance, yields, isFree } = this;
    for (let index = 0; index < softness.length; index++)
      softness[index] = curvature[index] + this.leastCurvature;
    for (let bound = 0; bound < this.boundCount; bound++)
      softness[bounded[bound]] += duals[bound] / slacks[bound];
    variances.fill(0);
    for (let index = 0; index < softness.length; index++) {
      softness[index] = isFree[index] / softness[index];
      variances[balance[index]] += yields[index] * yields[index] * softness[index];
    }
    for (const { index, reactive, ratio } of this.coupled) {
      variances[reactive] += ratio * ratio * softness[index];
      covariances[balance[index]] += ratio * softness[index];
    }
  }

  /** Adds to each balance what its injections would change by at a multiplier of zero. */
  addDrift({ slacks, aims }: Pairs, drift: Float64Array): void {
    const { slopes, bounded, side, balance, yields, softness } = this;
    this.writeCostSlopes();
    for (let bound = 0; bound < this.boundCount; bound++)
      slopes[bounded[bound]] -= (side[bound] * aims[bound]) / slacks[bound];
    for (let index = 0; index < slopes.length; index++)
      drift[balance[index]] -= yields[index] * softness[index] * slopes[index];
    for (const { index, reactive, ratio } of this.coupled)
      drift[reactive] -= ratio * softness[index] * slopes[index];
  }

  /** The steps at these multipliers. `needed` is what each balance must gain, and is used up. */
  findSteps(multipliers: Float64Array, needed: Float64Array, { slackSteps }: Pairs): void {
    const { steps, balance, yields, softness, slopes, variances, bounded, side } = this;
    this.creditReactive(multipliers);
    for (let index = 0; index < steps.length; index++) {
      steps[index] = softness[index] * (yields[index] * multipliers[balance[index]] - slopes[index]);
      needed[balance[index]] -= yields[index] * steps[index];
    }
    for (const { index, reactive, ratio } of this.coupled) needed[reactive] -= ratio * steps[index];
    // A loose injection magnifies the rounding of its multiplier, so it takes its step from the balance instead.
    for (let index = 0; index < steps.length; index++) {
      const variance = variances[balance[index]];
      if (variance > 1) steps[index] += (yields[index] * softness[index] * needed[balance[index]]) / variance;
    }
    for (let bound = 0; bound < this.boundCount; bound++)
      slackSteps[bound] = side[bound] * steps[bounded[bound]];
  }

  /** Sets each balance to what it would change by if `members` were dearer by these prices, and nothing else changed. */
  writeDriftOf(members: Int32Array, prices: Float64Array, drift: Float64Array): void {
    const { balance, yields, softness } = this;
    drift.fill(0);
    for (let at = 0; at < members.length; at++) {
      const index = members[at];
      drift[balance[index]] -= yields[index] * softness[index] * prices[index];
    }
    for (const { index, reactive, ratio } of this.coupled)
      drift[reactive] -= ratio * softness[index] * prices[index];
  }

  /** Turns those prices into the members' steps, in place, given the multipliers' steps. */
  turnIntoSteps(members: Int32Array, prices: Float64Array, multipliers: Float64Array): void {
    const { balance, yields, softness } = this;
    for (const { index, reactive, ratio } of this.coupled) prices[index] -= ratio * multipliers[reactive];
    for (let at = 0; at < members.length; at++) {
      const index = members[at];
      prices[index] = softness[index] * (yields[index] * multipliers[balance[index]] - prices[index]);
    }
  }

  advance(length: number): void {
    const { values, steps } = this;
    for (let index = 0; index < values.length; index++) values[index] += length * steps[index];
  }

  /** The largest derivative of the Lagrangian by an injection. */
  dualError(multipliers: Float64Array, { duals }: Pairs): number {
    const { slopes, bounded, side, balance, yields, isFree } = this;
    this.writeCostSlopes();
    for (let bound = 0; bound < this.boundCount; bound++)
      slopes[bounded[bound]] -= side[bound] * duals[bound];
    this.creditReactive(multipliers);
    let worst = 0;
    for (let index = 0; index < slopes.length; index++) {
      const error = Math.abs(slopes[index] - yields[index] * multipliers[balance[index]]);
      if (isFree[index] && error > worst) worst = error;
    }
    return worst;
  }

  private creditReactive(multipliers: Float64Array): void {
    for (const { index, reactive, ratio } of this.coupled)
      this.slopes[index] -= ratio * multipliers[reactive];
  }

  private writeCostSlopes(): void {
    const { slopes, price, surcharges, curvature, values } = this;
    for (let index = 0; index < slopes.length; index++)
      slopes[index] = price[index] + surcharges[index] + curvature[index] * values[index];
  }
}
