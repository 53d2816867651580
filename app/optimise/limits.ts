import { outputSpan } from '../grid/dispatch.ts';
import { readLimits } from '../grid/limits.ts';
import type { Network } from '../grid/network.ts';
import { type RowLayout, rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import { type CoupledLimit, CurrentLimit, RatioLimit } from './coupled-limits.ts';
import type { LocalModel } from './local-model.ts';

/** An injection that the generation at its bus leaves no choice in. */
export interface FixedInjection {
  row: number;
  generation: number;
}

/** A generating range narrower than this, p.u., has no interior to speak of and is held like a load. */
const NARROWEST_RANGE = 1e-7;

/** Limits of one shape, each as sign x (value - bound) <= 0. `at` is a row of h(x) or, for an angle, a branch. */
class Sides {
  readonly at: number[] = [];
  readonly sign: number[] = [];
  readonly bound: number[] = [];

  /** Equal bounds get the little room that the barrier needs. */
  add(at: number, low: number, high: number): this {
    const room = Math.max(0, NARROWEST_RANGE - (high - low)) / 2;
    if (low > -Infinity) this.addSide(at, -1, low - room);
    if (high < Infinity) this.addSide(at, 1, high + room);
    return this;
  }

  private addSide(at: number, sign: number, bound: number): void {
    this.at.push(at);
    this.sign.push(sign);
    this.bound.push(bound);
  }
}

/**
 * The network's limits as one list of excesses that must not be positive: first bounds on voltages and
 * injections, then angles, then flows, then the coupled limits. The excess of a flow is (p^2 + q^2 - rating^2) / (2 rating),
 * which is smooth at zero flow and near the rating equals |S| - rating.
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
  private readonly firstCoupled: number;
  private readonly coupled: CoupledLimit[] = [];
  /** The derivatives of each flow's excess by its active and its reactive part. */
  private readonly byActive: Float64Array;
  private readonly byReactive: Float64Array;

  /** With `injections: false`, all that limits a unit is left out, for a solver that has variables for them. */
  constructor(network: Network, { injections = true } = {}) {
    const { buses, generators } = network;
    const layout = (this.layout = rowLayout(network));
    this.network = network;
    const [rows, angles, fromEnds, toEnds] = [new Sides(), new Sides(), new Sides(), new Sides()];
    const [lowest, highest] = [0, 1].map(() => new Float64Array(2 * buses.count));
    const addOutput =
      (first: number) =>
      (unit: number, min: number, max: number): void => {
        lowest[first + generators.bus[unit]] += min;
        highest[first + generators.bus[unit]] += max;
      };
    const ratios = new Map<number, Set<number>>();
    readLimits(network, {
      voltage: (bus, min, max) => rows.add(bus, min, max),
      activePower: addOutput(0),
      reactivePower: addOutput(buses.count),
      reactiveRatio: (unit, ratio) =>
        ratios.set(generators.bus[unit], new Set(ratios.get(generators.bus[unit])).add(ratio)),
      flow(branch, rating) {
        fromEnds.add(layout.pf + branch, -Infinity, rating);
        toEnds.add(layout.pt + branch, -Infinity, rating);
      },
      current: (branch, rating) =>
        this.coupled.push(
          new CurrentLimit(network, branch, 'from', rating),
          new CurrentLimit(network, branch, 'to', rating),
        ),
      angle: (branch, min, max) => angles.add(branch, min, max),
    });
    if (injections) {
      for (const [bus, own] of ratios) this.addPolygon(bus, own, lowest, highest);
      this.addInjections(rows, lowest, highest);
    }

    const joined = (name: 'at' | 'sign' | 'bound'): number[] =>
      rows[name].concat(angles[name], fromEnds[name], toEnds[name]);
    this.at = new Int32Array(joined('at'));
    this.sign = new Float64Array(joined('sign'));
    this.caseBound = new Float64Array(joined('bound'));
    this.firstAngle = rows.at.length;
    this.firstFlow = this.firstAngle + angles.at.length;
    this.firstCoupled = this.at.length;
    this.count = this.firstCoupled + this.coupled.length;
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
    for (const limit of this.coupled) if (limit instanceof RatioLimit) limit.setLoads(loads);
  }

  /** Updates `excess` and returns the largest. */
  evaluate(values: Rows): number {
    const { at, sign, bound, excess, firstAngle, firstFlow, firstCoupled } = this;
    const { count } = this.network.branches;
    let largest = -Infinity;
    for (let limit = 0; limit < firstCoupled; limit++) {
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
    for (let limit = firstCoupled; limit < this.count; limit++)
      largest = Math.max(largest, (excess[limit] = this.coupledAt(limit).evaluate(values)));
    return largest;
  }

  /** The first-order change of an excess when h(x) changes by `change`. */
  changeOf(limit: number, change: Rows): number {
    if (limit >= this.firstCoupled) return this.coupledAt(limit).changeOf(change);
    const at = this.at[limit];
    if (limit < this.firstAngle) return this.sign[limit] * change[at];
    if (limit < this.firstFlow) return this.sign[limit] * this.angleAcross(at, change);
    return (
      this.byActive[limit] * change[at] + this.byReactive[limit] * change[at + this.network.branches.count]
    );
  }

  /** Adds `multiplier` x excess to the model's objective, to first order. */
  addGradient(model: LocalModel, limit: number, multiplier: number): void {
    if (limit >= this.firstCoupled) return this.coupledAt(limit).addGradient(model, multiplier);
    const { weightedResiduals } = model;
    const { count, from, to } = this.network.branches;
    const at = this.at[limit];
    if (limit < this.firstAngle) {
      weightedResiduals[at] -= this.sign[limit] * multiplier;
    } else if (limit < this.firstFlow) {
      weightedResiduals[this.layout.va + from[at]] -= this.sign[limit] * multiplier;
      weightedResiduals[this.layout.va + to[at]] += this.sign[limit] * multiplier;
    } else {
      weightedResiduals[at] -= this.byActive[limit] * multiplier;
      weightedResiduals[at + count] -= this.byReactive[limit] * multiplier;
    }
  }

  /** Adds `multiplier` x excess with its curvature, and `stiffness` x (change of excess)^2 / 2. */
  addQuadratic(model: LocalModel, limit: number, multiplier: number, stiffness: number): void {
    if (limit >= this.firstCoupled) return this.coupledAt(limit).addQuadratic(model, multiplier, stiffness);
    const { count } = this.network.branches;
    const at = this.at[limit];
    this.addGradient(model, limit, multiplier);
    if (limit < this.firstAngle) {
      model.weights[at] += stiffness;
    } else if (limit < this.firstFlow) {
      model.angleWeights[at] += stiffness;
    } else {
      const active = this.byActive[limit];
      const reactive = this.byReactive[limit];
      const curvature = multiplier / this.bound[limit];
      model.weights[at] += stiffness * active * active + curvature;
      model.weights[at + count] += stiffness * reactive * reactive + curvature;
      model.couplings[at - this.layout.pf - (at < this.layout.pt ? 0 : count)] +=
        stiffness * active * reactive;
    }
  }

  /** The weight that `weights` puts on the limited quantity itself. */
  weightOn(limit: number, weights: Rows): number {
    if (limit >= this.firstCoupled) return weights[this.coupledAt(limit).activeRow];
    const isAngle = limit >= this.firstAngle && limit < this.firstFlow;
    return weights[isAngle ? this.layout.pf + this.at[limit] : this.at[limit]];
  }

  private coupledAt(limit: number): CoupledLimit {
    return this.coupled[limit - this.firstCoupled];
  }

  private angleAcross(branch: number, rows: Rows): number {
    const { from, to } = this.network.branches;
    return rows[this.layout.va + from[branch]] - rows[this.layout.va + to[branch]];
  }

  /** Narrows a bus's ranges of P and Q to its polygon, and adds the slanted sides. A polygon without width has none. */
  private addPolygon(bus: number, ratios: Set<number>, lowest: Float64Array, highest: Float64Array): void {
    const { generators, buses } = this.network;
    const [active, reactive] = [bus, buses.count + bus];
    ({ min: lowest[active], max: highest[active] } = outputSpan(generators, buses.units[bus], 1, 0));
    ({ min: lowest[reactive], max: highest[reactive] } = outputSpan(generators, buses.units[bus], 0, 1));
    if ([active, reactive].some((at) => highest[at] - lowest[at] < NARROWEST_RANGE)) return;
    for (const ratio of ratios) {
      const { min, max } = outputSpan(generators, buses.units[bus], -ratio, 1);
      const { sign, bound } = new Sides().add(bus, min, max);
      this.coupled.push(
        ...sign.map((own, side) => new RatioLimit(this.network, bus, ratio, own, bound[side])),
      );
    }
  }

  private addInjections(sides: Sides, lowest: Float64Array, highest: Float64Array): void {
    const { count, units } = this.network.buses;
    lowest.forEach((generation, balance) => {
      const row = this.layout.p + balance;
      if (highest[balance] - generation >= NARROWEST_RANGE) sides.add(row, generation, highest[balance]);
      else
        (units[balance % count].length === 0 ? this.loadRows : this.fixedUnitRows).push({ row, generation });
    });
  }
}
