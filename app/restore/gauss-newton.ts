import type { State } from '../grid/rows.ts';
import { addScaled } from '../sparse/vector.ts';
import type { Convergence, LeastSquares } from './least-squares.ts';
import { FIT_SETTINGS } from './settings.ts';

/** After a step this small, the last factor is tried again before a new one is made. */
const REUSE_BELOW = 0.03;
/** A step from an old factor is taken if it is at most this share of the one before. */
const REUSE_CONTRACTION = 0.15;
/** Steps that shrink more slowly than this point to large residuals, which call for second derivatives. */
const SLOW_CONTRACTION = 0.25;
const SHORTEST_LENGTH = 1 / 16;
const MAX_HALVINGS = 30;

interface Hooks {
  /** Adds to the model at each state. */
  addTerms?: () => void;
  /** Ends the solve early, given the size of the last step. */
  isEnough?: (stepSize: number) => boolean;
}

/**
 * The paper's Algorithm 1, which moves `state` to the fit. Steps are damped by their own size and not by the
 * objective: with weights many orders apart, a good step often raises the objective until the next one.
 */
export function gaussNewton(
  problem: LeastSquares,
  state: State,
  { addTerms, isEnough }: Hooks = {},
): Convergence {
  let previous = Infinity;
  let damping = 1;
  let exact = false;
  let reuse = false;
  for (let iterations = 0; iterations < FIT_SETTINGS.maxIterations.gaussNewton; iterations++) {
    problem.linearise(state);
    const settled =
      previous < FIT_SETTINGS.stepTolerance && problem.heldMismatch < FIT_SETTINGS.holdTolerance;
    if (settled || isEnough?.(previous)) return { converged: true, iterations };
    addTerms?.();
    let size: number = reuse ? problem.solve() : NaN;
    if (!(size <= REUSE_CONTRACTION * previous)) {
      problem.factor(exact);
      size = problem.solve();
    }
    if (!Number.isFinite(size)) return { converged: false, iterations };
    exact ||= size > SLOW_CONTRACTION * previous;
    damping = size > previous ? Math.max(damping / 2, SHORTEST_LENGTH) : Math.min(1, 2 * damping);
    addScaled(state, Math.min(damping, FIT_SETTINGS.largestStep / size), problem.step);
    reuse = size < REUSE_BELOW && !addTerms;
    previous = size;
  }
  return { converged: false, iterations: FIT_SETTINGS.maxIterations.gaussNewton };
}

/**
 * The slow, sure way, for when Algorithm 1 fails: every step lowers the objective. Nothing may be held exactly.
 * `addTerms` adds penalties to the model and returns their value.
 */
export function descend(problem: LeastSquares, state: State, addTerms: () => number = () => 0): Convergence {
  const objectiveAt = (): number => problem.linearise(state) + addTerms();
  let objective = objectiveAt();
  for (let iterations = 1; iterations <= FIT_SETTINGS.maxIterations.descent; iterations++) {
    problem.factor(iterations > 1);
    const size = problem.solve();
    if (size < FIT_SETTINGS.stepTolerance) return { converged: true, iterations };
    const [origin, before] = [state.slice(), objective];
    let length = Math.min(1, FIT_SETTINGS.largestStep / size);
    for (let halvings = 0; !(objective < before); halvings++, length /= 2) {
      if (halvings === MAX_HALVINGS) return { converged: false, iterations };
      state.set(origin);
      addScaled(state, length, problem.step);
      objective = objectiveAt();
    }
  }
  return { converged: false, iterations: FIT_SETTINGS.maxIterations.descent };
}
