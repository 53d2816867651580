// What a planner's power flow is told to hold: outputs, setpoints, reactive ranges and headroom, all in p.u.
import { clamp } from '../base/vectors.ts';
import { isWeatherDriven } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';

export const SLACK_MODES = ['distributed', 'single', 'area'] as const;

export interface FlowRules {
  /** Who takes an island's imbalance: all its units, its reference bus without limit, or the units in `areas`. */
  slack: (typeof SLACK_MODES)[number];
  /** Each generator's factor, by row of the case, by which they share it. By default they share by headroom. */
  participation?: readonly number[];
  /** With the slack `area`: those that a contingency touches. Without them, all respond. */
  areas?: readonly number[];
  /** A bus gives up its voltage setpoint when its units reach a reactive limit. */
  qLimits: boolean;
  /** Units at a bus that the case marks as a load bus keep their MVAr, as in MATPOWER and PSS/E. */
  keepBusTypes?: boolean;
}

/** The room to go `up` and `down`, and the weight by which what exceeds all room is shared. */
export type Room<Value> = Record<'up' | 'down' | 'beyond', Value>;

export interface UnitSchedule extends Room<Float64Array> {
  pg: Float64Array;
  qg: Float64Array;
  regulates: Uint8Array;
}

export interface BusSchedule extends Room<Float64Array> {
  /** Net injections. That of `q` counts only where the bus does not hold its voltage. */
  p: Float64Array;
  q: Float64Array;
  /** 1 where a unit regulates the voltage, with a net reactive injection between `qLow` and `qHigh`. */
  regulates: Uint8Array;
  qLow: Float64Array;
  qHigh: Float64Array;
  setpoint: Float64Array;
}

/** Stands in for an unlimited unit's headroom; the least weight keeps an island of condensers solvable. */
export const SHARE = { least: 1e-9, most: 1e3 };

/** DC lines and dispatchable loads keep their MW and MVAr. Wind, sun and water can only go down. */
export function unitSchedule(network: Network, dispatch: Solution, rules: FlowRules): UnitSchedule {
  const { buses, generators, case: grid } = network;
  const { count, pmin, pmax } = generators;
  const given = solutionParts(network, dispatch);
  const [pg, qg, up, down, beyond] = Array.from({ length: 5 }, () => new Float64Array(count));
  const regulates = new Uint8Array(count);
  for (let unit = 0; unit < count; unit++) {
    if (!generators.running[unit]) continue;
    const record = grid.generators[generators.row[unit]];
    pg[unit] = given.pg[unit] || 0;
    qg[unit] = given.qg[unit] || 0;
    if (record.dcLine || record.reactiveRatio !== undefined) continue;
    regulates[unit] = Number(
      !rules.keepBusTypes || grid.buses[buses.row[generators.bus[unit]]].type !== 'pq',
    );
    const canRise = !isWeatherDriven(record);
    up[unit] = canRise ? clamp(pmax[unit] - pg[unit], 0, SHARE.most) : 0;
    down[unit] = clamp(pg[unit] - pmin[unit], 0, SHARE.most);
    beyond[unit] = clamp(canRise ? pmax[unit] : 0, SHARE.least, SHARE.most);
  }
  const units = { pg, qg, regulates, up, down, beyond };
  slackBuses(network, units).forEach((slack, island) => {
    // Where nothing else can, even a DC line must set its island's voltage and balance it.
    if (!buses.units[slack].some((unit) => regulates[unit]))
      for (const unit of buses.units[slack]) [regulates[unit], beyond[unit]] = [1, SHARE.least];
    if (rules.slack !== 'single') return;
    generators.bus.forEach((bus, unit) => {
      if (buses.island[bus] === island && bus !== slack) up[unit] = down[unit] = beyond[unit] = 0;
    });
  });
  return units;
}

/** For each island, its reference if a unit regulates there, and otherwise its largest plant that does. */
export function slackBuses({ buses, generators, references }: Network, units: UnitSchedule): Int32Array {
  const merits = new Float64Array(buses.count);
  generators.bus.forEach((bus, unit) => {
    if (!generators.running[unit]) return;
    const size = 1 + clamp(generators.pmax[unit], 0, SHARE.most);
    if (!units.regulates[unit]) merits[bus] += SHARE.least * size;
    else merits[bus] += references[buses.island[bus]] === bus ? Infinity : size;
  });
  const slacks = references.slice();
  buses.island.forEach((island, bus) => {
    if (merits[bus] > merits[slacks[island]]) slacks[island] = bus;
  });
  return slacks;
}

export function busSchedule(
  network: Network,
  units: UnitSchedule,
  loads: Loads,
  setpoint: Float64Array,
): BusSchedule {
  const { count } = network.buses;
  const [p, q, qLow, qHigh, up, down, beyond] = Array.from({ length: 7 }, () => new Float64Array(count));
  const schedule = { p, q, qLow, qHigh, up, down, beyond, setpoint, regulates: new Uint8Array(count) };
  for (let bus = 0; bus < count; bus++)
    scheduleBus(network, units, loads, schedule, bus, network.buses.units[bus]);
  return schedule;
}

/** Sets one bus's schedule to the sum of its load and of the units that are `running` there. */
export function scheduleBus(
  { buses, generators }: Network,
  units: UnitSchedule,
  loads: Loads,
  schedule: BusSchedule,
  bus: number,
  running: readonly number[],
): void {
  const { p, q, qLow, qHigh, up, down, beyond, regulates } = schedule;
  p[bus] = -loads[bus];
  q[bus] = qLow[bus] = qHigh[bus] = -loads[buses.count + bus];
  up[bus] = down[bus] = beyond[bus] = regulates[bus] = 0;
  for (const unit of running) {
    p[bus] += units.pg[unit];
    q[bus] += units.qg[unit];
    qLow[bus] += units.regulates[unit] ? generators.qmin[unit] : units.qg[unit];
    qHigh[bus] += units.regulates[unit] ? generators.qmax[unit] : units.qg[unit];
    regulates[bus] |= units.regulates[unit];
    up[bus] += units.up[unit];
    down[bus] += units.down[unit];
    beyond[bus] += units.beyond[unit];
  }
}

export const noRoom = (): Room<number> => ({ up: 0, down: 0, beyond: 0 });

/** Sets `used` to the fractions of an island's `total` room that make up its imbalance. */
export function shareImbalance(imbalance: number, total: Room<number>, used: Room<number>): void {
  const within = clamp(imbalance, -total.down, total.up);
  used.up = within > 0 ? within / total.up : 0;
  used.down = within < 0 ? -within / total.down : 0;
  used.beyond = within === imbalance ? 0 : (imbalance - within) / total.beyond;
}

/** What one unit or bus then adds to its output. */
export function shareOf({ up, down, beyond }: Room<Float64Array>, index: number, used: Room<number>): number {
  return used.up * up[index] - used.down * down[index] + used.beyond * beyond[index];
}
