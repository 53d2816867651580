import type { OperatingCase } from './operating-case.ts';
import { type FlowOptions, type PlannerFlow, solvePowerFlow } from './planner-flow.ts';
import { fittedStart } from './pose-flow.ts';

/** Tries as `options` say; then with reactive limits met a few at a time; then also from a DC power flow's angles. */
export function solveCarefully(posed: OperatingCase, options: FlowOptions): PlannerFlow {
  const gradually = { ...options, control: undefined, gradually: true };
  let iterations = 0;
  const attempt = (own: FlowOptions): PlannerFlow => {
    const flow = solvePowerFlow(posed, own);
    return { ...flow, iterations: (iterations += flow.iterations) };
  };
  let flow = attempt(options);
  const unsettled = (own: PlannerFlow): number => (own.converged ? own.unsettled : Infinity);
  if (options.qLimits && unsettled(flow) > 0) {
    const second = attempt(gradually);
    if (!flow.converged || unsettled(second) < unsettled(flow)) flow = second;
  }
  // Another start is no help once Newton's method has found its way.
  return flow.converged || flow.atReactiveLimits
    ? flow
    : attempt({ ...gradually, start: fittedStart(posed, options) });
}
