import { nameBuses } from '../base/wording.ts';
import { unservedLoads } from '../grid/assess.ts';
import { servedLoads, underConditions } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import { createAcSolver } from './ac.ts';
import { createConvexSolver } from './convex/solver.ts';
import type { Formulation, OpfSolver } from './result.ts';
import { stateLimits, stateOpf } from './statement.ts';

/** Throws an InputError if the case has no costs, or if the formulation cannot take its costs or its size. */
export function createOpfSolver(structure: Network, formulation: Formulation): OpfSolver {
  const statement = stateOpf(structure);
  const solver =
    formulation === 'ac' ? createAcSolver(statement) : createConvexSolver(statement, formulation);
  return {
    solve(loads, monitor, changes) {
      const network = changes ? underConditions(structure, changes) : structure;
      const result = solver.solve(servedLoads(network, loads), monitor, changes && stateLimits(network));
      result.notes.push(...unservedNotes(network, loads));
      return result;
    },
  };
}

/** Of dead buses. The network's own warnings name what the case leaves out. */
function unservedNotes(network: Network, loads: Loads): string[] {
  const unserved = unservedLoads({ ...network, cutOff: [] }, loads);
  if (unserved.length === 0) return [];
  const megawatts = Number((unserved.reduce((sum, { pd }) => sum + pd, 0) * network.baseMva).toPrecision(6));
  const buses = nameBuses(unserved.map(({ id }) => id));
  return [`${megawatts} MW of load at ${buses} is unserved: it has no path to a running generator.`];
}
