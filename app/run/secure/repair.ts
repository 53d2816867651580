// `check --repair --secure`: the case as stored, moved as little as makes it secure.
import { networkOf, operatingCaseAt } from '../../flow/operating-case.ts';
import { AcEquations } from '../../grid/ac-equations.ts';
import { assess } from '../../grid/assess.ts';
import { caseAt, type CasePoint, casePointOf } from '../../grid/case-point.ts';
import { stateOf } from '../../grid/rows.ts';
import { emptySolution, solutionParts } from '../../grid/solution.ts';
import { lostRegulationWarnings } from '../../grid/solved-regulation.ts';
import { unappliedByOptimisers } from '../../grid/unapplied.ts';
import { leastMove } from '../../optimise/least-move.ts';
import type { MoveSolver } from '../../optimise/move.ts';
import { flowAsMove } from '../../optimise/plain-flow.ts';
import type { OutagePlan } from '../../outages/plan.ts';
import { repairTo, withRenewablesCapped } from '../../outages/repair.ts';
import type { CaseCheck } from '../../outages/results.ts';
import { notScreened } from '../../secure/findings.ts';
import { Contingencies } from '../../secure/move-screen.ts';
import type { Security } from '../../secure/results.ts';
import { secureMove } from '../../secure/secure-move.ts';
import { securityVerdict } from '../../secure/verdict.ts';
import { checkStoredCase } from '../check/check.ts';

export type SecureCheck = CaseCheck & Security;

/** The check and its `status` are of the stored case at rating A. The repair and `secure` are of the point that is given. */
export function repairSecurely(plan: OutagePlan): { result: SecureCheck; point?: CasePoint } {
  const { case: grid, setAside } = plan;
  const { slack, qLimits, participation, controls, lineRatings } = plan.settings;
  const checked = checkStoredCase(grid, {
    slack,
    qLimits,
    participation,
    controls,
    lineRatings,
    repair: true,
  });
  const result = {
    ...checked.result,
    warnings: [...new Set([...checked.result.warnings, ...plan.warnings])],
    setAside,
  };
  const unsecured = { result: { ...result, ...notScreened() }, point: checked.point };
  if (!checked.point || !result.repair) return unsecured;

  const contingencies = new Contingencies(grid, plan);
  const { structure } = contingencies.screener;
  const repaired = operatingCaseAt(structure, checked.point);
  const network = networkOf(repaired);
  const dispatch = emptySolution(network);
  const { pg } = solutionParts(network, dispatch);
  pg.set(solutionParts(network, operatingCaseAt(structure).dispatch).pg);
  const capped = withRenewablesCapped(network, pg);
  const posed = { structure: network, changes: {}, loads: repaired.loads, dispatch, limits: repaired.limits };
  const state = stateOf(network, repaired.dispatch);
  const rows = new AcEquations(network).evaluate(state);
  const assessment = assess(network, rows, repaired.dispatch, repaired.loads);
  const intact = flowAsMove(posed, { network, rows, solution: repaired.dispatch, assessment });
  if (!intact) return unsecured;
  // The caps on renewables are the repair's own rule, and no condition of the point.
  const solve: MoveSolver = (own, nearby) => {
    const within = { ...capped, buses: own.structure.buses };
    const move = leastMove({ ...own, structure: within, changes: {} }, { start: { state }, nearby });
    return move && { ...move, posed: own, network: networkOf(own) };
  };
  const { move, security } = secureMove(contingencies, intact, { solve, shunts: [], standby: [] });
  const isMoved = move.solution !== intact.solution;
  const repair = isMoved ? repairTo(network, dispatch, move.solution, result.repair.shed) : result.repair;
  const point = isMoved ? casePointOf(move.network, move.solution, posed.loads) : checked.point;
  return {
    result: {
      ...result,
      ...security,
      warnings: [...result.warnings, ...lostRegulationWarnings(grid, caseAt(grid, point))],
      ...(isMoved && { unapplied: unappliedByOptimisers(grid) }),
      repair: { ...repair, verdict: `${repair.verdict} ${securityVerdict({ ...security, setAside })}` },
    },
    point,
  };
}
