import type { Network } from '../grid/network.ts';
import { createAcSolver } from './ac.ts';
import { createConvexSolver } from './convex/solver.ts';
import type { Formulation, OpfSolver } from './result.ts';
import { stateOpf } from './statement.ts';

/** Throws an InputError if the case has no costs, or if the formulation cannot take its costs or its size. */
export function createOpfSolver(network: Network, formulation: Formulation): OpfSolver {
  const statement = stateOpf(network);
  return formulation === 'ac' ? createAcSolver(statement) : createConvexSolver(statement, formulation);
}
