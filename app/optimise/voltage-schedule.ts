// The voltage schedule in a least move. A regulator either holds its setpoint, or stands at a reactive limit with the
// voltage on that limit's side. Neither is a move. A power flow tells which it is, and leaving that state has a price.
import { clamp } from '../base/vectors.ts';
import { reachable, voltageSchedule } from '../flow/regulation.ts';
import { unitTargets } from '../flow/targets.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { splitOutput } from '../grid/dispatch.ts';
import type { LinearLimit } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';
import { type MoveProgram, variable } from './move-program.ts';

/** Beside the 1 of a MW moved, in MW for each p.u. of a setpoint: 0.01 p.u. weigh as much as 1 MW. */
const SETPOINT_PRICE_MW = 100;
/** Of a MVAr by which a plant leaves its limit. At a usual bus it moves the voltage by about as much. */
const REACTIVE_PRICE = 0.05;
/** Of a MVAr that follows no setpoint, as at the converter of a DC line. Those are used before a setpoint moves. */
const CONVERTER_PRICE = 0.002;
/** Of a MVAr out of proportion among plants that regulate one bus. No setpoint gives that, so redispatch comes first. */
const SHARING_PRICE = 5;
/** p.u. A voltage this close to its setpoint holds it, and a plant this close to a reactive limit stands at it. */
const HELD = { voltage: 1e-5, reactive: 1e-5 };

/** The running generators of one bus that regulate. */
export interface Plant {
  bus: number;
  units: number[];
}

/** A solution, and the network with the reactive ranges that hold at its voltages. */
interface Solved {
  network: Network;
  solution: Solution;
}

export interface RegulatedBus {
  bus: number;
  setpoint: number;
  plants: Plant[];
}

/** A plant without a reactive range regulates nothing. */
export function regulatedBuses(posed: OperatingCase): RegulatedBus[] {
  const network = networkOf(posed);
  const { buses } = network;
  const { regulates } = unitTargets(network, posed.dispatch, { slack: 'distributed', qLimits: true });
  const { vm } = solutionParts(network, posed.dispatch);
  const schedule = voltageSchedule(network);
  const regulated = new Map<number, RegulatedBus>();
  buses.units.forEach((running, own) => {
    if (running.length === 0) return;
    const units = running.filter((unit) => regulates[unit]);
    const plant = { bus: own, units };
    const [qmin, qmax] = reactiveRange(network, units);
    if (!(qmax - qmin > HELD.reactive)) return;
    const bus = reachable(network, own, buses.regulated[own]);
    const entry = regulated.get(bus) ?? {
      bus,
      setpoint: vm[bus] || schedule[bus],
      plants: [],
    };
    regulated.set(bus, entry).get(bus)?.plants.push(plant);
  });
  return [...regulated.values()];
}

const sumOver = (units: number[], values: Float64Array): number =>
  units.reduce((sum, unit) => sum + values[unit], 0);

const reactiveRange = ({ generators }: Network, units: number[]): [qmin: number, qmax: number] => [
  sumOver(units, generators.qmin),
  sumOver(units, generators.qmax),
];

/** 1 at their most MVAr, -1 at their least, and otherwise 0. */
export function limitSide(units: number[], { network, solution }: Solved): number {
  const [qmin, qmax] = reactiveRange(network, units);
  const output = sumOver(units, solutionParts(network, solution).qg);
  return Number(output > qmax - HELD.reactive) - Number(output < qmin + HELD.reactive);
}

/** 1 where the voltage is below its setpoint for want of MVAr, -1 where it is above for the opposite reason, or 0. */
function saturation({ bus, setpoint, plants }: RegulatedBus, solved: Solved): number {
  const { vm } = solutionParts(solved.network, solved.solution);
  const side = Math.abs(setpoint - vm[bus]) > HELD.voltage ? Math.sign(setpoint - vm[bus]) : 0;
  return side !== 0 && plants.every(({ units }) => limitSide(units, solved) === side) ? side : 0;
}

/** Those whose setpoints must change for a power flow to give this solution. */
export function movedSetpoints(
  network: Network,
  regulated: RegulatedBus[],
  solution: Solution,
): RegulatedBus[] {
  const { vm } = solutionParts(network, solution);
  return regulated.filter(
    (own) =>
      Math.abs(vm[own.bus] - own.setpoint) > HELD.voltage && saturation(own, { network, solution }) === 0,
  );
}

export interface Regulation {
  regulated: RegulatedBus[];
  /** The power flow that shows which plants stand at a limit. Without one, all hold their setpoints. */
  flow?: Solved;
}

/** The program with a price on each departure from what the regulators would do. */
export function withRegulation(
  program: MoveProgram,
  network: Network,
  { regulated, flow }: Regulation,
): MoveProgram {
  const { buses, baseMva } = network;
  const loads = program.loads.slice();
  const injections = program.injections.filter(({ role }) => role !== 'reactive');
  /** MVAr that stay at `origin` unless a move from there is worth its `price`. */
  const add = (bus: number, origin: number, qmin: number, qmax: number, price: number): void => {
    const balance = buses.count + bus;
    const reach = (low: number, high: number, own: number): unknown =>
      injections.push(
        variable('reactive', { balance, lower: low - origin, upper: high - origin, price: own }),
      );
    loads[balance] -= origin;
    if (price === 0) reach(qmin, qmax, 0);
    if (price > 0 && qmax > origin) reach(origin, qmax, price);
    if (price > 0 && qmin < origin) reach(qmin, origin, -price);
  };
  const price = SETPOINT_PRICE_MW / baseMva;
  const voltageTargets = regulated.map((own) => {
    const side = flow ? saturation(own, flow) : 0;
    for (const { bus, units } of own.plants) {
      const [qmin, qmax] = reactiveRange(network, units);
      add(bus, side === 0 ? 0 : side > 0 ? qmax : qmin, qmin, qmax, Math.abs(side) * REACTIVE_PRICE);
    }
    return {
      bus: own.bus,
      vm: own.setpoint,
      priceAbove: side < 0 ? 0 : price,
      priceBelow: side > 0 ? 0 : price,
    };
  });
  othersByBus(network, regulated).forEach((units, bus) => {
    const [qmin, qmax] = reactiveRange(network, units);
    if (units.length > 0) add(bus, clamp(0, qmin, qmax), qmin, qmax, CONVERTER_PRICE);
  });
  const sharing = regulated.flatMap((own) => sharingLimits(network, own, flow, program.loads));
  return { ...program, loads, injections, voltageTargets, limits: [...(program.limits ?? []), ...sharing] };
}

/** The running generators whose MVAr are free to move but follow no regulator, such as the converters of a DC line. */
function othersByBus({ buses, generators }: Network, regulated: RegulatedBus[]): number[][] {
  const regulating = new Set(regulated.flatMap(({ plants }) => plants.flatMap(({ units }) => units)));
  return buses.units.map((units) =>
    units.filter((unit) => !regulating.has(unit) && Number.isNaN(generators.reactiveRatio[unit])),
  );
}

/** Plants that regulate one bus keep their MVAr in proportion to their shares, unless they stand at a limit. */
export function sharingLimits(
  network: Network,
  { plants }: RegulatedBus,
  flow: Solved | undefined,
  loads: Float64Array,
): LinearLimit[] {
  if (plants.length < 2) return [];
  const { buses, generators, case: grid } = network;
  const { q } = rowLayout(network);
  const shareOf = ({ units }: Plant): number =>
    grid.generators[generators.row[units[0]]].reactiveShare ?? 100;
  const reach = (plant: Plant): number => {
    const [qmin, qmax] = reactiveRange(network, plant.units);
    return Math.min(qmax - qmin, 1e6) / shareOf(plant);
  };
  const [leader, ...followers] = plants
    .filter(({ units }) => !flow || limitSide(units, flow) === 0)
    .sort((a, b) => reach(b) - reach(a));
  return followers.map((plant) => {
    const ratio = shareOf(plant) / shareOf(leader);
    // A row of Q is the plant's output less its bus's load.
    const value = ratio * loads[buses.count + leader.bus] - loads[buses.count + plant.bus];
    const [rows, coefficients] = [Int32Array.of(q + plant.bus, q + leader.bus), Float64Array.of(1, -ratio)];
    return { name: 'reactive sharing', rows, coefficients, min: value, max: value, price: SHARING_PRICE };
  });
}

/** Gives each bus's MVAr to its regulating plant first, as a power flow does. It changes `solution`. */
export function regulatorsFirst(network: Network, regulated: RegulatedBus[], solution: Solution): void {
  const { qmin, qmax } = network.generators;
  const { qg } = solutionParts(network, solution);
  const others = othersByBus(network, regulated);
  for (const plant of regulated.flatMap(({ plants }) => plants)) {
    const rest = others[plant.bus];
    if (rest.length === 0) continue;
    const total = sumOver(plant.units, qg) + sumOver(rest, qg);
    const own = clamp(
      total - clamp(0, ...reactiveRange(network, rest)),
      ...reactiveRange(network, plant.units),
    );
    for (const unit of [...plant.units, ...rest]) qg[unit] = 0;
    splitOutput(own, plant.units, qmin, qmax, qg);
    splitOutput(total - own, rest, qmin, qmax, qg);
  }
}
