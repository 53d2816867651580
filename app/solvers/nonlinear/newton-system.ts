import { LdlFactor, type Regularisation } from '../../sparse/ldl.ts';
import { PatternBuilder } from '../../sparse/pattern.ts';
import { RefinedSolver } from '../../sparse/refinement.ts';
import { analysePattern } from '../../sparse/symbolic.ts';
import { joinVectors } from '../../sparse/vector.ts';
import { orderInPairs } from './pivot-order.ts';
import type { NonlinearProblem, NonlinearSettings, ProblemShape } from './problem.ts';
import { slopesAt } from './scaling.ts';

const STATIC_SHIFT = 1e-10;
const MAX_REFINEMENTS = 5;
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
  private readonly settings: NonlinearSettings;
  /** For each entry of the problem's matrices, its slot. */
  private readonly hessianSlots: Int32Array;
  private readonly jacobianSlots: Int32Array;
  /** The slots off the diagonal that a fixed variable empties. */
  private fixedSlots: number[] = [];
  private readonly values: Float64Array;
  private readonly undampedDiagonal: Float64Array;
  private readonly regularisation: Regularisation;
  private readonly ldl: LdlFactor;
  private readonly refined: RefinedSolver;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;

  constructor(problem: NonlinearProblem, settings: NonlinearSettings) {
    const { hessian, jacobian } = problem;
    const variableCount = problem.variables.lower.length;
    const isFixed = fixedEntries(problem);
    const builder = new PatternBuilder(isFixed.length);
    const hessianSlots = hessian.rows.map((row, entry) => builder.slot(row, hessian.columns[entry]));
    const jacobianSlots = jacobian.columns.map((column, entry) =>
      builder.slot(variableCount + jacobian.rows[entry], column),
    );
    const pattern = builder.build();
    const strengths = new Float64Array(pattern.slotCount);
    slopesAt(problem, problem.start).jacobian.forEach((slope, entry) => {
      if (!isFixed[jacobian.columns[entry]] && isFixed[variableCount + jacobian.rows[entry]])
        strengths[jacobianSlots[entry]] += slope;
    });

    this.variableCount = variableCount;
    this.isFixed = isFixed;
    this.settings = settings;
    this.hessianSlots = hessianSlots;
    this.jacobianSlots = jacobianSlots;
    this.values = new Float64Array(pattern.slotCount);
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

  /** Problems of one sparsity may differ in what they fix. */
  takeBounds(problem: ProblemShape): void {
    const { variableCount, isFixed } = this;
    const { size, slotCount, rows, columns } = this.ldl.symbolic.pattern;
    const isEmptied = (entry: number): boolean => entry < variableCount && isFixed[entry] === 1;
    isFixed.set(fixedEntries(problem));
    this.fixedSlots = [];
    for (let slot = size; slot < slotCount; slot++)
      if (isEmptied(rows[slot]) || isEmptied(columns[slot])) this.fixedSlots.push(slot);
  }

  assemble(hessian: Float64Array, jacobian: Float64Array, curvature: Float64Array): void {
    const { variableCount, isFixed, hessianSlots, jacobianSlots, values } = this;
    values.fill(0);
    for (let entry = 0; entry < hessian.length; entry++) values[hessianSlots[entry]] += hessian[entry];
    for (let entry = 0; entry < jacobian.length; entry++) values[jacobianSlots[entry]] += jacobian[entry];
    for (const slot of this.fixedSlots) values[slot] = 0;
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
    const limits = { tolerance: this.settings.refinementTolerance, maxSteps: MAX_REFINEMENTS };
    const error = this.refined.solve(values, rightSide, solution, limits);
    step.primal.set(solution);
    step.multipliers.set(solution.subarray(variableCount));
    for (let row = variableCount; row < isFixed.length; row++)
      step.primal[row] = values[row] * (lagrangianGradient[row] - solution[row]);
    return error <= this.settings.worstStepResidual;
  }
}

function fixedEntries({ variables, constraints }: ProblemShape): Uint8Array {
  const upper = joinVectors(variables.upper, constraints.upper);
  return new Uint8Array(
    joinVectors(variables.lower, constraints.lower).map((lower, at) => Number(lower === upper[at])),
  );
}
