import type { Case } from '../grid/case.ts';
import { buildNetwork } from '../grid/network.ts';
import { type Rows, type State, stateLoss } from '../grid/rows.ts';
import { type EstimationProblem, Estimator } from '../restore/estimator.ts';
import type { Task } from '../base/crew.ts';

export interface FitRequest extends EstimationProblem {
  trueState: State;
  /** Without it, the scenario is restored just as a new one would be. */
  wantsGradient: boolean;
}

/** Null where the fit failed. */
export type Fit = { loss: number; gradient?: { values: Rows; adjoint: Rows } } | null;

/** The body of Algorithm 2's inner loop: restores a few scenarios and scores them. */
export const fitTask: Task<Case, FitRequest[], Fit[]> = {
  name: 'fit',
  prepare(grid) {
    const estimator = new Estimator(buildNetwork(grid));
    const fit = (request: FitRequest): Fit => {
      if (request.wantsGradient) {
        const gradient = estimator.differentiate(request, request.trueState);
        return gradient ? { loss: stateLoss(gradient.values, request.trueState), gradient } : null;
      }
      const estimate = estimator.estimate(request);
      return estimate.converged ? { loss: stateLoss(estimate.values, request.trueState) } : null;
    };
    return (requests) => requests.map(fit);
  },
};
