// From solved voltages to what each generator, load and continuous shunt then does.
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { alignAngles, rowLayout, type Rows } from '../grid/rows.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { servedLoads, withSettings } from '../grid/conditions.ts';
import { networkOf, type OperatingCase } from './operating-case.ts';
import type { PosedFlow } from './pose-flow.ts';
import { type BusTargets, type Room, shareOf, type UnitTargets } from './targets.ts';
import type { VoltageControl } from './voltage-control.ts';
import { withStatcomsAt } from './voltage-dependence.ts';

export interface FlowSolution {
  /** The case with its devices where they ended. */
  posed: OperatingCase;
  /** Its network, with the ranges that STATCOMs have at the solved voltages. */
  network: Network;
  /** As drawn at the solved voltages. A bus without supply keeps the load that it should have had. */
  loads: Loads;
  /** h(x). */
  values: Rows;
  solution: Solution;
  units: UnitTargets;
  targets: BusTargets;
  control: VoltageControl;
  /** For each island, the p.u. that are needed beyond its generators' room. */
  shortfall: number[];
  /** As `VoltageControl.countUnsettled`. */
  unsettled: number;
}

export function flowSolution({
  posed: given,
  flow,
  units,
  targets,
  shunts,
  swings,
}: PosedFlow): FlowSolution {
  const { control, shares } = flow;
  const { buses } = flow.network;
  const layout = rowLayout(flow.network);
  const values = flow.values.slice();
  if (swings) alignAngles(flow.network, values);
  const loads = given.loads.slice();
  for (const { bus } of targets.dependence) {
    loads[bus] -= control.added.p[bus];
    loads[buses.count + bus] -= control.added.q[bus];
  }
  // So far a continuous shunt's MVAr were an injection. They now become its susceptance.
  const settings = shunts.map(({ bus }) => {
    const given = shuntInjection(control, bus, values[layout.q + bus]);
    values[layout.q + bus] -= given;
    return { bus, bs: buses.bs[bus] + given / values[bus] ** 2 };
  });
  const posed =
    shunts.length > 0 ? { ...given, changes: withSettings(given.changes, { shunts: settings }) } : given;
  const network = withStatcomsAt(networkOf(posed), values);
  const solution = unitOutputs(network, units, values, servedLoads(network, loads), shares.used);
  const { pg } = solutionParts(network, solution);
  for (const bus of swings?.others ?? []) {
    const extra = values[layout.p + bus] - targets.p[bus] - control.added.p[bus];
    const movers = buses.units[bus].filter((unit) => units.regulates[unit]);
    const capacity = movers.reduce((sum, unit) => sum + units.capacity[unit], 0);
    for (const unit of movers) pg[unit] += (extra * units.capacity[unit]) / capacity;
  }
  const unsettled = control.countUnsettled(flow.state, flow.reactive);
  return {
    posed,
    network,
    loads,
    values,
    solution,
    units,
    targets,
    control,
    shortfall: shares.shortfall,
    unsettled,
  };
}

/** What a continuous shunt that acts as a plant gives beyond its setting, at this net injection of its bus. */
export function shuntInjection({ targets, added }: VoltageControl, bus: number, injection: number): number {
  return injection - targets.q[bus] - added.q[bus];
}

/** The units that regulate a bus share its MVAr; the others keep theirs. */
function unitOutputs(
  network: Network,
  units: UnitTargets,
  values: Rows,
  loads: Loads,
  used: Room<number>[],
): Solution {
  const { buses, generators } = network;
  const anchor = new Float64Array(rowLayout(network).p + 2 * generators.count);
  anchor.set(units.qg, anchor.length - generators.count);
  const rest = loads.slice();
  generators.bus.forEach((bus, unit) => {
    if (!units.regulates[unit]) rest[buses.count + bus] -= units.qg[unit];
  });
  const regulating = buses.units.map((running) => running.filter((unit) => units.regulates[unit]));
  const solution = operatingPoint(
    { ...network, buses: { ...buses, units: regulating } },
    values,
    rest,
    anchor,
  );
  const { pg } = solutionParts(network, solution);
  generators.bus.forEach((bus, unit) => {
    pg[unit] = units.pg[unit] + shareOf(units, unit, used[buses.island[bus]]);
  });
  return solution;
}
