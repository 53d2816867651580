import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { type Loads, nominalLoads } from '../grid/solution.ts';
import { leastSquares } from '../opf/ac-objectives.ts';
import { AcProgram } from '../opf/ac-program.ts';
import { acProgramSolver } from '../opf/ac.ts';
import { type LimitStatement, stateLimits } from '../opf/statement.ts';
import type { NonlinearSolver } from '../solvers/nonlinear/solver.ts';
import type { Convergence } from './least-squares.ts';
import type { Measurements } from './measurements.ts';

/**
 * The fit within all limits as a general nonlinear program: AC-OPF's constraints, with the weighted squares in place
 * of the cost. It is as slow as AC-OPF, but its line search copes where a congested network defeats the barrier.
 */
export class GeneralFit {
  private readonly network: Network;
  /** Most estimators never come to need them. */
  private structure?: LimitStatement;
  private solver?: NonlinearSolver;

  constructor(structure: Network) {
    this.network = structure;
  }

  /** Writes the fit into `state`. A typical weight should be 1, and `network` is the structure under conditions. */
  solve(measurements: Measurements, loads: Loads, state: State, network = this.network): Convergence {
    const structure = (this.structure ??= stateLimits(this.network));
    // The analysis sees only the constraints, so the first scenario leaves no trace in it.
    this.solver ??= acProgramSolver(
      new AcProgram(structure, leastSquares(structure, measurements, nominalLoads(network))),
    );
    const problem = new AcProgram(
      stateLimits(network),
      leastSquares(structure, measurements, loads),
      structure,
    );
    problem.loads.set(loads);
    const result = this.solver.solve({ problem });
    if ('point' in result) state.set(result.point.subarray(0, state.length));
    return { converged: 'point' in result, iterations: result.iterations };
  }
}
