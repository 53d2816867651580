// The power flow that a planner runs: units keep their MW and setpoints, within reactive limits, and share the rest.
import {
  type BusSchedule,
  busSchedule,
  type FlowRules,
  noRoom,
  type Room,
  shareImbalance,
  shareOf,
  type UnitSchedule,
  unitSchedule,
} from './bus-schedule.ts';
import { servedLoads } from '../grid/conditions.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { PowerFlow } from './power-flow.ts';
import { Response } from './response.ts';
import { rowLayout, type Rows, rowsOf, type State, stateOf } from '../grid/rows.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { SWITCHING_TOLERANCE, VoltageControl } from './voltage-control.ts';

export interface FlowOptions extends FlowRules {
  /** Where Newton's method starts, if not from the dispatch's voltages. */
  start?: State;
  /** The buses that start at a reactive limit. */
  control?: VoltageControl;
  /** Switches only the buses furthest beyond their reactive limits in each round. Slower, and surer. */
  gradually?: boolean;
  /** As for a PowerFlowProblem. */
  patience?: number;
}

export interface ScheduledFlow {
  converged: boolean;
  iterations: number;
  /** h(x) of the last flow that converged, if any. Unless `converged`, it is beyond some reactive limit. */
  values?: Rows;
  control: VoltageControl;
  /** For each island: the fractions of its room that are used, and the p.u. beyond all room. */
  used: Room<number>[];
  shortfall: number[];
}

export interface SolvedFlow extends ScheduledFlow {
  converged: true;
  values: Rows;
  solution: Solution;
  units: UnitSchedule;
  schedule: BusSchedule;
}

export interface DivergedFlow {
  converged: false;
  iterations: number;
  /** There was a solution, but none was found once more buses stood at their reactive limits. */
  atReactiveLimits?: boolean;
}

export type PlannerFlow = SolvedFlow | DivergedFlow;

const MAX_ROUNDS = 80;
/** Of the largest excess, where buses are switched gradually. */
const GRADUAL_SHARE = 0.7;
/** p.u. Shares that move less than this are settled. */
const SHARING_TOLERANCE = 5e-8;

/**
 * `dispatch` gives each unit's `pg`, the setpoints as `vm`, the `qg` of units that do not regulate, and the voltages
 * to start from, which may be absent. Judge the answer with `assess(network, values, solution, loads)`.
 */
export function plannerFlow(
  network: Network,
  dispatch: Solution,
  loads: Loads,
  options: FlowOptions = { slack: 'distributed', qLimits: true },
): PlannerFlow {
  const served = servedLoads(network, loads);
  const units = unitSchedule(network, dispatch, options);
  const setpoints = solutionParts(network, dispatch).vm.map((vm, bus) => {
    const [unit] = network.buses.units[bus];
    return vm > 0 ? vm : (network.generators.vg[unit] ?? 1);
  });
  const schedule = busSchedule(network, units, served, setpoints);
  const response = Response.under(options, network, units, schedule);
  const state = startingState(network, options.start ?? dispatch, setpoints);
  const flow = solveSchedule(network, schedule, state, { ...options, response });
  if (!flow.converged || !flow.values)
    return { converged: false, iterations: flow.iterations, atReactiveLimits: flow.values !== undefined };
  const solution = unitOutputs(network, units, flow.values, served, flow.used);
  return { ...flow, converged: true, values: flow.values, solution, units, schedule };
}

/** The same for a schedule by bus. Moves `state` to the solution. */
export function solveSchedule(
  network: Network,
  schedule: BusSchedule,
  state: State,
  options: Pick<FlowOptions, 'qLimits' | 'control' | 'gradually' | 'patience' | 'start'> & {
    response?: Response;
  },
  powerFlow = new PowerFlow(network),
): ScheduledFlow {
  const { layout } = powerFlow.equations;
  const control = new VoltageControl(network, schedule);
  if (options.control) control.resume(options.control);
  const holders = control.countHolders();
  for (const bus of control.buses)
    if (holders[network.buses.island[bus]] === 0) control.holdsVoltage[bus] = 1;
  const { holdsVoltage, q } = control;
  const shares = new Shares(network, schedule, options.response);
  // A given start has about the right losses, so the first flow need not be one with other shares.
  if (options.start) shares.reshare(rowsOf(layout, 'p', powerFlow.equations.evaluate(state)));
  const flow = { converged: false, iterations: 0, control, used: shares.used, shortfall: shares.shortfall };
  let values: Rows | undefined;
  for (let round = 0; round < MAX_ROUNDS && !flow.converged; round++) {
    for (const bus of control.buses) if (holdsVoltage[bus]) state[bus] = schedule.setpoint[bus];
    const outcome = powerFlow.solve(
      { p: shares.p, participation: shares.slopes, q, holdsVoltage, patience: options.patience },
      state,
    );
    flow.iterations += outcome.iterations;
    if (!outcome.converged) break;
    values = powerFlow.equations.values.slice();
    if (shares.reshare(rowsOf(layout, 'p', values)) > SHARING_TOLERANCE) continue;
    const injections = rowsOf(layout, 'q', values);
    const margins = options.gradually ? [GRADUAL_SHARE * largestExcess(control, injections), 0] : [0];
    flow.converged =
      !options.qLimits ||
      margins.every((margin) => !control.switchBuses(state, injections, margin + SWITCHING_TOLERANCE).length);
  }
  return { ...flow, values };
}

function largestExcess(control: VoltageControl, injections: Float64Array): number {
  return control.buses.reduce(
    (most, bus) => Math.max(most, Math.abs(control.excess(bus, injections[bus]))),
    0,
  );
}

/** Each bus's output is piecewise linear in its island's imbalance. This is the piece that the next flow works on. */
class Shares {
  readonly p: Float64Array;
  readonly slopes: Float64Array;
  readonly used: Room<number>[];
  readonly shortfall: number[];
  private readonly totals: Room<number>[];
  private readonly schedule: BusSchedule;
  private readonly island: Int32Array;
  private readonly response?: Response;

  constructor({ buses, references }: Network, schedule: BusSchedule, response?: Response) {
    this.schedule = schedule;
    this.response = response;
    this.island = buses.island;
    this.p = schedule.p.slice();
    this.used = Array.from(references, noRoom);
    this.totals = Array.from(references, noRoom);
    this.shortfall = Array.from(references, () => 0);
    this.sumRoom();
    // An island that is dead throughout has no unit, and nothing to balance.
    this.slopes = schedule.beyond.slice();
    for (const bus of references) if (this.totals[buses.island[bus]].beyond === 0) this.slopes[bus] = 1;
  }

  /** Shares the imbalance of these injections anew. Returns the most by which that moves a bus. */
  reshare(injections: Float64Array): number {
    const { schedule, totals, p, slopes } = this;
    const imbalances = new Float64Array(totals.length);
    this.island.forEach((island, bus) => (imbalances[island] += injections[bus] - schedule.p[bus]));
    if (this.response) {
      for (const [island, imbalance] of imbalances.entries()) this.response.narrow(island, imbalance);
      this.sumRoom();
    }
    totals.forEach((total, island) => {
      if (total.beyond > 0) shareImbalance(imbalances[island], total, this.used[island]);
      this.shortfall[island] = this.used[island].beyond * total.beyond;
    });
    let moved = 0;
    this.island.forEach((island, bus) => {
      if (totals[island].beyond === 0) return;
      const used = this.used[island];
      const piece = used.beyond === 0 && used.up + used.down > 0 ? (used.up > 0 ? 'up' : 'down') : 'beyond';
      p[bus] = schedule.p[bus] + shareOf(schedule, bus, used);
      slopes[bus] = schedule[piece][bus] / totals[island][piece];
      moved = Math.max(moved, Math.abs(p[bus] - injections[bus]));
    });
    return moved;
  }

  private sumRoom(): void {
    const { schedule, totals } = this;
    for (const total of totals) total.up = total.down = total.beyond = 0;
    this.island.forEach((island, bus) => {
      totals[island].up += schedule.up[bus];
      totals[island].down += schedule.down[bus];
      totals[island].beyond += schedule.beyond[bus];
    });
  }
}

/** A dead bus starts at the voltage of its tether's other end, so that the tether carries nothing. */
function startingState(network: Network, start: Float64Array, setpoints: Float64Array): State {
  const { buses, branches } = network;
  const state = stateOf(network, start).map(
    (value, index) => value || (index < buses.count ? setpoints[index] : 0),
  );
  if (!buses.dead.includes(1)) return state;
  const unset = buses.dead.slice();
  const tethers = [...branches.closed.keys()].filter((at) => !branches.closed[at] && branches.bft[at] !== 0);
  for (let spreading = true; spreading;) {
    spreading = false;
    for (const branch of tethers) {
      const [from, to] = [branches.from[branch], branches.to[branch]];
      if (unset[from] === unset[to]) continue;
      const [known, reached] = unset[to] ? [from, to] : [to, from];
      [state[reached], state[buses.count + reached]] = [state[known], state[buses.count + known]];
      [unset[reached], spreading] = [0, true];
    }
  }
  return state;
}

/** The units that regulate a bus share its MVAr; the others keep theirs. */
function unitOutputs(
  network: Network,
  units: UnitSchedule,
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
