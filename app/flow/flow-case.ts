import type { FlowRules } from './bus-schedule.ts';
import { networkOf, type OperatingCase } from './operating-case.ts';
import { type FlowOptions, type PlannerFlow, plannerFlow } from './planner-flow.ts';
import { rowLayout, type State } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import { Starter } from './start.ts';

/** Tries as `options` say; then with reactive limits met a few at a time; then also from a DC power flow's angles. */
export function solveCarefully(posed: OperatingCase, options: FlowOptions): PlannerFlow {
  const { dispatch, loads } = posed;
  const network = networkOf(posed);
  const gradually = { ...options, control: undefined, gradually: true };
  let iterations = 0;
  const attempt = (own: FlowOptions): PlannerFlow => {
    const flow = plannerFlow(network, dispatch, loads, own);
    return { ...flow, iterations: (iterations += flow.iterations) };
  };
  let flow = attempt(options);
  const unsettled = (own: PlannerFlow): number =>
    own.converged ? own.control.countUnsettled(own.values) : Infinity;
  if (options.qLimits && unsettled(flow) > 0) {
    const second = attempt(gradually);
    if (!flow.converged || unsettled(second) < unsettled(flow)) flow = second;
  }
  // Another start is no help once Newton's method has found its way.
  return flow.converged || flow.atReactiveLimits
    ? flow
    : attempt({ ...gradually, start: fittedStart(posed, options) });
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
  const demands = loads.slice(0, buses.count).map((load, bus) => (buses.dead[bus] ? 0 : load));
  // The whole imbalance at the reference would give angles far from those of a shared one.
  const scale = slack === 'distributed' ? sum(outputs) / sum(demands) || 0 : 1;
  demands.forEach((load, bus) => (targets[layout.p + bus] = -scale * load));
  outputs.forEach((output, unit) => (targets[layout.p + generators.bus[unit]] += output));
  return new Starter(network).startFrom(targets);
}
