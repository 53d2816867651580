/** An absent bound is infinite. Equal bounds fix a variable, or make a constraint an equality. */
export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** Where the values of a sparse matrix lie. Values at the same place add up. */
export interface Sparsity {
  rows: Int32Array;
  columns: Int32Array;
}

export interface ProblemShape {
  variables: Bounds;
  constraints: Bounds;
  /** Rows are constraints, columns variables. */
  jacobian: Sparsity;
  /** An entry off the diagonal stands for its mirror image too. */
  hessian: Sparsity;
}

/** Minimise f(x) with x and g(x) within bounds. Derivatives are asked for only at the point last evaluated. */
export interface NonlinearProblem extends ProblemShape {
  /** A typical point, which need not be feasible. The pivot order is chosen there, and solves start there. */
  start: Float64Array;
  /** Returns f(x) and writes g(x). */
  evaluate(point: Float64Array, constraints: Float64Array): number;
  differentiate(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void;
  /** Writes the Hessian of objectiveWeight f(x) + multipliers . g(x). */
  differentiateTwice(
    point: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    hessian: Float64Array,
  ): void;
}

export interface NonlinearSettings {
  /** On the scaled optimality conditions. */
  tolerance: number;
  /** The same, for settling for `almost-optimal`: after a short wait, and when the iterations run out. */
  reducedTolerance: number;
  exhaustedTolerance: number;
  /** On each constraint, in its own units. */
  feasibilityTolerance: number;
  /** The same, for the end of a search for a feasible point. */
  restoredTolerance: number;
  /** The least violation is believed only once its optimality error is below this. */
  infeasibilityTolerance: number;
  /** On the relative residual of a Newton step: what refinement aims at, and beyond which a step is of no use. */
  refinementTolerance: number;
  worstStepResidual: number;
  /** Iterations to wait for the tolerance once the reduced one is met. */
  patience: number;
  maxRestorations: number;
  maxIterations: number;
  /** Scale down constraints with steep slopes. Best turned off where they all share one natural unit. */
  scaleConstraints: boolean;
}

export const DEFAULT_SETTINGS: NonlinearSettings = {
  tolerance: 1e-9,
  reducedTolerance: 1e-6,
  exhaustedTolerance: 1e-4,
  feasibilityTolerance: 1e-7,
  restoredTolerance: 1e-6,
  infeasibilityTolerance: 1e-4,
  refinementTolerance: 1e-9,
  worstStepResidual: 1e-3,
  patience: 8,
  maxRestorations: 3,
  maxIterations: 500,
  scaleConstraints: true,
};

/** Called at each iteration. Returning false cancels the solve. */
export type NonlinearMonitor = (progress: {
  iteration: number;
  objective: number;
  residual: number;
}) => boolean | undefined;

/** A local optimum. An almost optimal one is as feasible, but the solver stalled short of the tolerance. */
export interface NonlinearSolution {
  status: 'optimal' | 'almost-optimal';
  iterations: number;
  objective: number;
  /** Of the scaled optimality conditions. */
  optimalityError: number;
  point: Float64Array;
  /** The gradient of f(x) + multipliers . g(x) vanishes along the variables that are off their bounds. */
  multipliers: Float64Array;
  /** What is left of that gradient, negated: positive at an upper bound and negative at a lower one. */
  boundMultipliers: Float64Array;
}

export interface NonlinearFailure {
  /** `locally-infeasible`: no nearby point is less infeasible. That is no proof that no feasible point exists. */
  status: 'locally-infeasible' | 'stalled' | 'iteration-limit' | 'cancelled';
  iterations: number;
  /** The largest violation of a constraint at the last point. */
  violation: number;
}

export type NonlinearResult = NonlinearSolution | NonlinearFailure;
