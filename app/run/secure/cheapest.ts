// `solve --secure`: the preventive security-constrained AC optimal power flow.
import { networkOf, operatingCaseAt } from '../../flow/operating-case.ts';
import { caseAt, type CasePoint, casePointOf } from '../../grid/case-point.ts';
import { generationCost, solutionParts } from '../../grid/solution.ts';
import { lostRegulationWarnings } from '../../grid/solved-regulation.ts';
import { outputCosts } from '../../opf/costs.ts';
import type { SolvedOpf, UnsolvedOpf } from '../../opf/result.ts';
import { leastMove } from '../../optimise/least-move.ts';
import type { Move, MoveSolver } from '../../optimise/move.ts';
import { onShuntSteps, switchableShunts, withShuntsFree } from '../../optimise/shunts.ts';
import type { OutagePlan } from '../../outages/plan.ts';
import { shortfallCauses } from '../../schedule/causes.ts';
import { equipmentMoves } from '../../schedule/hour-moves.ts';
import { dcStart } from '../../schedule/pose-hour.ts';
import type { HourResult } from '../../schedule/results.ts';
import { Contingencies } from '../../secure/move-screen.ts';
import type { Security } from '../../secure/results.ts';
import { secureMove } from '../../secure/secure-move.ts';
import { SECURING_COST } from '../../secure/settings.ts';

/** `optimal` is a local optimum for the contingencies that could be secured; `secure` says whether that is all of them. */
export type SecureOptimum = Omit<SolvedOpf, 'solution' | 'prices'> &
  Security &
  Pick<HourResult, 'shuntMoves'>;

/** The plan's case needs costs. Its generators run as it stores them. */
export function solveSecurely(
  plan: OutagePlan,
  { allow = [] }: { allow?: readonly 'shunts'[] } = {},
): { result: SecureOptimum; point: CasePoint } | { result: UnsolvedOpf; point?: undefined } {
  const began = performance.now();
  const contingencies = new Contingencies(plan.case, plan);
  const { structure } = contingencies.screener;
  const stored = withShuntsFree(operatingCaseAt(structure));
  const posed = {
    structure,
    changes: stored.changes,
    loads: stored.loads,
    dispatch: stored.dispatch,
    limits: stored.limits,
  };
  solutionParts(structure, posed.dispatch).pf.fill(NaN);
  const notes: string[] = [];
  outputCosts(networkOf(posed), notes);
  const shunts = allow.includes('shunts') ? switchableShunts(structure) : [];
  const start = { state: dcStart(posed) };
  let iterations = 0;
  const solve: MoveSolver = (own, nearby) => {
    const move = leastMove(own, { objective: 'cost', start, shunts, nearby });
    iterations += move?.iterations ?? 0;
    return move;
  };
  const outcome = () => ({
    formulation: 'ac' as const,
    iterations,
    seconds: (performance.now() - began) / 1000,
    notes,
  });

  const relaxed = solve(posed);
  const intact = relaxed && onShuntSteps(shunts, relaxed, solve);
  if (!intact || intact.shortfall > 0)
    return { result: { ...outcome(), status: 'failed', reason: obstacleTo(intact) } };
  const { move, security } = secureMove(contingencies, intact, { solve, shunts, standby: [] }, SECURING_COST);
  const { network, solution } = move;
  const { shuntMoves } = equipmentMoves(structure, network);
  const objective = generationCost(network, solution) ?? 0;
  const point = casePointOf(network, solution, posed.loads);
  notes.push(...lostRegulationWarnings(plan.case, caseAt(plan.case, point)));
  return {
    result: { ...outcome(), status: 'optimal', objective, ...security, setAside: plan.setAside, shuntMoves },
    point,
  };
}

function obstacleTo(move?: Move): string {
  if (!move) return 'no solver converged on the intact grid';
  const [worst] = shortfallCauses(move, move.served);
  return `even the intact grid cannot meet its loads within its limits: ${worst.description}`;
}
