import type { SparseRows } from './sparse-rows.ts';

/** The cones, in the order of their rows. */
export interface ConeLayout {
  zero: number;
  linear: number;
  /** The number of rows of each. */
  secondOrder: number[];
  /** The order of each Hermitian matrix, which takes that number squared of rows (cones/hermitian.ts). */
  semidefinite: number[];
}

/** Minimise x' diag(quadratic) x / 2 + linear' x + constant, with the slack `rightSide - matrix x` in the cones. */
export interface ConicProblem {
  /** No entry may be negative. */
  quadratic: Float64Array;
  linear: Float64Array;
  constant: number;
  matrix: SparseRows;
  rightSide: Float64Array;
  cones: ConeLayout;
}

export interface ConicSolution {
  status: 'optimal' | 'almost-optimal';
  iterations: number;
  objective: number;
  x: Float64Array;
  dual: Float64Array;
}

/**
 * Infeasible: z in the dual cones, with matrix' z = 0 and rightSide' z = -1.
 * Unbounded: a ray x along which the constraints keep holding, with no curvature and linear' x = -1.
 */
export interface ConicCertificate {
  status: 'infeasible' | 'unbounded';
  iterations: number;
  certificate: Float64Array;
}

export interface ConicFailure {
  status: 'stalled' | 'iteration-limit' | 'cancelled';
  iterations: number;
}

export type ConicResult = ConicSolution | ConicCertificate | ConicFailure;

/** Called at each iteration. Returning false cancels the solve. */
export type ConicMonitor = (progress: {
  iteration: number;
  objective: number;
  residual: number;
}) => boolean | undefined;

export interface ConicSettings {
  /** On the relative primal residual, dual residual and duality gap. */
  tolerance: number;
  /** The same for `almost-optimal`, when the iterations can go no further. */
  reducedTolerance: number;
  /** On the residual of a certificate, relative to its size and to what it proves. */
  certificateTolerance: number;
  /** The error in x can be the root of that in the cost. So we go on for a few iterations, towards this tolerance. */
  polishedTolerance: number;
  polishIterations: number;
  /** Once within the reduced tolerance, we stop after this many iterations that improve on nothing. */
  patience: number;
  maxIterations: number;
}

export const DEFAULT_SETTINGS: ConicSettings = {
  tolerance: 1e-8,
  reducedTolerance: 1e-5,
  certificateTolerance: 1e-7,
  polishedTolerance: 1e-10,
  polishIterations: 2,
  patience: 3,
  maxIterations: 200,
};
