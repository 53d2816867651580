// The power flow that a planner runs: generators keep their MW and voltage schedules within reactive limits, and share the rest.
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { BusFlow, BusFlowOptions } from './bus-flow.ts';
import { BandLoop } from './devices/band-loop.ts';
import { type DeviceMove, deviceMoves } from './devices/device-moves.ts';
import { phaseShifters, switchedShunts, tapChangers } from './devices/devices.ts';
import { InterchangeLoop } from './devices/interchange.ts';
import { type FlowSolution, flowSolution } from './flow-solution.ts';
import type { OperatingCase } from './operating-case.ts';
import { type OuterLoop, runOuterLoops } from './outer-loops.ts';
import { type PosedFlow, poseFlow } from './pose-flow.ts';
import { activeControls, type FlowRules } from './targets.ts';

export interface FlowOptions extends FlowRules, Pick<BusFlowOptions, 'control' | 'gradually' | 'patience'> {
  /** Where Newton's method starts, if not from the dispatch's voltages. */
  start?: State;
  /** Devices that were found to hunt, and stay where they are. */
  frozen?: readonly DeviceMove[];
}

export interface SolvedFlow extends FlowSolution {
  converged: true;
  iterations: number;
  /** Every device that moved, and those that were frozen for hunting. */
  movedDevices: DeviceMove[];
}

export interface DivergedFlow {
  converged: false;
  iterations: number;
  /** There was a solution, but none was found once more buses stood at their reactive limits. */
  atReactiveLimits?: boolean;
}

export type PlannerFlow = SolvedFlow | DivergedFlow;

const MAX_ROUNDS = { locked: 80, withControls: 400 };

/** Plants keep which limit they stand at from one round to the next, so the case itself stays as it is. */
const reactiveLimits: OuterLoop<PosedFlow> = {
  revise: (posed, { flow }) => (flow.switchLimits() ? posed : undefined),
};

/** The loops that `rules.controls` asks for, in the order in which they get their turn. */
export function deviceLoops(
  { structure }: OperatingCase,
  rules: FlowOptions,
): (BandLoop | InterchangeLoop)[] {
  const loops = {
    svc: () => new BandLoop((solved) => switchedShunts(solved, 'svc'), rules.frozen),
    interchange: () => new InterchangeLoop(),
    shifters: () => new BandLoop(phaseShifters, rules.frozen),
    taps: () => new BandLoop(tapChangers, rules.frozen),
    shunts: () => new BandLoop((solved) => switchedShunts(solved, 'shunts'), rules.frozen),
  };
  const active: string[] = activeControls(structure.case, rules);
  return Object.entries(loops).flatMap(([kind, loop]) => (active.includes(kind) ? [loop()] : []));
}

/** Judge the answer with its own network and loads: `assess(flow.network, flow.values, flow.solution, flow.loads)`. */
export function solvePowerFlow(first: OperatingCase, options: FlowOptions): PlannerFlow {
  const devices = deviceLoops(first, options);
  // Near a collapse there may be no solution within reactive limits until the devices have moved.
  const loops = options.gradually ? [...devices, reactiveLimits] : [reactiveLimits, ...devices];
  const flows = new Set<BusFlow>();
  const solve = (posed: OperatingCase, last?: PosedFlow): PosedFlow | undefined => {
    const from = last && { start: last.flow.state, control: last.flow.control };
    const current = last?.posed === posed ? last : poseFlow(posed, { ...options, ...from });
    flows.add(current.flow);
    return current.flow.solve() ? current : undefined;
  };
  const maxRounds = devices.length > 0 ? MAX_ROUNDS.withControls : MAX_ROUNDS.locked;
  const { solved, settled } = runOuterLoops(first, solve, loops, maxRounds);
  const iterations = [...flows].reduce((sum, flow) => sum + flow.iterations, 0);
  if (!solved || !settled) return { converged: false, iterations, atReactiveLimits: solved !== undefined };
  if (solved.flow.isLowRoot()) return { converged: false, iterations };
  const solution = flowSolution(solved);
  const movedDevices = devices.length > 0 ? deviceMoves(first, solved, solution, devices) : [];
  return { ...solution, converged: true, iterations, movedDevices };
}

/** The same for a network that is already under its conditions, with loads of constant power. */
export function plannerFlow(
  network: Network,
  dispatch: Solution,
  loads: Loads,
  options: FlowOptions = { slack: 'distributed', qLimits: true },
): PlannerFlow {
  return solvePowerFlow({ structure: network, changes: {}, loads, dispatch, limits: [] }, options);
}
