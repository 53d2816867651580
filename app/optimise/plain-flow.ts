// The power flow that a planner would first try: scheduled voltages, reactive limits held, and losses shared.
import { clamp } from '../base/vectors.ts';
import type { FlowRules } from '../flow/targets.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { solvePowerFlow } from '../flow/planner-flow.ts';
import { assess } from '../grid/assess.ts';
import { FEASIBILITY_TOLERANCE } from '../grid/judge.ts';
import type { Assessment } from '../grid/assessment.ts';
import { servedLoads } from '../grid/conditions.ts';
import { linearValue, withControlRows } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import type { Rows, State } from '../grid/rows.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';
import { type Move, movedFrom } from './move.ts';

export interface PlainFlow {
  /** With the ranges that STATCOMs have at its voltages. */
  network: Network;
  rows: Rows;
  solution: Solution;
  /** By the network's own limits and interfaces. */
  assessment: Assessment;
}

/** Iterations without progress. */
const TRIAL_PATIENCE = 4;

/**
 * Each generator starts from its dispatch brought within its range. Undefined if the flow diverges. A trial gives up
 * sooner, and only counts its violations.
 */
export function plainFlow(
  posed: OperatingCase,
  start: State,
  { participation, isTrial }: Pick<FlowRules, 'participation'> & { isTrial?: boolean } = {},
): PlainFlow | undefined {
  const { pmin, pmax } = networkOf(posed).generators;
  const dispatch = posed.dispatch.slice();
  const { pg } = solutionParts(posed.structure, dispatch);
  pg.forEach((output, unit) => (pg[unit] = clamp(output, pmin[unit], pmax[unit])));
  const flow = solvePowerFlow(
    { ...posed, dispatch },
    {
      slack: 'distributed',
      qLimits: true,
      participation,
      patience: isTrial ? TRIAL_PATIENCE : undefined,
      start,
    },
  );
  if (!flow.converged) return undefined;
  const { network, values: rows, solution } = flow;
  return {
    network,
    rows,
    solution,
    assessment: assess(network, rows, solution, posed.loads, isTrial ? { kept: 0 } : {}),
  };
}

/** The flow as the answer to the case, if it is within all of the case's limits. Nothing binds, so nothing has a price. */
export function flowAsMove(
  posed: OperatingCase,
  { network, rows, solution, assessment }: PlainFlow,
): Move | undefined {
  if (!assessment.feasible || !holdsLinearLimits(posed, rows, solution)) return undefined;
  const { buses, branches } = network;
  const zeros = (count: number): Float64Array => new Float64Array(count);
  const moves = movedFrom(network, posed.dispatch, solution);
  return {
    ...{ posed, network, solution, rows, served: servedLoads(network, posed.loads), ...moves },
    ...{ shed: zeros(buses.count), surplus: zeros(buses.count), missing: zeros(buses.count), shortfall: 0 },
    ...{ objective: 0, multipliers: zeros(2 * buses.count), limitPrices: zeros(rows.length) },
    ...{ anglePrices: zeros(branches.count), linearPrices: zeros(posed.limits.length) },
    ...{ solver: 'power-flow', iterations: 0 },
  };
}

function holdsLinearLimits(posed: OperatingCase, rows: Rows, solution: Solution): boolean {
  if (posed.limits.length === 0) return true;
  const values = withControlRows(networkOf(posed), rows, solution);
  return posed.limits.every((limit) => {
    const value = linearValue(limit, values);
    return value > limit.min - FEASIBILITY_TOLERANCE && value < limit.max + FEASIBILITY_TOLERANCE;
  });
}
