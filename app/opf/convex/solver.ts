import type { Network } from '../../grid/network.ts';
import { emptySolution, type Loads, type Solution, solutionParts } from '../../grid/solution.ts';
import { type Affine, evaluate } from '../../solvers/conic/affine.ts';
import type { ConicCertificate, ConicFailure } from '../../solvers/conic/problem.ts';
import { ConicSolver } from '../../solvers/conic/solver.ts';
import { type Formulation, RELAXATIONS, type StatementSolver } from '../result.ts';
import type { OpfStatement } from '../statement.ts';
import { formulateDc, formulateDcWithLosses } from './dc.ts';
import { formulateLpac } from './lpac.ts';
import type { Formulate } from './physics.ts';
import { buildProgram, type ConvexProgram } from './program.ts';
import { formulateQc } from './qc.ts';
import { formulateSdp } from './sdp.ts';
import { formulateSocp } from './socp.ts';

export type ConvexFormulation = Exclude<Formulation, 'ac'>;

export const CONVEX_PHYSICS: Record<ConvexFormulation, Formulate> = {
  socp: formulateSocp,
  qc: formulateQc,
  sdp: formulateSdp,
  lpac: formulateLpac,
  dc: formulateDc,
  dcll: formulateDcWithLosses,
};

export function createConvexSolver(structure: OpfStatement, formulation: ConvexFormulation): StatementSolver {
  const formulate = CONVEX_PHYSICS[formulation];
  const usual = buildProgram(structure, formulate);
  const usualSolver = new ConicSolver(usual.problem);
  return {
    solve(loads, monitor, conditions) {
      const started = performance.now();
      const program = conditions ? buildProgram({ ...structure, ...conditions }, formulate, usual) : usual;
      const solver = conditions ? new ConicSolver(program.problem, {}, usualSolver.analysis) : usualSolver;
      const result = solver.solve(loadedRightSide(program, loads), monitor);
      const seconds = (performance.now() - started) / 1000;
      const outcome = { formulation, iterations: result.iterations, seconds, notes: [...program.notes] };
      if (!('x' in result)) {
        const status = result.status === 'infeasible' ? 'infeasible' : 'failed';
        return { ...outcome, status, reason: explain(result, formulation) };
      }
      const { status, objective, x } = result;
      const { rankMeasure, remarks } = program.physics;
      outcome.notes.push(...(remarks?.(x) ?? []));
      const solution = readSolution(structure.network, program, x);
      return { ...outcome, status, objective, solution, ...(rankMeasure && { rankMeasure: rankMeasure(x) }) };
    },
  };
}

export function loadedRightSide({ problem, loadRows }: ConvexProgram, loads: Loads): Float64Array {
  const rightSide = problem.rightSide.slice();
  loadRows.forEach((row, entry) => (rightSide[row] -= loads[entry]));
  return rightSide;
}

function readSolution(network: Network, { physics, outputs }: ConvexProgram, x: Float64Array): Solution {
  const solution = emptySolution(network);
  const parts = solutionParts(network, solution);
  const read = (values: Float64Array, expressions: Affine[] = []): void =>
    expressions.forEach((expression, index) => (values[index] = evaluate(expression, x)));
  const { squares, magnitudes, angles, flows, activeOnly } = physics;
  read(parts.va, angles);
  read(parts.pg, outputs.pg);
  read(
    parts.pf,
    flows.map(({ from }) => from.active),
  );
  read(
    parts.pt,
    flows.map(({ to }) => to.active),
  );
  if (activeOnly) return solution;
  read(parts.qg, outputs.qg);
  read(
    parts.qf,
    flows.map(({ from }) => from.reactive),
  );
  read(
    parts.qt,
    flows.map(({ to }) => to.reactive),
  );
  if (magnitudes) read(parts.vm, magnitudes);
  else squares.forEach((square, bus) => (parts.vm[bus] = Math.sqrt(Math.max(0, evaluate(square, x)))));
  return solution;
}

function explain({ status, iterations }: ConicCertificate | ConicFailure, formulation: Formulation): string {
  const name = formulation.toUpperCase();
  switch (status) {
    case 'infeasible':
      return RELAXATIONS.includes(formulation)
        ? `No operating point meets the loads within the limits: the ${name} relaxation gives a certificate of that.`
        : `The ${name} approximation cannot meet the loads within the limits. The AC problem may still have a solution.`;
    case 'unbounded':
      return 'The cost has no lower bound. Look for generators without output limits.';
    case 'stalled':
      return `The solver could make no more progress after ${iterations} iterations.`;
    case 'iteration-limit':
      return `The solver did not converge in ${iterations} iterations.`;
    case 'cancelled':
      return 'The solve was cancelled.';
  }
}
