import { clamp } from '../base/vectors.ts';
import type { BusSchedule } from './bus-schedule.ts';
import type { Network } from '../grid/network.ts';

/** A bus that has returned to voltage control this often stays at its reactive limit, so that switching ends. */
const MAX_RETURNS = 2;
export const SWITCHING_TOLERANCE = 1e-7;

/** PV/PQ switching: which buses hold their setpoint, and which stand at a reactive limit. */
export class VoltageControl {
  readonly holdsVoltage: Uint8Array;
  /** The net reactive injection of each bus that does not. */
  readonly q: Float64Array;
  /** The buses that regulate under the schedule as it was at first. */
  readonly buses: number[];
  private readonly schedule: BusSchedule;
  private readonly island: Int32Array;
  private readonly returns: Uint8Array;
  private readonly holders: Int32Array;

  constructor({ buses, references }: Network, schedule: BusSchedule) {
    this.schedule = schedule;
    this.island = buses.island;
    this.holdsVoltage = schedule.regulates.slice();
    this.q = schedule.q.slice();
    this.buses = [...schedule.regulates.keys()].filter((bus) => schedule.regulates[bus]);
    this.returns = new Uint8Array(buses.count);
    this.holders = new Int32Array(references.length);
  }

  /** Takes up where another left off, under this one's schedule. */
  resume(other: VoltageControl): void {
    const { regulates, q, qLow, qHigh } = this.schedule;
    for (const bus of this.buses) {
      const isAtLimit = regulates[bus] && other.isAtLimit(bus);
      this.holdsVoltage[bus] = isAtLimit ? 0 : regulates[bus];
      const limit = other.q[bus] === other.schedule.qHigh[bus] ? qHigh[bus] : qLow[bus];
      this.q[bus] = isAtLimit ? limit : q[bus];
      this.returns[bus] = 0;
    }
  }

  isAtLimit(bus: number): boolean {
    return this.schedule.regulates[bus] === 1 && this.holdsVoltage[bus] === 0;
  }

  /** How many buses of each island hold their voltage. */
  countHolders(): Int32Array {
    const { holders, island, holdsVoltage } = this;
    holders.fill(0);
    for (const bus of this.buses) holders[island[bus]] += holdsVoltage[bus];
    return holders;
  }

  /** By how much a bus that holds its voltage is above its reactive range, or below it if negative. */
  excess(bus: number, injection: number): number {
    return injection - clamp(injection, this.schedule.qLow[bus], this.schedule.qHigh[bus]);
  }

  /**
   * Switches the buses that are on the wrong side, and returns them. A bus leaves its setpoint only for an excess
   * over `margin`, and never as the last of its island.
   */
  switchBuses(vm: Float64Array, injections: Float64Array, margin = SWITCHING_TOLERANCE): number[] {
    const { holdsVoltage, q, returns, island } = this;
    const { regulates, qLow, qHigh } = this.schedule;
    const holders = this.countHolders();
    const switched: number[] = [];
    for (const bus of this.buses) {
      if (!regulates[bus]) continue;
      if (holdsVoltage[bus]) {
        const excess = this.excess(bus, injections[bus]);
        if (Math.abs(excess) < margin || holders[island[bus]] === 1) continue;
        q[bus] = excess > 0 ? qHigh[bus] : qLow[bus];
        holders[island[bus]]--;
      } else {
        if (this.overshoot(bus, vm) < margin || returns[bus] === MAX_RETURNS) continue;
        returns[bus]++;
        holders[island[bus]]++;
      }
      holdsVoltage[bus] ^= 1;
      switched.push(bus);
    }
    return switched;
  }

  /** How many buses were left at a limit that their regulator would leave. That is common close to a collapse. */
  countUnsettled(vm: Float64Array): number {
    let count = 0;
    for (const bus of this.buses)
      if (
        this.returns[bus] === MAX_RETURNS &&
        this.isAtLimit(bus) &&
        this.overshoot(bus, vm) > SWITCHING_TOLERANCE
      )
        count++;
    return count;
  }

  /** How far a bus at a limit has passed its setpoint. */
  private overshoot(bus: number, vm: Float64Array): number {
    const { qLow, qHigh, setpoint } = this.schedule;
    return qLow[bus] === qHigh[bus] ? 0 : (vm[bus] - setpoint[bus]) * (this.q[bus] === qHigh[bus] ? 1 : -1);
  }
}
