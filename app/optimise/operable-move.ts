// The least move from the plain power flow, in place of that from the lossless dispatch with free voltages.
import { clamp } from '../base/vectors.ts';
import type { FlowRules } from '../flow/targets.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { stateOf } from '../grid/rows.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';
import type { MoveOptions } from './least-move.ts';
import { type Move, movedFrom, NO_SLACK } from './move.ts';
import { flowAsMove, type PlainFlow, plainFlow } from './plain-flow.ts';
import { moveWithinStatcomLimits } from './statcom-limits.ts';
import { movedSetpoints, regulatedBuses } from './voltage-schedule.ts';

export interface OperableOptions extends MoveOptions, Pick<FlowRules, 'participation'> {
  holdsVoltages: boolean;
  sharesLosses: boolean;
}

/** `flow` is the case's own plain flow, or undefined if that diverges. */
export function operableMove(
  posed: OperatingCase,
  flow: PlainFlow | undefined,
  options: OperableOptions,
): Move | undefined {
  const { holdsVoltages, sharesLosses } = options;
  const unmoved = sharesLosses && flow && flowAsMove(posed, flow);
  if (unmoved) return { ...unmoved, objective: sharedIn(posed, flow.solution) };
  const regulation = holdsVoltages ? { regulated: regulatedBuses(posed), flow } : undefined;
  const statcomVoltages = flow && solutionParts(flow.network, flow.solution).vm;
  const solve = (shared?: Solution): Move | undefined =>
    moveFrom(posed, shared, { ...options, regulation, statcomVoltages });
  const move = solve(sharesLosses ? flow?.solution : undefined);
  if (!move || move.shortfall > 0) return move;
  if (!sharesLosses) {
    const hasMoved =
      regulation && movedSetpoints(move.network, regulation.regulated, move.solution).length > 0;
    return (hasMoved && atScheduledVoltages(move)) || move;
  }
  if (flow) return move;
  // The shares are not known until there are voltages at which the flow converges.
  const shared = plainFlow(withDispatch(posed, move, 'vm'), stateOf(move.network, move.rows), options);
  const again = shared && solve(shared.solution);
  return again?.shortfall === 0 ? { ...again, iterations: move.iterations + again.iterations } : move;
}

/** The least move from the outputs of `shared`, measured from the case's own dispatch. */
function moveFrom(
  posed: OperatingCase,
  shared: Solution | undefined,
  options: MoveOptions,
): Move | undefined {
  if (!shared) return moveWithinStatcomLimits(posed, options);
  const move = moveWithinStatcomLimits(withDispatch(posed, { solution: shared }, 'pg'), options);
  if (!move) return undefined;
  const objective = move.objective + sharedIn(posed, shared);
  return { ...move, posed, objective, ...movedFrom(move.network, posed.dispatch, move.solution) };
}

/** The MW that the flow shared out. They count in the objective, so that it compares across commitments and taps. */
function sharedIn(posed: OperatingCase, shared: Solution): number {
  const network = networkOf(posed);
  const { pmin, pmax } = network.generators;
  const [given, outputs] = [posed.dispatch, shared].map((point) => solutionParts(network, point).pg);
  return outputs.reduce(
    (sum, output, unit) => sum + Math.abs(output - clamp(given[unit], pmin[unit], pmax[unit])),
    0,
  );
}

/** Where losses count as moved, a setpoint may have moved only to save some. This undoes it, unless a limit needs it. */
function atScheduledVoltages(move: Move): Move | undefined {
  const { posed, network } = move;
  const [given, outputs] = [posed.dispatch, move.solution].map((point) => solutionParts(network, point).pg);
  const movers = network.case.generators.map(() => 0);
  network.generators.row.forEach(
    (row, unit) => (movers[row] = Number(Math.abs(outputs[unit] - given[unit]) > NO_SLACK)),
  );
  const flow = plainFlow(withDispatch(posed, move, 'pg'), stateOf(network, move.rows), {
    participation: movers,
  });
  const held = flow && flowAsMove(posed, flow);
  return held && { ...held, objective: sharedIn(posed, held.solution), iterations: move.iterations };
}

function withDispatch(
  posed: OperatingCase,
  { solution }: { solution: Solution },
  quantity: 'pg' | 'vm',
): OperatingCase {
  const dispatch = posed.dispatch.slice();
  solutionParts(posed.structure, dispatch)[quantity].set(solutionParts(posed.structure, solution)[quantity]);
  return { ...posed, dispatch };
}
