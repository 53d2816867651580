import type { NonlinearFailure } from '../solvers/nonlinear/problem.ts';
import { NonlinearSolver } from '../solvers/nonlinear/solver.ts';
import { AcProblem } from './ac-problem.ts';
import type { OpfSolver } from './result.ts';
import type { OpfStatement } from './statement.ts';

const REASONS: Record<NonlinearFailure['status'], string> = {
  'locally-infeasible':
    'no operating point was found that meets the loads within the limits; there is probably none',
  stalled: 'the solver stopped making progress',
  'iteration-limit': 'the solver reached its iteration limit',
  cancelled: 'the solve was cancelled',
};

/** A local optimum of the exact problem. A local method cannot prove infeasibility, so it only ever reports `failed`. */
export function createAcSolver(statement: OpfStatement): OpfSolver {
  const problem = new AcProblem(statement);
  // Every constraint is in p.u. Scaling the balances beside a very short branch would hide their mismatch.
  const solver = new NonlinearSolver(problem, { scaleConstraints: false });
  return {
    solve(loads, monitor) {
      const began = performance.now();
      problem.loads.set(loads);
      const result = solver.solve({ monitor });
      const outcome = {
        formulation: 'ac' as const,
        iterations: result.iterations,
        seconds: (performance.now() - began) / 1000,
        notes: [...statement.notes],
      };
      if (!('point' in result)) return { ...outcome, status: 'failed', reason: REASONS[result.status] };
      return {
        ...outcome,
        status: result.status,
        objective: result.objective,
        solution: problem.solutionAt(result.point),
      };
    },
  };
}
