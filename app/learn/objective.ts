import type { Case } from '../grid/case.ts';
import type { Changes } from '../grid/conditions.ts';
import { buildNetwork } from '../grid/network.ts';
import { type Rows, type State, stateLoss } from '../grid/rows.ts';
import { mean } from '../base/vectors.ts';
import { type EstimationProblem, Estimator } from '../restore/estimator.ts';
import type { WeightsAndBiases } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { inChunks, type Task, type Team } from '../base/crew.ts';
import { type Evidence, weigh, type Weighting } from './weighting.ts';

/** A training scenario as the optimiser sees it. Its evidence is made on demand, to spare memory. */
export interface Sample {
  changes?: Changes;
  trueState: State;
  evidence(): Evidence;
}

interface FitRequest extends EstimationProblem {
  changes?: Changes;
  trueState: State;
  /** Of the fit whose gradient is wanted. Without it, the scenario is restored just as a new one would be. */
  precision?: number;
}

/** Null where the fit failed. */
type Fit = { loss: number; gradient?: { values: Rows; adjoint: Rows } } | null;

/** The body of Algorithm 2's inner loop: restores a few scenarios and scores them. */
export const fitTask: Task<Case, FitRequest[], Fit[]> = {
  name: 'fit',
  prepare(grid) {
    const estimator = new Estimator(buildNetwork(grid));
    const fit = (request: FitRequest): Fit => {
      if (request.precision !== undefined) {
        const gradient = estimator.differentiate(request, request.trueState, request.precision);
        return gradient ? { loss: stateLoss(gradient.values, request.trueState), gradient } : null;
      }
      const estimate = estimator.estimate(request);
      return estimate.converged ? { loss: stateLoss(estimate.values, request.trueState) } : null;
    };
    return (requests) => requests.map(fit);
  },
};

/** Workers are sent about this many rows of measurements at a time. */
const ROWS_PER_MESSAGE = 2500;
const LARGEST_CHUNK = 8;

/** The paper's loss (11) as a function of the weighting, evaluated on a team of workers. */
export class Objective {
  private readonly team: Team<FitRequest[], Fit[]>;
  private readonly hold: Hold;

  constructor(team: Team<FitRequest[], Fit[]>, hold: Hold) {
    this.team = team;
    this.hold = hold;
  }

  /**
   * The mean loss; Infinity if all scenarios fail. One that fails counts as the worst that did not, doubled, and as
   * `leastFailureLoss` at least.
   */
  async loss(samples: readonly Sample[], weighting: Weighting, leastFailureLoss = 0): Promise<number> {
    const fits = await this.fit(samples, weighting);
    const losses = fits.flatMap((fit) => fit?.loss ?? []);
    if (losses.length === 0) return Infinity;
    const failureLoss = Math.max(2 * Math.max(...losses), leastFailureLoss);
    return mean(fits.map((fit) => fit?.loss ?? failureLoss));
  }

  /**
   * The mean loss and its gradient, the paper's (12) and (14), over the scenarios that converge. A scenario's
   * part in the gradient is cut as if its loss were `lossCap` at most.
   */
  async gradient(
    samples: readonly Sample[],
    weighting: Weighting,
    lossCap = Infinity,
    precision = 0,
  ): Promise<{ loss: number; slopes: WeightsAndBiases[] }> {
    const evidence = samples.map((sample) => sample.evidence());
    const batch = samples.map((sample, index) => ({ ...sample, evidence: () => evidence[index] }));
    const fits = await this.fit(batch, weighting, precision);
    const { trusts, push } = weighting;
    const losses = fits.flatMap((fit) => fit?.loss ?? []);
    const slopes = trusts.map(({ weights: { length } }) => ({
      weights: new Float64Array(length),
      biases: new Float64Array(length),
    }));
    fits.forEach((fit, index) => {
      if (!fit?.gradient) return;
      const share = Math.min(1, lossCap / fit.loss) / losses.length;
      const { values, adjoint } = fit.gradient;
      evidence[index].channels.forEach((rows, channel) => {
        const [{ weights, biases }, slope] = [trusts[channel], slopes[channel]];
        for (let row = 0; row < rows.length; row++) {
          if (weights[row] === 0 || Number.isNaN(rows[row])) continue;
          const target = rows[row] + biases[row] + (push ? push[row] : 0);
          slope.weights[row] += share * (target - values[row]) * adjoint[row];
          slope.biases[row] += share * weights[row] * adjoint[row];
        }
      });
    });
    return { loss: mean(losses), slopes };
  }

  private async fit(samples: readonly Sample[], weighting: Weighting, precision?: number): Promise<Fit[]> {
    const size = Math.min(LARGEST_CHUNK, Math.ceil(ROWS_PER_MESSAGE / weighting.trusts[0].weights.length));
    const { hold } = this;
    const request = (sample: Sample): FitRequest => {
      const { changes, trueState } = sample;
      const evidence = sample.evidence();
      const measurements = weigh(evidence, weighting, hold);
      return { measurements, loads: evidence.loads, changes, hold, trueState, precision };
    };
    const fits = await this.team.map(inChunks(samples, size), (chunk) => chunk.map(request));
    return fits.flat();
  }
}
