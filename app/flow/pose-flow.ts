// From an operating case to the targets and the starting voltages of its power flow.
import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import { servedLoads } from '../grid/conditions.ts';
import { wrapAngle } from '../grid/drop-fit.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type State, stateOf } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import { BusFlow } from './bus-flow.ts';
import { networkOf, type OperatingCase } from './operating-case.ts';
import type { FlowOptions } from './planner-flow.ts';
import { Response } from './response.ts';
import { Starter } from './start.ts';
import { type FlowRules, type FlowTargets, flowTargets } from './targets.ts';

export interface PosedFlow extends FlowTargets {
  posed: OperatingCase;
  flow: BusFlow;
}

/** Radians. Voltages that miss a transformer's phase shift by more were not solved with it. */
const LARGEST_ANGLE_ACROSS = Math.PI / 4;

export function poseFlow(posed: OperatingCase, options: FlowOptions): PosedFlow {
  const network = networkOf(posed);
  const own = flowTargets(posed, options);
  const { units, targets, swings } = own;
  let state = startingState(network, options.start ?? posed.dispatch, targets.setpoint);
  if (!options.start && ignoresShifts(network, state))
    state = startingState(network, fittedStart(posed, options), targets.setpoint);
  const { va } = solutionParts(network, posed.dispatch);
  const { count, island } = network.buses;
  for (const bus of swings?.others ?? []) {
    const slack = swings?.slacks[island[bus]] ?? bus;
    state[count + bus] = state[count + slack] + (va[bus] - va[slack] || 0);
  }
  const response = Response.under(options, network, units, targets);
  const isWarm = options.start !== undefined;
  return {
    ...own,
    posed,
    flow: new BusFlow(network, targets, state, { ...options, response, swings, isWarm }),
  };
}

function ignoresShifts({ buses, branches }: Network, state: State): boolean {
  return branches.sections.some(({ shift }, branch) => {
    if (shift === 0) return false;
    const across = state[buses.count + branches.from[branch]] - state[buses.count + branches.to[branch]];
    return Math.abs(wrapAngle(across - shift * RADIANS_PER_DEGREE)) > LARGEST_ANGLE_ACROSS;
  });
}

/** Setpoints, and the angles of a DC power flow. */
export function fittedStart(posed: OperatingCase, { slack }: FlowRules): State {
  const { dispatch, loads } = posed;
  const network = networkOf(posed);
  const { buses, generators } = network;
  const layout = rowLayout(network);
  const { pg } = solutionParts(network, dispatch);
  const targets = new Float64Array(layout.count).fill(NaN);
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  const outputs = pg.map((output, unit) => output * generators.running[unit]);
  const demands = servedLoads(network, loads).slice(0, buses.count);
  // The whole imbalance at the reference would give angles far from those of a shared one.
  const scale = slack !== 'single' ? sum(outputs) / sum(demands) || 0 : 1;
  demands.forEach((load, bus) => (targets[layout.p + bus] = -scale * load));
  outputs.forEach((output, unit) => (targets[layout.p + generators.bus[unit]] += output));
  return new Starter(network).startFrom(targets);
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
