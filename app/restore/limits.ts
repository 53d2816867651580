import { busCapability } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { type RowLayout, rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import type { LocalModel } from './local-model.ts';

/** One side of a limit: sign x (value - bound) <= 0. `at` is a row of h(x) or, for an angle, a branch. */
interface Side {
  at: number;
  sign: number;
  bound: number;
}

/** An injection that the generation at its bus leaves no choice in. */
export interface FixedInjection {
  row: number;
  generation: number;
}

/** A generating range narrower than this, p.u., has no interior to speak of and is held like a load. */
const NARROWEST_RANGE = 1e-7;

/**
 * The paper's (1c)-(1e) and (1i) as one list of excesses that must not be positive: first bounds on voltages and
 * injections, then angles, then flows. The excess of a flow is (p^2 + q^2 - rating^2) / (2 rating), which is smooth
 * at zero flow and near the rating equals |S| - rating.
 */
export class Limits {
  readonly count: number;
  /** At the values last evaluated. */
  readonly excess: Float64Array;
  /** P and Q at buses without a generator, and at those whose units have no range. */
  readonly loadRows: FixedInjection[] = [];
  readonly fixedUnitRows: FixedInjection[] = [];
  private readonly network: Network;
  private readonly layout: RowLayout;
  private readonly at: Int32Array;
  private readonly sign: Float64Array;
  private readonly caseBound: Float64Array;
  /** With the scenario's loads taken off the generators' bounds. */
  private readonly bound: Float64Array;
  private readonly firstAngle: number;
  private readonly firstFlow: number;
  /** The derivatives of each flow's excess by its active and its reactive part. */
  private readonly byActive: Float64Array;
  private readonly byReactive: Float64Array;

  constructor(network: Network) {
    const { count, angleMin, angleMax, rating } = network.branches;
    this.network = network;
    this.layout = rowLayout(network);
    const sides = this.busSides();
    this.firstAngle = sides.length;
    for (let branch = 0; branch < count; branch++)
      sides.push(...bothSides(branch, angleMin[branch], angleMax[branch]));
    this.firstFlow = sides.length;
    for (const first of [this.layout.pf, this.layout.pt]) {
      for (let branch = 0; branch < count; branch++)
        sides.push(...bothSides(first + branch, -Infinity, rating[branch]));
    }
    this.count = sides.length;
    this.at = Int32Array.from(sides, (side) => side.at);
    this.sign = Float64Array.from(sides, (side) => side.sign);
    this.caseBound = Float64Array.from(sides, (side) => side.bound);
    this.bound = this.caseBound.slice();
    [this.excess, this.byActive, this.byReactive] = Array.from(
      { length: 3 },
      () => new Float64Array(this.count),
    );
  }

  setLoads(loads: Loads): void {
    for (let limit = 0; limit < this.firstAngle; limit++) {
      const load = this.at[limit] - this.layout.p;
      if (load >= 0) this.bound[limit] = this.caseBound[limit] - loads[load];
    }
  }

  /** Updates `excess` and returns the largest. */
  evaluate(values: Rows): number {
    const { at, sign, bound, excess, firstAngle, firstFlow } = this;
    const { count } = this.network.branches;
    let largest = -Infinity;
    for (let limit = 0; limit < this.count; limit++) {
      if (limit < firstFlow) {
        const value = limit < firstAngle ? values[at[limit]] : this.angleAcross(at[limit], values);
        excess[limit] = sign[limit] * (value - bound[limit]);
      } else {
        const active = (this.byActive[limit] = values[at[limit]] / bound[limit]);
        const reactive = (this.byReactive[limit] = values[at[limit] + count] / bound[limit]);
        excess[limit] = 0.5 * bound[limit] * (active * active + reactive * reactive - 1);
      }
      if (excess[limit] > largest) largest = excess[limit];
    }
    return largest;
  }

  /** The first-order change of an excess when h(x) changes by `change`. */
  changeOf(limit: number, change: Rows): number {
    const at = this.at[limit];
    if (limit < this.firstAngle) return this.sign[limit] * change[at];
    if (limit < this.firstFlow) return this.sign[limit] * this.angleAcross(at, change);
    return (
      this.byActive[limit] * change[at] + this.byReactive[limit] * change[at + this.network.branches.count]
    );
  }

  /** Adds `force` x excess to the model's objective, to first order. */
  addForce({ pulls }: LocalModel, limit: number, force: number): void {
    const { count, from, to } = this.network.branches;
    const at = this.at[limit];
    if (limit < this.firstAngle) {
      pulls[at] -= this.sign[limit] * force;
    } else if (limit < this.firstFlow) {
      pulls[this.layout.va + from[at]] -= this.sign[limit] * force;
      pulls[this.layout.va + to[at]] += this.sign[limit] * force;
    } else {
      pulls[at] -= this.byActive[limit] * force;
      pulls[at + count] -= this.byReactive[limit] * force;
    }
  }

  /** Adds `force` x excess with its curvature, and `stiffness` x (change of excess)^2 / 2. */
  addSpring(model: LocalModel, limit: number, force: number, stiffness: number): void {
    const { count } = this.network.branches;
    const at = this.at[limit];
    this.addForce(model, limit, force);
    if (limit < this.firstAngle) {
      model.weights[at] += stiffness;
    } else if (limit < this.firstFlow) {
      model.angleWeights[at] += stiffness;
    } else {
      const active = this.byActive[limit];
      const reactive = this.byReactive[limit];
      const curvature = force / this.bound[limit];
      model.weights[at] += stiffness * active * active + curvature;
      model.weights[at + count] += stiffness * reactive * reactive + curvature;
      model.couplings[at - this.layout.pf - (at < this.layout.pt ? 0 : count)] +=
        stiffness * active * reactive;
    }
  }

  /** The weight that `weights` puts on the limited quantity itself. */
  weightOn(limit: number, weights: Rows): number {
    const isAngle = limit >= this.firstAngle && limit < this.firstFlow;
    return weights[isAngle ? this.layout.pf + this.at[limit] : this.at[limit]];
  }

  private angleAcross(branch: number, rows: Rows): number {
    const { from, to } = this.network.branches;
    return rows[this.layout.va + from[branch]] - rows[this.layout.va + to[branch]];
  }

  private busSides(): Side[] {
    const { count, vmin, vmax, units } = this.network.buses;
    const { pmin, pmax, qmin, qmax } = busCapability(this.network);
    const sides: Side[] = [];
    for (let bus = 0; bus < count; bus++) {
      sides.push(...bothSides(bus, vmin[bus], vmax[bus]));
      for (const [row, low, high] of [
        [this.layout.p + bus, pmin[bus], pmax[bus]],
        [this.layout.q + bus, qmin[bus], qmax[bus]],
      ]) {
        if (high - low >= NARROWEST_RANGE) sides.push(...bothSides(row, low, high));
        else (units[bus].length === 0 ? this.loadRows : this.fixedUnitRows).push({ row, generation: low });
      }
    }
    return sides;
  }
}

function bothSides(at: number, low: number, high: number): Side[] {
  // A voltage with equal bounds gets the little room that the barrier needs.
  const room = Math.max(0, NARROWEST_RANGE - (high - low)) / 2;
  return [
    { at, sign: -1, bound: low - room },
    { at, sign: 1, bound: high + room },
  ].filter(({ bound }) => Number.isFinite(bound));
}
