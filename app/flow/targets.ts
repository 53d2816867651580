// What a planner's power flow is told to hold: outputs, setpoints, reactive ranges and headroom, all in p.u.
import { clamp } from '../base/vectors.ts';
import { type Case, isCondenser, isWeatherDriven } from '../grid/case.ts';
import { servedLoads } from '../grid/conditions.ts';
import { CONTROL_KINDS, type ControlKind } from '../grid/controls.ts';
import type { Network } from '../grid/network.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';
import { networkOf, type OperatingCase } from './operating-case.ts';
import type { Swings } from './power-flow.ts';
import { type ControlledShunt, reachable, shuntsAsPlants, voltageSchedule } from './regulation.ts';
import { type VoltageDependence, voltageDependence } from './voltage-dependence.ts';

export const SLACK_MODES = ['distributed', 'single', 'area'] as const;
export const CONTROL_WORDS = ['all', ...CONTROL_KINDS] as const;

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
  /** The devices that follow their bands. `all` is those that the case's own solution settings do not lock. */
  controls?: readonly (typeof CONTROL_WORDS)[number][];
}

export function activeControls(
  { lockedControls }: Case,
  { controls = [] }: Pick<FlowRules, 'controls'>,
): ControlKind[] {
  return CONTROL_KINDS.filter(
    (kind) => controls.includes(kind) || (controls.includes('all') && !lockedControls?.includes(kind)),
  );
}

/** A warning, if `all` leaves some of the controls locked. */
export function lockedNote(grid: Case, rules: Pick<FlowRules, 'controls'>): string[] {
  const active = activeControls(grid, rules);
  const locked = rules.controls?.includes('all')
    ? CONTROL_KINDS.filter((kind) => !active.includes(kind))
    : [];
  return locked.length > 0
    ? [
        `The case's SOLVER record locks these controls: ${locked.join(', ')}. Name them among the controls to let them act.`,
      ]
    : [];
}

/** The room to go `up` and `down`, and the weight by which what exceeds all room is shared. */
export type Room<Value> = Record<'up' | 'down' | 'beyond', Value>;

export interface UnitTargets extends Room<Float64Array> {
  pg: Float64Array;
  qg: Float64Array;
  regulates: Uint8Array;
  /** Its weight in balancing a bus or an island. 0 for a condenser, which gives no MW. */
  capacity: Float64Array;
}

export interface BusTargets extends Room<Float64Array> {
  /** Net injections. That of `q` counts only where the bus does not hold its voltage. */
  p: Float64Array;
  q: Float64Array;
  /** 1 where a unit regulates the voltage, with a net reactive injection between `qLow` and `qHigh`. */
  regulates: Uint8Array;
  qLow: Float64Array;
  qHigh: Float64Array;
  /** The bus that each holds, and the voltage schedule of each bus that is held. */
  regulated: Int32Array;
  setpoint: Float64Array;
  /** Plants that hold one bus give `sharedFrom`, and the rest in proportion to `share`. */
  share: Float64Array;
  sharedFrom: Float64Array;
  /** 1 where what regulates is a continuous shunt. */
  isShunt: Uint8Array;
  /** 1 at a single slack, and at each of an island's several swing buses. Such a bus passes its reactive limits. */
  isSwing: Uint8Array;
  dependence: VoltageDependence[];
}

export interface FlowTargets {
  units: UnitTargets;
  targets: BusTargets;
  /** The continuous shunts that act as plants. */
  shunts: ControlledShunt[];
  /** Only with a single slack, and several swing buses in an island. */
  swings?: Swings;
}

export function flowTargets(posed: OperatingCase, rules: FlowRules): FlowTargets {
  const network = networkOf(posed);
  const { buses, generators, case: grid } = network;
  const loads = servedLoads(network, posed.loads);
  const served = { ...posed, loads };
  const units = unitTargets(network, posed.dispatch, rules);
  const shunts = activeControls(grid, rules).includes('svc') ? shuntsAsPlants(network, units.regulates) : [];
  const given = solutionParts(network, posed.dispatch).vm;
  const scheduled = given.every((vm) => vm > 0) ? given : voltageSchedule(network);
  const targets = emptyTargets(given.map((vm, bus) => (vm > 0 ? vm : scheduled[bus] || 1)));
  targets.dependence = voltageDependence(network, loads, posed.loadVoltages, shunts);
  for (const { bus, regulated, band } of shunts)
    [targets.isShunt[bus], targets.regulated[bus], targets.setpoint[regulated]] = [1, regulated, band.low];
  for (let bus = 0; bus < buses.count; bus++) {
    const running = buses.units[bus];
    sumTargets(network, served, units, targets, bus, running);
    const leader = running.find((unit) => units.regulates[unit]);
    if (leader === undefined) continue;
    targets.regulated[bus] = reachable(network, bus, buses.regulated[bus]);
    targets.share[bus] = grid.generators[generators.row[leader]].reactiveShare ?? 100;
  }
  const slacks = slackBuses(network, units);
  const isOtherSwing = (bus: number): boolean =>
    grid.buses[buses.row[bus]].type === 'reference' &&
    slacks[buses.island[bus]] !== bus &&
    buses.units[bus].some((unit) => units.capacity[unit] > 0);
  const others = [...new Set(generators.bus.filter(isOtherSwing))];
  // Several swing buses stand for a grid beyond the case, so they hold their voltages whoever balances the MW.
  for (const bus of others) targets.isSwing[bus] = targets.isSwing[slacks[buses.island[bus]]] = 1;
  if (rules.slack !== 'single') return { units, targets, shunts };
  for (const bus of slacks) targets.isSwing[bus] = 1;
  return { units, targets, shunts, ...(others.length > 0 && { swings: { slacks, others } }) };
}

/** No injections, and no bus that regulates. */
export function emptyTargets(setpoint: Float64Array): BusTargets {
  const zeros = (): Float64Array => new Float64Array(setpoint.length);
  const flags = (): Uint8Array => new Uint8Array(setpoint.length);
  return {
    ...{ p: zeros(), q: zeros(), qLow: zeros(), qHigh: zeros(), up: zeros(), down: zeros(), beyond: zeros() },
    ...{
      regulates: flags(),
      isShunt: flags(),
      isSwing: flags(),
      share: zeros().fill(100),
      sharedFrom: zeros(),
    },
    regulated: new Int32Array(setpoint.length).map((_, bus) => bus),
    setpoint,
    dependence: [],
  };
}

/** The least weight keeps an island of condensers solvable. */
export const LEAST_SHARE = 1e-9;
/** Stands in for an unlimited generator's headroom: 100,000 MW, in p.u. */
export const ampleRoom = ({ baseMva }: Network): number => 1e5 / baseMva;
/** An external grid without limits has so many times that, and so gives all but a trace of what is needed. */
const EXTERNAL_GRID_ROOM = 1e6;

/** DC lines and dispatchable loads keep their MW and MVAr. Wind, sun and water can only go down. */
export function unitTargets(network: Network, dispatch: Solution, rules: FlowRules): UnitTargets {
  const { buses, generators, case: grid } = network;
  const { count, pmin, pmax } = generators;
  const given = solutionParts(network, dispatch);
  const [pg, qg, up, down, capacity] = Array.from({ length: 5 }, () => new Float64Array(count));
  const regulates = new Uint8Array(count);
  for (let unit = 0; unit < count; unit++) {
    if (!generators.running[unit]) continue;
    const record = grid.generators[generators.row[unit]];
    pg[unit] = given.pg[unit] || 0;
    qg[unit] = given.qg[unit] || 0;
    if (record.compensator) regulates[unit] = 1;
    if (record.compensator || record.dcLine || record.reactiveRatio !== undefined) continue;
    regulates[unit] = Number(
      !rules.keepBusTypes || grid.buses[buses.row[generators.bus[unit]]].type !== 'pq',
    );
    const canRise = !isWeatherDriven(record);
    const most = ampleRoom(network) * (record.swing ? EXTERNAL_GRID_ROOM : 1);
    up[unit] = canRise ? clamp(pmax[unit] - pg[unit], 0, most) : 0;
    down[unit] = clamp(pg[unit] - pmin[unit], 0, most);
    const givesMw = !isCondenser(record) || pg[unit] !== 0;
    if (givesMw) capacity[unit] = clamp(canRise ? pmax[unit] : 0, LEAST_SHARE, ampleRoom(network));
  }
  const beyond = capacity.slice();
  const units = { pg, qg, regulates, up, down, beyond, capacity };
  slackBuses(network, units).forEach((slack, island) => {
    // Where nothing else can, even a DC line or a condenser must set its island's voltage and balance it.
    if (!buses.units[slack].some((unit) => regulates[unit] && capacity[unit] > 0))
      for (const unit of buses.units[slack]) [regulates[unit], beyond[unit]] = [1, LEAST_SHARE];
    if (rules.slack !== 'single') return;
    generators.bus.forEach((bus, unit) => {
      if (buses.island[bus] === island && bus !== slack) up[unit] = down[unit] = beyond[unit] = 0;
    });
  });
  return units;
}

/** For each island, its reference if a generator there regulates and gives MW, and otherwise its largest such plant. */
export function slackBuses(network: Network, units: UnitTargets): Int32Array {
  const { buses, generators, references } = network;
  const merits = new Float64Array(buses.count);
  generators.bus.forEach((bus, unit) => {
    if (!generators.running[unit]) return;
    const size = 1 + clamp(generators.pmax[unit], 0, ampleRoom(network));
    const isAble = units.regulates[unit] && units.capacity[unit] > 0;
    if (!isAble)
      merits[bus] +=
        LEAST_SHARE * size * (units.capacity[unit] > 0 || units.pg[unit] !== 0 ? 1 : LEAST_SHARE);
    else merits[bus] += references[buses.island[bus]] === bus ? Infinity : size;
  });
  const slacks = references.slice();
  buses.island.forEach((island, bus) => {
    if (merits[bus] > merits[slacks[island]]) slacks[island] = bus;
  });
  return slacks;
}

/** Sets one bus's targets to the sum of its load and of the units that are `running` there. */
export function sumTargets(
  { buses, generators }: Network,
  { loads, sharedFrom }: Pick<OperatingCase, 'loads' | 'sharedFrom'>,
  units: UnitTargets,
  targets: BusTargets,
  bus: number,
  running: readonly number[],
): void {
  const { p, q, qLow, qHigh, up, down, beyond, regulates } = targets;
  p[bus] = -loads[bus];
  q[bus] = qLow[bus] = qHigh[bus] = targets.sharedFrom[bus] = -loads[buses.count + bus];
  up[bus] = down[bus] = beyond[bus] = 0;
  regulates[bus] = targets.isShunt[bus];
  for (const unit of running) {
    p[bus] += units.pg[unit];
    q[bus] += units.qg[unit];
    qLow[bus] += units.regulates[unit] ? generators.qmin[unit] : units.qg[unit];
    qHigh[bus] += units.regulates[unit] ? generators.qmax[unit] : units.qg[unit];
    targets.sharedFrom[bus] += units.regulates[unit] ? sharedFrom?.[unit] || 0 : units.qg[unit];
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
