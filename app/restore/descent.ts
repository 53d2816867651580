import type { State } from '../grid/rows.ts';
import { addScaled } from '../sparse/vector.ts';
import type { Convergence, LeastSquares } from './least-squares.ts';
import { FIT_SETTINGS } from './settings.ts';

const MAX_HALVINGS = 30;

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
