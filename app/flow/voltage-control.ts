import { clamp } from '../base/vectors.ts';
import type { Network } from '../grid/network.ts';
import type { BusTargets } from './targets.ts';
import { valueAt } from './voltage-dependence.ts';

/** A bus that has returned to voltage control this often stays at its reactive limit, so that switching ends. */
const MAX_RETURNS = 2;
export const SWITCHING_TOLERANCE = 1e-7;

/** The plants that hold one bus, of which some are remote. */
export interface RegulatingGroup {
  regulated: number;
  members: number[];
}

/** PV/PQ switching: which plants hold their voltage schedule, and which stand at a reactive limit. */
export class VoltageControl {
  /** 1 where a plant holds the voltage of the bus that it regulates. */
  readonly holdsVoltage: Uint8Array;
  /** 1 where a plant stands at its upper limit, and -1 at its lower one. */
  readonly side: Int8Array;
  /** The net reactive injection of each bus that holds no voltage, without what follows its voltage. */
  readonly q: Float64Array;
  /** The buses that regulate under the targets as they were at first. */
  readonly buses: number[] = [];
  readonly groups: RegulatingGroup[];
  /** By member. */
  readonly groupOf = new Map<number, RegulatingGroup>();
  readonly targets: BusTargets;
  /** What the voltages last given to `follow` add to the targets. */
  readonly added: Record<'p' | 'q' | 'low' | 'high', Float64Array>;
  private readonly network: Network;
  private readonly returns: Uint8Array;
  private readonly holders: Int32Array;
  private overdrawn = -1;

  constructor(network: Network, targets: BusTargets) {
    const { count } = network.buses;
    const { regulates, regulated } = targets;
    this.targets = targets;
    this.network = network;
    this.holdsVoltage = regulates.slice();
    this.side = new Int8Array(count);
    this.q = targets.q.slice();
    this.returns = new Uint8Array(count);
    this.holders = new Int32Array(network.references.length);
    const zeros = new Float64Array(count);
    const column = (): Float64Array => (targets.dependence.length > 0 ? zeros.slice() : zeros);
    this.added = { p: column(), q: column(), low: column(), high: column() };
    for (let bus = 0; bus < count; bus++) if (regulates[bus]) this.buses.push(bus);
    const remote = this.buses.filter((bus) => regulated[bus] !== bus);
    this.groups = [...Map.groupBy(remote, (bus) => regulated[bus])].map(([held, members]) => ({
      regulated: held,
      members: regulates[held] && regulated[held] === held ? [held, ...members] : members,
    }));
    for (const group of this.groups) for (const bus of group.members) this.groupOf.set(bus, group);
  }

  /** Takes up where another left off, under this one's targets. */
  resume(other: Pick<VoltageControl, 'side'>): void {
    const { regulates } = this.targets;
    for (const bus of this.buses) {
      this.place(bus, regulates[bus] ? other.side[bus] : 0);
      this.returns[bus] = 0;
    }
  }

  /** Brings loads and limits that depend on voltage up to date. */
  follow(vm: Float64Array): void {
    const { added } = this;
    for (const { bus, p, q, low, high } of this.targets.dependence) {
      added.p[bus] = valueAt(p, vm[bus]);
      added.q[bus] = valueAt(q, vm[bus]);
      added.low[bus] = added.q[bus] + valueAt(low, vm[bus]);
      added.high[bus] = added.q[bus] + valueAt(high, vm[bus]);
    }
  }

  isAtLimit(bus: number): boolean {
    return this.side[bus] !== 0;
  }

  /** How many plants of each island hold their voltage. A shunt cannot be the last to do so, and does not count. */
  countHolders(): Int32Array {
    const { holders, holdsVoltage } = this;
    const { island } = this.network.buses;
    const { isShunt } = this.targets;
    holders.fill(0);
    for (const bus of this.buses) if (!isShunt[bus]) holders[island[bus]] += holdsVoltage[bus];
    return holders;
  }

  /** Where no plant of an island holds a voltage, all do again. */
  ensureHolders(): void {
    const holders = this.countHolders();
    for (const bus of this.buses) if (holders[this.network.buses.island[bus]] === 0) this.place(bus, 0);
  }

  /** By how much a bus that holds its voltage is above its reactive range, or below it if negative. */
  excess(bus: number, injection: number): number {
    return injection - clamp(injection, this.lowest(bus), this.highest(bus));
  }

  /** The reactive injection of a member, if it shared with those of its group that hold. NaN if none does. */
  sharedInjection({ members }: RegulatingGroup, bus: number, injections: Float64Array): number {
    const { share, sharedFrom } = this.targets;
    let given = 0;
    let shares = 0;
    for (const member of members) {
      if (!this.holdsVoltage[member]) continue;
      given += injections[member] - sharedFrom[member] - this.added.q[member];
      shares += share[member];
    }
    return sharedFrom[bus] + this.added.q[bus] + (share[bus] * given) / shares;
  }

  /**
   * Switches the `candidates` that are on the wrong side, and returns them. A plant leaves its schedule only for an
   * excess over `margin`, and never as the last of its island, nor as a swing bus.
   */
  switchBuses(
    vm: Float64Array,
    injections: Float64Array,
    margin = SWITCHING_TOLERANCE,
    candidates = this.buses,
  ): number[] {
    const { holdsVoltage, returns } = this;
    const { island } = this.network.buses;
    const { regulates, isSwing, isShunt, qLow, qHigh } = this.targets;
    const { low, high } = this.added;
    let holders: Int32Array | undefined;
    const switched: number[] = [];
    const sides: number[] = [];
    this.overdrawn = -1;
    for (let at = 0; at < candidates.length; at++) {
      const bus = candidates[at];
      if (!regulates[bus]) continue;
      const injection = injections[bus];
      const stays = holdsVoltage[bus]
        ? isSwing[bus] === 1 ||
          (injection - (qHigh[bus] + high[bus]) < margin && qLow[bus] + low[bus] - injection < margin)
        : returns[bus] === MAX_RETURNS || !this.wouldReturn(bus, vm, injections, margin);
      if (stays) continue;
      holders ??= this.countHolders();
      const counted = 1 - isShunt[bus];
      if (holdsVoltage[bus] && counted && holders[island[bus]] === 1) {
        this.overdrawn = bus;
        continue;
      }
      holders[island[bus]] += holdsVoltage[bus] ? -counted : counted;
      if (!holdsVoltage[bus]) returns[bus]++;
      switched.push(bus);
      sides.push(holdsVoltage[bus] ? Math.sign(this.excess(bus, injection)) : 0);
    }
    // Only now, since the members of a group are judged by each other.
    switched.forEach((bus, at) => this.place(bus, sides[at]));
    return switched;
  }

  /** How many buses were left at a limit that their regulator would leave. That is common close to a collapse. */
  countUnsettled(vm: Float64Array, injections: Float64Array): number {
    let count = 0;
    for (const bus of this.buses) {
      const isKept = this.returns[bus] === MAX_RETURNS && this.isAtLimit(bus);
      if (isKept && this.wouldReturn(bus, vm, injections, SWITCHING_TOLERANCE)) count++;
    }
    return count;
  }

  /** Whether the last switching left an island's last holder beyond its range, where another might have been the last. */
  hasOverdrawnHolder(): boolean {
    const { island } = this.network.buses;
    return (
      this.overdrawn >= 0 &&
      this.buses.some((bus) => island[bus] === island[this.overdrawn] && this.isAtLimit(bus))
    );
  }

  /** Lets those buses return again. */
  forgetReturns(): void {
    this.returns.fill(0);
  }

  private place(bus: number, side: number): void {
    const { regulates, q, qLow, qHigh, isSwing } = this.targets;
    const own = (this.side[bus] = isSwing[bus] ? 0 : side);
    this.holdsVoltage[bus] = own === 0 ? regulates[bus] : 0;
    this.q[bus] = own === 0 ? q[bus] : own > 0 ? qHigh[bus] : qLow[bus];
  }

  private lowest(bus: number): number {
    return this.targets.qLow[bus] + this.added.low[bus];
  }

  private highest(bus: number): number {
    return this.targets.qHigh[bus] + this.added.high[bus];
  }

  /** Whether a plant at a limit is `margin` from needing it: by its share while others hold the bus, and otherwise by voltage. */
  private wouldReturn(bus: number, vm: Float64Array, injections: Float64Array, margin: number): boolean {
    const { regulated, setpoint } = this.targets;
    if (this.lowest(bus) === this.highest(bus)) return false;
    const group = this.groups.length > 0 ? this.groupOf.get(bus) : undefined;
    const spare = group ? injections[bus] - this.sharedInjection(group, bus, injections) : NaN;
    const overshoot = Number.isNaN(spare) ? vm[regulated[bus]] - setpoint[regulated[bus]] : spare;
    return this.side[bus] * overshoot >= margin;
  }
}
