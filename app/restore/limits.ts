import { couplingLayout } from '../grid/branch-hessian.ts';
import { outputSpan } from '../grid/dispatch.ts';
import { readLimits } from '../grid/limits.ts';
import type { Network } from '../grid/network.ts';
import { type RowLayout, rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import type { LocalModel } from './local-model.ts';

/** An injection that the generation at its bus leaves no choice in. */
export interface FixedInjection {
  row: number;
  generation: number;
}

/** A generating range narrower than this, p.u., has no interior to speak of and is held like a load. */
const NARROWEST_RANGE = 1e-7;

/** Limits of one shape, each as sign x (value - bound) <= 0. */
class Sides {
  readonly at: number[] = [];
  readonly sign: number[] = [];
  readonly bound: number[] = [];

  /** Equal bounds get the little room that the barrier needs. Returns how many sides are finite. */
  add(at: number, low: number, high: number): number {
    const room = Math.max(0, NARROWEST_RANGE - (high - low)) / 2;
    return this.addSide(at, -1, low - room) + this.addSide(at, 1, high + room);
  }

  private addSide(at: number, sign: number, bound: number): number {
    if (!Number.isFinite(bound)) return 0;
    this.at.push(at);
    this.sign.push(sign);
    this.bound.push(bound);
    return 1;
  }
}

/**
 * The network's limits as one list of excesses that must not be positive: bounds on voltages and injections, then
 * on Q - ratio x P where a unit has a fixed power factor, then on angles, then on flows. The excess of a flow is
 * (p^2 + q^2 - rating^2) / (2 rating), which is smooth at zero flow and near the rating equals |S| - rating.
 * For a current, the first rating in it is times the voltage.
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
  private readonly couplings: ReturnType<typeof couplingLayout>;
  /** A row of h(x), the active one if there are two; for an angle, a branch. */
  private readonly at: Int32Array;
  private readonly sign: Float64Array;
  private readonly caseBound: Float64Array;
  /** With the scenario's loads taken off the generators' bounds. */
  private readonly bound: Float64Array;
  private readonly firstRatio: number;
  private readonly firstAngle: number;
  private readonly firstFlow: number;
  private readonly ratios: number[] = [];
  /** For each limit on a flow: the bus of its end if it is a current, and otherwise -1. */
  private readonly currentBus: Int32Array;
  /** The derivatives of each flow's excess by its active and its reactive part, and by its voltage. */
  private readonly byActive: Float64Array;
  private readonly byReactive: Float64Array;
  private readonly byVoltage: Float64Array;

  /** With `injections: false`, all that limits a unit is left out, for a solver that has variables for them. */
  constructor(network: Network, { injections = true } = {}) {
    const { from, to } = network.branches;
    const layout = (this.layout = rowLayout(network));
    this.network = network;
    this.couplings = couplingLayout(network);
    const groups = [new Sides(), new Sides(), new Sides(), new Sides()];
    const [rows, ratios, angles, flows] = groups;
    const [lowest, highest] = [0, 1].map(() => new Float64Array(layout.pf - layout.p));
    const addOutput =
      (first: number) =>
      (unit: number, min: number, max: number): void => {
        lowest[first + network.generators.bus[unit]] += min;
        highest[first + network.generators.bus[unit]] += max;
      };
    const tiedBuses = new Map<number, Set<number>>();
    const currentBus: number[] = [];
    const addEnds = (branch: number, rating: number, fromBus: number, toBus: number): void => {
      flows.add(layout.pf + branch, -Infinity, rating);
      flows.add(layout.pt + branch, -Infinity, rating);
      currentBus.push(fromBus, toBus);
    };
    readLimits(network, {
      voltage: (bus, min, max) => rows.add(bus, min, max),
      activePower: addOutput(0),
      reactivePower: addOutput(network.buses.count),
      reactiveRatio(unit, ratio) {
        const bus = network.generators.bus[unit];
        tiedBuses.set(bus, (tiedBuses.get(bus) ?? new Set<number>()).add(ratio));
      },
      flow: (branch, rating) => addEnds(branch, rating, -1, -1),
      current: (branch, rating) => addEnds(branch, rating, from[branch], to[branch]),
      angle: (branch, min, max) => angles.add(branch, min, max),
    });
    if (injections) {
      for (const [bus, own] of tiedBuses) this.addPolygon(bus, own, ratios, lowest, highest);
      this.addInjections(rows, lowest, highest);
    }

    this.firstRatio = rows.at.length;
    this.firstAngle = this.firstRatio + ratios.at.length;
    this.firstFlow = this.firstAngle + angles.at.length;
    this.count = this.firstFlow + flows.at.length;
    const joined = (name: 'at' | 'sign' | 'bound'): number[] =>
      rows[name].concat(ratios[name], angles[name], flows[name]);
    this.at = new Int32Array(joined('at'));
    this.sign = new Float64Array(joined('sign'));
    this.caseBound = new Float64Array(joined('bound'));
    this.bound = this.caseBound.slice();
    this.currentBus = new Int32Array(this.count).fill(-1);
    this.currentBus.set(currentBus, this.firstFlow);
    [this.excess, this.byActive, this.byReactive, this.byVoltage] = groups.map(
      () => new Float64Array(this.count),
    );
  }

  setLoads(loads: Loads): void {
    for (let limit = 0; limit < this.firstAngle; limit++) {
      const load = this.at[limit] - this.layout.p;
      if (load < 0) continue;
      this.bound[limit] =
        this.caseBound[limit] - (limit < this.firstRatio ? loads[load] : this.offRatio(limit, loads, load));
    }
  }

  /** Updates `excess` and returns the largest. */
  evaluate(values: Rows): number {
    const { at, sign, bound, excess, currentBus, firstFlow } = this;
    const { count } = this.network.branches;
    let largest = -Infinity;
    for (let limit = 0; limit < this.count; limit++) {
      if (limit < firstFlow) {
        excess[limit] = sign[limit] * (this.linearPart(limit, values) - bound[limit]);
      } else {
        const active = (this.byActive[limit] = values[at[limit]] / bound[limit]);
        const reactive = (this.byReactive[limit] = values[at[limit] + count] / bound[limit]);
        let voltage = 1;
        if (currentBus[limit] >= 0)
          this.byVoltage[limit] = -bound[limit] * (voltage = values[currentBus[limit]]);
        excess[limit] = 0.5 * bound[limit] * (active * active + reactive * reactive - voltage * voltage);
      }
      if (excess[limit] > largest) largest = excess[limit];
    }
    return largest;
  }

  /** The first-order change of an excess when h(x) changes by `change`. */
  changeOf(limit: number, change: Rows): number {
    if (limit < this.firstFlow) return this.sign[limit] * this.linearPart(limit, change);
    const at = this.at[limit];
    const bus = this.currentBus[limit];
    const byFlow =
      this.byActive[limit] * change[at] + this.byReactive[limit] * change[at + this.network.branches.count];
    return bus < 0 ? byFlow : byFlow + this.byVoltage[limit] * change[bus];
  }

  /** Adds `force` x excess to the model's objective, to first order. */
  addForce({ pulls }: LocalModel, limit: number, force: number): void {
    const { count, from, to } = this.network.branches;
    const at = this.at[limit];
    if (limit < this.firstRatio) {
      pulls[at] -= this.sign[limit] * force;
    } else if (limit < this.firstAngle) {
      pulls[at] += this.sign[limit] * force * this.ratios[limit - this.firstRatio];
      pulls[at + this.network.buses.count] -= this.sign[limit] * force;
    } else if (limit < this.firstFlow) {
      pulls[this.layout.va + from[at]] -= this.sign[limit] * force;
      pulls[this.layout.va + to[at]] += this.sign[limit] * force;
    } else {
      pulls[at] -= this.byActive[limit] * force;
      pulls[at + count] -= this.byReactive[limit] * force;
      if (this.currentBus[limit] >= 0) pulls[this.currentBus[limit]] -= this.byVoltage[limit] * force;
    }
  }

  /** Adds `force` x excess with the convex part of its curvature, and `stiffness` x (change of excess)^2 / 2. */
  addSpring(model: LocalModel, limit: number, force: number, stiffness: number): void {
    const { count } = this.network.branches;
    const { weights, couplings } = model;
    const at = this.at[limit];
    this.addForce(model, limit, force);
    if (limit < this.firstRatio) {
      weights[at] += stiffness;
    } else if (limit < this.firstAngle) {
      const ratio = this.ratios[limit - this.firstRatio];
      weights[at] += stiffness * ratio * ratio;
      weights[at + this.network.buses.count] += stiffness;
      couplings[this.couplings.injections + at - this.layout.p] -= stiffness * ratio;
    } else if (limit < this.firstFlow) {
      model.angleWeights[at] += stiffness;
    } else {
      const active = this.byActive[limit];
      const reactive = this.byReactive[limit];
      const curvature = force / this.bound[limit];
      const end = at - this.layout.pf - (at < this.layout.pt ? 0 : count);
      weights[at] += stiffness * active * active + curvature;
      weights[at + count] += stiffness * reactive * reactive + curvature;
      couplings[end] += stiffness * active * reactive;
      if (this.currentBus[limit] < 0) return;
      const voltage = this.byVoltage[limit];
      weights[this.currentBus[limit]] += stiffness * voltage * voltage;
      couplings[this.couplings.activeVoltage + end] += stiffness * active * voltage;
      couplings[this.couplings.reactiveVoltage + end] += stiffness * reactive * voltage;
    }
  }

  /** The weight that `weights` puts on the limited quantity itself. */
  weightOn(limit: number, weights: Rows): number {
    const at = this.at[limit];
    if (limit < this.firstRatio || limit >= this.firstFlow) return weights[at];
    return weights[limit < this.firstAngle ? at + this.network.buses.count : this.layout.pf + at];
  }

  private linearPart(limit: number, rows: Rows): number {
    const at = this.at[limit];
    if (limit < this.firstRatio) return rows[at];
    if (limit < this.firstAngle) return this.offRatio(limit, rows, at);
    const { from, to } = this.network.branches;
    return rows[this.layout.va + from[at]] - rows[this.layout.va + to[at]];
  }

  /** Q - ratio x P, where P is at `active` and Q one set of buses further on. */
  private offRatio(limit: number, powers: Float64Array, active: number): number {
    return powers[active + this.network.buses.count] - this.ratios[limit - this.firstRatio] * powers[active];
  }

  /** Narrows a bus's ranges of P and Q to its polygon, and adds the slanted sides. A polygon without width has none. */
  private addPolygon(
    bus: number,
    ratios: Set<number>,
    sides: Sides,
    lowest: Float64Array,
    highest: Float64Array,
  ): void {
    const { generators, buses } = this.network;
    const [active, reactive] = [bus, buses.count + bus];
    ({ min: lowest[active], max: highest[active] } = outputSpan(generators, buses.units[bus], 1, 0));
    ({ min: lowest[reactive], max: highest[reactive] } = outputSpan(generators, buses.units[bus], 0, 1));
    if ([active, reactive].some((at) => highest[at] - lowest[at] < NARROWEST_RANGE)) return;
    for (const ratio of ratios) {
      const { min, max } = outputSpan(generators, buses.units[bus], -ratio, 1);
      for (let added = sides.add(this.layout.p + bus, min, max); added > 0; added--) this.ratios.push(ratio);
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
