/** The tolerances of the restoration's solvers, in p.u. and radians. */
export const FIT_SETTINGS = {
  /** The paper's epsilon: Algorithm 1 stops at a step this small. */
  stepTolerance: 1e-6,
  /** On what is held: well inside the tolerance by which a point is called feasible. */
  holdTolerance: 2e-7,
  /** No voltage moves further than this in one step. */
  largestStep: 0.3,
  /** Once steps are this small and a limit is broken by more, finishing the fit without limits is wasted. */
  handoverStep: 3e-3,
  /** Closer to a limit than this, its barrier would be too stiff for double precision. */
  smallestSlack: 1e-9,
  /** From this ratio of the largest weight to the smallest, the barrier finishes what a slower solver found. */
  polishedSpread: 1e3,
  maxIterations: { gaussNewton: 50, barrier: 50, descent: 300 },
} as const;

/** Where the fit differs from the bus solver's usual problem: it has no dear slacks, and its light rows need a small gap. */
export const BUS_FIT_SETTINGS = { firstGap: 0.3, lastGap: 1e-12, maxIterations: 120 } as const;
