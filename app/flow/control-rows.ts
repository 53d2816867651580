// The one rule by which controls enter the equations of both power flows. Each bus has a row for its MW, and a second:
//   a bus that holds its own voltage alone:  V = schedule
//   a plant of a regulating group:           Q = its share of the group's Q + gain x (schedule - V of the regulated bus)
//   any other bus:                           Q = its target, or its limit
// The shares sum to the whole, so a group's rows hold only if its voltage is on schedule, whatever the gain. A very
// large gain makes the step that of Newton's method with an exact voltage equation, and needs no pivoting across buses.
import { busPattern } from '../grid/bus-pattern.ts';
import type { Network } from '../grid/network.ts';
import { analyseBlocks, type BlockPattern } from '../sparse/block-pattern.ts';
import type { VoltageControl } from './voltage-control.ts';
import { slopeAt, type VoltageDependence } from './voltage-dependence.ts';

/** p.u. of reactive power for 1 p.u. of voltage. It costs the factor 7 of its 16 digits, which only steps depend on. */
const GAIN = 1e7;

export interface FlowPattern {
  pattern: BlockPattern;
  /** The pattern's edge from a bus to another that it may regulate. */
  linkOf(bus: number, regulated: number): number;
}

const patterns = new WeakMap<Int32Array, FlowPattern>();

/** The bus graph, with an edge for each remote regulation. It is analysed once for a structure. */
export function flowPattern(network: Network): FlowPattern {
  const { buses, branches, busIndex, case: grid } = network;
  const known = patterns.get(buses.regulated);
  if (known) return known;
  const links = new Map<number, number>();
  const [from, to]: number[][] = [[], []];
  const link = (bus: number, regulated = bus): void => {
    if (regulated === bus) return;
    links.set(bus * buses.count + regulated, branches.count + from.length);
    from.push(bus);
    to.push(regulated);
  };
  buses.row.forEach((row, bus) => {
    const shunt = grid.buses[row].switchedShunt;
    link(bus, buses.regulated[bus]);
    if (shunt?.continuous && shunt.control) link(bus, busIndex.get(shunt.control.bus));
  });
  const joined = (ends: Int32Array, more: number[]): Int32Array => Int32Array.from([...ends, ...more]);
  const own: FlowPattern = {
    pattern:
      links.size === 0
        ? busPattern(network)
        : analyseBlocks(buses.count, joined(branches.from, from), joined(branches.to, to)),
    linkOf: (bus, regulated) => links.get(bus * buses.count + regulated) ?? -1,
  };
  patterns.set(buses.regulated, own);
  return own;
}

/** Mismatches are active, then reactive, for each bus in turn. Blocks have the rows P and Q, and the columns angle and V. */
export class ControlRows {
  readonly control: VoltageControl;
  /** The buses whose rows are not those of a plain power flow. */
  readonly buses: number[];
  /** 0 outside the groups. */
  private readonly gain: Float64Array;
  private readonly dependenceOf: Map<number, VoltageDependence>;

  constructor(control: VoltageControl) {
    const { share, dependence } = control.targets;
    this.control = control;
    this.dependenceOf = new Map(dependence.map((own) => [own.bus, own]));
    this.buses = [...new Set([...this.dependenceOf.keys(), ...control.groupOf.keys()])];
    this.gain = new Float64Array(control.q.length);
    for (const { members } of control.groups) {
      const mean = members.reduce((sum, bus) => sum + share[bus], 0) / members.length;
      for (const bus of members) this.gain[bus] = (GAIN * share[bus]) / mean;
    }
  }

  /** Its second row is that of the identity. */
  fixesVoltage(bus: number): boolean {
    return this.control.holdsVoltage[bus] === 1 && this.gain[bus] === 0;
  }

  /** The slope of a bus's second row by the voltage of the bus that it regulates. */
  gainOf(bus: number): number {
    return this.control.holdsVoltage[bus] * this.gain[bus];
  }

  /** The slope by its own voltage that a bus's load adds to its first row. */
  activeSlope(bus: number, vm: number): number {
    const own = this.dependenceOf.get(bus);
    return own ? -slopeAt(own.p, vm) : 0;
  }

  /** The same for its second row, with the slope of the limit that it stands at. */
  reactiveSlope(bus: number, vm: number): number {
    const own = this.dependenceOf.get(bus);
    if (!own || this.fixesVoltage(bus)) return 0;
    const side = this.control.side[bus];
    return -slopeAt(own.q, vm) - (side === 0 ? 0 : slopeAt(side > 0 ? own.high : own.low, vm));
  }

  /** Turns the mismatches of a plain power flow into those with controls. Returns the largest error of a group's voltage. */
  complete(vm: Float64Array, injections: Float64Array, mismatch: Float64Array): number {
    const { control } = this;
    const { holdsVoltage, side, added, targets } = control;
    control.follow(vm);
    for (const { bus } of targets.dependence) {
      mismatch[2 * bus] += added.p[bus];
      if (!holdsVoltage[bus])
        mismatch[2 * bus + 1] += (side[bus] === 0 ? added.q : side[bus] > 0 ? added.high : added.low)[bus];
    }
    let largest = 0;
    for (const group of control.groups) {
      for (const bus of group.members) {
        if (!holdsVoltage[bus]) continue;
        mismatch[2 * bus + 1] = control.sharedInjection(group, bus, injections) - injections[bus];
        largest = Math.max(largest, Math.abs(targets.setpoint[group.regulated] - vm[group.regulated]));
      }
    }
    return largest;
  }

  /** Makes the mismatches the right-hand side of a step. */
  addVoltageErrors(vm: Float64Array, mismatch: Float64Array): void {
    const { groups, targets } = this.control;
    for (const { regulated, members } of groups) {
      const error = targets.setpoint[regulated] - vm[regulated];
      for (const bus of members) mismatch[2 * bus + 1] += this.gainOf(bus) * error;
    }
  }
}
