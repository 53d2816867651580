// Turns a limit after a contingency into a linear limit on what is decided before it: the generators' MW, the plants'
// voltages and the shunts.
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { solvePowerFlow } from '../flow/planner-flow.ts';
import { slackBuses } from '../flow/targets.ts';
import { servedLoads } from '../grid/conditions.ts';
import { Judge, readingsOf } from '../grid/judge.ts';
import { controlRows, type LinearLimit, linearValue, withControlRows } from '../grid/linear-limit.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import { posedWithin } from '../outages/limits.ts';
import type { Outage } from '../outages/outage.ts';
import type { PointScreener } from '../outages/screener.ts';
import { byNewton, type Solved } from './aftermath.ts';
import { type MakeUp, Responders } from './makeup.ts';
import { excessOf, type Quantity, quantityOf, readQuantity, WEIGHTS } from './quantities.ts';
import { type BusSlopes, noSlopes, type Sensitivities } from './sensitivities.ts';
import { pocketOf, type Support, supportFor } from './support.ts';

/** A quantity's excess over its bound at one point, and to first order at any other: `excess` + the terms' change. */
export interface Tangent extends Pick<LinearLimit, 'rows' | 'coefficients'> {
  quantity: Quantity;
  /** Weighted, as all here. Negative where the limit is met. */
  excess: number;
  /** The sum of the terms at that point. */
  origin: number;
  /** By bus, for a generator that might start there. */
  slopes: BusSlopes;
  /** Where most of the MVAr are lacking at one bus: that bus and its neighbours. No start further away is of use. */
  pocket?: Set<number>;
}

export const excessAt = (tangent: Tangent, values: Float64Array): number =>
  tangent.excess + linearValue(tangent, values) - tangent.origin;

/** At one move, whose point `screener` has solved. */
export class Lineariser {
  private readonly screener: PointScreener;
  private readonly sensitivities: Sensitivities;
  private readonly responders: Responders;
  private readonly values: Float64Array;
  private readonly references: Int32Array;
  /** The buses with running generators, and those whose shunts may switch. */
  private readonly plants: number[];
  private readonly shunts: readonly number[];

  constructor(move: Move, screener: PointScreener, sensitivities: Sensitivities, shunts: readonly number[]) {
    const { intact, flow, rules } = screener;
    const network = networkOf(intact);
    this.screener = screener;
    this.sensitivities = sensitivities;
    this.responders = new Responders(intact, flow.solution, rules);
    this.values = withControlRows(move.network, move.rows, move.solution);
    this.references = slackBuses(network, this.responders.units);
    this.plants = [...network.buses.units.keys()].filter((bus) => network.buses.units[bus].length > 0);
    this.shunts = shunts;
  }

  /**
   * For a contingency without a solution: its worst overloads if the plants had no reactive limits. It is often a
   * transfer far beyond a rating that takes the voltages down.
   */
  overloads(outage: Outage, most: number): Tangent[] {
    const { screener } = this;
    const after = screener.after(outage);
    const rules = screener.rulesAfter(outage, after);
    const flow = solvePowerFlow(after, { ...rules, qLimits: false, start: screener.flow.values });
    if (!flow.converged) return [];
    const { breaches } = new Judge(flow.network, screener.limits).judge(
      readingsOf(flow.network, flow.values),
    );
    const worst = breaches.filter(({ kind }) => kind === 'flow').sort((a, b) => excessOf(b) - excessOf(a));
    return worst.length > 0
      ? this.tangentsAt(byNewton(after, flow, rules.areas), worst.slice(0, most).map(quantityOf))
      : [];
  }

  tangentsAt(
    { aftermath, posed, lost, areas, breaches }: Solved,
    quantities: readonly Quantity[],
  ): Tangent[] {
    const { screener, sensitivities } = this;
    const { network } = aftermath;
    const references = posed === screener.intact ? this.references : network.references;
    const values = sensitivities.load(aftermath, references);
    const imbalances = this.imbalancesOf(posed, lost, aftermath.dead, { values, dead: aftermath.dead });
    const makeUp = this.responders.makeUp(imbalances, lost, areas);
    const { p } = rowLayout(network);
    // What each bus's MW, MVAr and voltage would take off the references, which is MW for MW but for the losses.
    const relief = sensitivities.slopesOf(Array.from(references, (bus) => [p + bus, -1] as const));
    for (const bus of references) relief.active[bus] = 1;
    return quantities.map((quantity) => {
      const { kind, index, sign } = quantity;
      if (kind === 'reserve') return this.reserveTangent(quantity, imbalances, lost, areas);
      const { value, terms } = readQuantity(network, values, quantity, screener.limits);
      const slopes = sensitivities.slopesOf(terms);
      this.shareOut(slopes, makeUp, relief);
      if (kind === 'voltage-deviation') slopes.setpoint[index] -= 1;
      const from = kind === 'voltage-deviation' ? screener.flow.values[index] : 0;
      // A plant's reactive range is known from its breach alone.
      const breach = breaches.find((own) => kind === 'reactive' && own.kind === kind && own.index === index);
      const bound = breach ? value - breach.value : quantity.bound;
      return this.tangentOf({ ...quantity, bound }, sign * (value - from - bound), slopes, sign, makeUp.kept);
    });
  }

  /** `caution` is the p.u. by which the voltages are to stay inside their limits. */
  support(outage: Outage, side: 1 | -1, caution = 0): { support: Support; tangent: Tangent } | undefined {
    const { screener, responders } = this;
    const after = screener.after(outage);
    const network = networkOf(after);
    if (!network.buses.dead.includes(0)) return undefined;
    const intact = { values: screener.flow.values, dead: screener.flow.network.buses.dead };
    const imbalances = this.imbalancesOf(after, after.lostUnits, network.buses.dead, intact);
    const makeUp = responders.makeUp(imbalances, after.lostUnits, screener.rulesAfter(outage, after).areas);
    const dispatch = after.dispatch.slice();
    const { pg } = solutionParts(network, dispatch);
    makeUp.changes.forEach((change, unit) => (pg[unit] += change));
    const posed = posedWithin({ ...after, dispatch }, screener.limits);
    const support = supportFor(posed, responders.units.regulates, side, caution, screener.flow.values);
    if (!support) return undefined;
    this.shareOut(support.slopes, makeUp);
    const quantity = { kind: 'support', index: 0, sign: side, bound: 0 } as const;
    const tangent = this.tangentOf(quantity, support.total, support.slopes, 1, makeUp.kept);
    return { support, tangent: { ...tangent, pocket: pocketOf(network, support) } };
  }

  /** By island: the loads that are left and the losses of `flow`, less the dispatch of the generators that are left. */
  private imbalancesOf(
    posed: OperatingCase,
    lost: readonly number[],
    dead: Uint8Array,
    flow: { values: Rows; dead: Uint8Array },
  ): Float64Array {
    const network = networkOf(posed);
    const { island } = networkOf(this.screener.intact).buses;
    const { p } = rowLayout(network);
    const { pg } = solutionParts(
      network,
      posed === this.screener.intact ? this.screener.flow.solution : posed.dispatch,
    );
    const loads = servedLoads(network, posed.loads);
    const imbalances = new Float64Array(this.references.length);
    for (let bus = 0; bus < dead.length; bus++) {
      if (!flow.dead[bus]) imbalances[island[bus]] += flow.values[p + bus];
      if (dead[bus]) continue;
      imbalances[island[bus]] += loads[bus];
      for (const unit of network.buses.units[bus])
        if (!lost.includes(unit)) imbalances[island[bus]] -= pg[unit];
    }
    return imbalances;
  }

  /** The generators that respond can give no more than their range, so what they and the lost ones give before is what counts. */
  private reserveTangent(
    quantity: Quantity,
    imbalances: Float64Array,
    lost: readonly number[],
    areas?: readonly number[],
  ): Tangent {
    const { buses, generators } = networkOf(this.screener.intact);
    const { index, sign } = quantity;
    const own = buses.island[index];
    const { kept, room } = this.responders.makeUp(
      imbalances.map(() => sign),
      lost,
      areas,
      true,
    );
    const slopes = noSlopes(buses.count);
    // A generator that starts takes MW off them.
    buses.island.forEach((island, bus) => (slopes.active[bus] = -Number(island === own)));
    const counted = kept.map((share, unit) => share - generators.running[unit]);
    return this.tangentOf(quantity, sign * imbalances[own] - room[own], slopes, sign, counted);
  }

  /** Has the responding generators, in place of the references, take back what is injected. By default there are no losses. */
  private shareOut(slopes: BusSlopes, { shares }: MakeUp, relief?: BusSlopes): void {
    const { buses, generators } = networkOf(this.screener.intact);
    const [gains, totals] = [0, 1].map(() => new Float64Array(this.references.length));
    for (let unit = 0; unit < shares.length; unit++) {
      const bus = generators.bus[unit];
      gains[buses.island[bus]] += shares[unit] * slopes.active[bus];
      totals[buses.island[bus]] += shares[unit] * (relief?.active[bus] ?? 1);
    }
    for (let bus = 0; bus < buses.count; bus++) {
      const gain = gains[buses.island[bus]] / totals[buses.island[bus]] || 0;
      slopes.active[bus] -= gain * (relief?.active[bus] ?? 1);
      if (!relief) continue;
      slopes.reactive[bus] -= gain * relief.reactive[bus];
      slopes.setpoint[bus] -= gain * relief.setpoint[bus];
    }
  }

  private tangentOf(
    quantity: Quantity,
    excess: number,
    slopes: BusSlopes,
    sign: number,
    kept: Float64Array,
  ): Tangent {
    const network = networkOf(this.screener.intact);
    const { pg, bs } = controlRows(network);
    const { q } = rowLayout(network);
    const weight = WEIGHTS[quantity.kind];
    for (const part of [slopes.active, slopes.reactive, slopes.setpoint])
      for (let bus = 0; bus < part.length; bus++) part[bus] *= sign * weight;
    const [rows, coefficients]: number[][] = [[], []];
    const add = (row: number, coefficient: number): void => {
      if (coefficient === 0) return;
      rows.push(row);
      coefficients.push(coefficient);
    };
    const { regulates } = this.responders.units;
    const held = new Set<number>();
    for (const bus of this.plants) {
      const units = network.buses.units[bus];
      for (const unit of units) add(pg + unit, slopes.active[bus] * kept[unit]);
      if (units.some((unit) => regulates[unit])) held.add(bus).add(network.buses.regulated[bus]);
      else add(q + bus, slopes.reactive[bus]);
    }
    if (quantity.kind === 'voltage-deviation') held.add(quantity.index);
    for (const bus of held) add(bus, slopes.setpoint[bus]);
    for (const bus of this.shunts) add(bs + bus, slopes.reactive[bus] * this.values[bus] ** 2);
    const terms = { rows: new Int32Array(rows), coefficients: new Float64Array(coefficients) };
    return { ...terms, quantity, excess: weight * excess, origin: linearValue(terms, this.values), slopes };
  }
}
