import { LdlFactor, type Regularisation } from '../../sparse/ldl.ts';
import { PatternBuilder } from '../../sparse/pattern.ts';
import { RefinedSolver } from '../../sparse/refinement.ts';
import { analysePattern } from '../../sparse/symbolic.ts';
import { orderInPairs } from './pivot-order.ts';
import type { NonlinearProblem } from './problem.ts';
import { slopesAt } from './scaling.ts';

const STATIC_SHIFT = 1e-10;
const REFINEMENT = { tolerance: 1e-9, maxSteps: 5 };
/** A solve whose relative residual is larger than this is of no use as a step. */
const WORST_RESIDUAL = 1e-3;
/** Keeps the diagonal of a constraint that has no bounds finite. */
const LEAST_CURVATURE = 1e-30;

/** Primal entries are the variables and then one slack per constraint. */
export interface Step {
  primal: Float64Array;
  multipliers: Float64Array;
}

/**
 * The Newton equations of the barrier problem with the slacks eliminated. C is the barrier's curvature:
 *
 *     | H + Cx + damping    J^T   | | dx |
 *     | J                 -1 / Cs | | dy |
 *
 * A fixed variable keeps its row, with only a diagonal. A fixed slack makes its diagonal zero.
 */
export class NewtonSystem {
  private readonly variableCount: number;
  private readonly isFixed: Uint8Array;
  /** For each entry of the problem's matrices, its slot; for those of fixed variables, a spare one past the end. */
  private readonly hessianSlots: Int32Array;
  private readonly jacobianSlots: Int32Array;
  private readonly values: Float64Array;
  private readonly undampedDiagonal: Float64Array;
  private readonly regularisation: Regularisation;
  private readonly ldl: LdlFactor;
  private readonly refined: RefinedSolver;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;

  constructor(problem: NonlinearProblem) {
    const { variables, constraints, hessian, jacobian } = problem;
    const variableCount = variables.lower.length;
    const isFixed = Uint8Array.from(
      [variables, constraints].flatMap(({ lower, upper }) =>
        Array.from(lower, (bound, at) => Number(bound === upper[at])),
      ),
    );
    const builder = new PatternBuilder(isFixed.length);
    const hessianSlots = hessian.rows.map((row, entry) => {
      const column = hessian.columns[entry];
      return isFixed[row] || isFixed[column] ? -1 : builder.slot(row, column);
    });
    const jacobianSlots = jacobian.columns.map((column, entry) =>
      isFixed[column] ? -1 : builder.slot(variableCount + jacobian.rows[entry], column),
    );
    const pattern = builder.build();
    const orSpare = (slot: number): number => (slot < 0 ? pattern.slotCount : slot);
    const strengths = new Float64Array(pattern.slotCount);
    slopesAt(problem, problem.start).jacobian.forEach((slope, entry) => {
      if (jacobianSlots[entry] >= 0 && isFixed[variableCount + jacobian.rows[entry]])
        strengths[jacobianSlots[entry]] += slope;
    });

    this.variableCount = variableCount;
    this.isFixed = isFixed;
    this.hessianSlots = hessianSlots.map(orSpare);
    this.jacobianSlots = jacobianSlots.map(orSpare);
    this.values = new Float64Array(pattern.slotCount + 1);
    this.undampedDiagonal = new Float64Array(variableCount);
    this.regularisation = {
      signs: new Int8Array(pattern.size).fill(-1).fill(1, 0, variableCount),
      shift: STATIC_SHIFT,
    };
    this.ldl = new LdlFactor(analysePattern(pattern, orderInPairs(pattern, strengths)));
    this.refined = new RefinedSolver(this.ldl);
    this.rightSide = new Float64Array(pattern.size);
    this.solution = new Float64Array(pattern.size);
  }

  assemble(hessian: Float64Array, jacobian: Float64Array, curvature: Float64Array): void {
    const { variableCount, isFixed, hessianSlots, jacobianSlots, values } = this;
    values.fill(0);
    for (let entry = 0; entry < hessian.length; entry++) values[hessianSlots[entry]] += hessian[entry];
    for (let entry = 0; entry < jacobian.length; entry++) values[jacobianSlots[entry]] += jacobian[entry];
    for (let row = 0; row < variableCount; row++)
      this.undampedDiagonal[row] = isFixed[row] ? 1 : values[row] + curvature[row];
    for (let row = variableCount; row < isFixed.length; row++)
      values[row] = isFixed[row] ? 0 : -1 / Math.max(curvature[row], LEAST_CURVATURE);
  }

  /** Tells whether the damped Hessian is positive definite along the constraints, so that a step descends. */
  factor(damping: number): boolean {
    const { variableCount, values, undampedDiagonal } = this;
    for (let row = 0; row < variableCount; row++) values[row] = undampedDiagonal[row] + damping;
    const { positive, singular } = this.ldl.factor(values, this.regularisation);
    return singular === 0 && positive === variableCount;
  }

  /** The step that cancels the barrier Lagrangian's gradient and g(x) - s. Tells whether it is accurate enough. */
  solve(lagrangianGradient: Float64Array, residuals: Float64Array, step: Step): boolean {
    const { variableCount, isFixed, values, rightSide, solution } = this;
    for (let row = 0; row < variableCount; row++)
      rightSide[row] = isFixed[row] ? 0 : -lagrangianGradient[row];
    for (let row = variableCount; row < isFixed.length; row++)
      rightSide[row] = values[row] * lagrangianGradient[row] - residuals[row - variableCount];
    const error = this.refined.solve(values, rightSide, solution, REFINEMENT);
    step.primal.set(solution);
    step.multipliers.set(solution.subarray(variableCount));
    for (let row = variableCount; row < isFixed.length; row++)
      step.primal[row] = values[row] * (lagrangianGradient[row] - solution[row]);
    return error <= WORST_RESIDUAL;
  }
}
