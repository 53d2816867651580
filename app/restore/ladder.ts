import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, rowsOf, type State } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import { quantile } from '../base/vectors.ts';
import { nameBuses } from '../base/wording.ts';
import { Barrier } from './barrier.ts';
import { fitOnBuses } from './bus-fit.ts';
import type { Estimate, Rung } from './estimate.ts';
import { descend, gaussNewton } from './gauss-newton.ts';
import type { GeneralFit } from './general-fit.ts';
import { type Convergence, LeastSquares } from './least-squares.ts';
import { type FixedInjection, Limits } from '../optimise/limits.ts';
import type { Measurements } from './measurements.ts';
import type { Hold } from './methods.ts';
import { Observability } from './observability.ts';
import { Starter } from '../flow/start.ts';
import { FIT_SETTINGS } from './settings.ts';

/** Penalties on broken limits, as multiples of the median weight. Each solve starts the next. */
const PENALTY_LADDER = [1, 1e2, 1e4, 1e6];
/** A missed load costs this much more than a broken limit, since it is the worse of the two to hide. */
const LOAD_PRIORITY = 100;

const NOT_HELD: Record<Exclude<Hold, 'none'>, string> = {
  loads: 'No point was found that meets every load; this is the closest.',
  limits: 'No point was found that meets every load and limit; this is the closest.',
};

export interface Fitting {
  measurements: Measurements;
  loads: Loads;
  hold: Hold;
}

interface Answer {
  rung: Rung;
  state: State;
}

/** The ways to a fit on a network under one set of conditions, from the quickest to the surest. */
export class Ladder {
  readonly network: Network;
  private readonly problem: LeastSquares;
  private readonly limits: Limits;
  private readonly barrier: Barrier;
  private readonly starter: Starter;
  private readonly observability: Observability;
  private readonly generalFit: GeneralFit;
  private iterations = 0;

  constructor(network: Network, generalFit: GeneralFit) {
    this.generalFit = generalFit;
    this.network = network;
    this.problem = new LeastSquares(network);
    this.limits = new Limits(network);
    this.barrier = new Barrier(this.problem, this.limits);
    this.starter = new Starter(network);
    this.observability = new Observability(network);
  }

  fit(posed: Fitting): Estimate {
    const { measurements, hold } = posed;
    const undetermined = this.observability.undeterminedBuses(measurements.weights);
    if (undetermined.length > 0) {
      const reason = `the data do not determine the voltage at ${nameBuses(undetermined)}`;
      return { converged: false, iterations: 0, reason };
    }
    this.iterations = 0;
    const answer = this.climb(posed, this.starter.startFrom(measurements.targets));
    const { iterations } = this;
    if (!answer)
      return { converged: false, iterations, reason: `the fit did not converge in ${iterations} iterations` };
    const { rung, state } = answer;
    const isDirect = rung === 'gauss-newton' || rung === 'barrier';
    if (!isDirect) {
      this.pose(posed, Infinity);
      this.problem.linearise(state);
    }
    const notes = isDirect || hold === 'none' || this.isHeld(hold) ? [] : [NOT_HELD[hold]];
    return { converged: true, iterations, values: this.problem.equations.values.slice(), notes, rung };
  }

  /** h(x) at the fit from a start at `truth`, and the adjoint of the loss against it. */
  differentiate(
    posed: Fitting,
    truth: State,
    precision: number,
  ): { values: Rows; adjoint: Rows } | undefined {
    const answer = this.solveDirectly(posed, truth.slice(), precision);
    if (!answer) return undefined;
    const { rung, state } = answer;
    // The barrier's last factor is fresh and has the binding limits in it; Algorithm 1's may be a reused one.
    if (rung === 'gauss-newton') this.problem.factor(false);
    const lossGradient = state.map((value, index) => (2 * (value - truth[index])) / (state.length - 1));
    return { values: this.problem.equations.values.slice(), adjoint: this.problem.adjoint(lossGradient) };
  }

  private climb(posed: Fitting, start: State): Answer | undefined {
    const holdsLimits = posed.hold === 'limits';
    // Without reactive flows it is the limits that settle the magnitudes, and Algorithm 1 wanders if it goes first.
    const limitsFirst = holdsLimits && lacksReactiveFlows(this.network, posed.measurements);
    return (
      (limitsFirst ? this.solveOnBuses(posed) : undefined) ??
      this.solveDirectly(posed, start.slice()) ??
      (holdsLimits && !limitsFirst ? this.solveOnBuses(posed) : undefined) ??
      (holdsLimits ? this.solveGenerally(posed) : undefined) ??
      this.solveByPenalties(posed, start)
    );
  }

  /** Algorithm 1, and the barrier if that breaks a limit. Leaves the problem linearised at the fit. */
  private solveDirectly(posed: Fitting, state: State, precision = 0): Answer | undefined {
    this.pose(posed, Infinity);
    const needsBarrier = (stepSize: number): boolean =>
      posed.hold === 'limits' &&
      stepSize < FIT_SETTINGS.handoverStep &&
      this.limits.evaluate(this.problem.equations.values) > stepSize + FIT_SETTINGS.holdTolerance;
    if (!this.succeeds(gaussNewton(this.problem, state, { isEnough: needsBarrier }), state)) return undefined;
    if (posed.hold !== 'limits' || this.isHeld('limits')) return { rung: 'gauss-newton', state };
    return this.succeeds(this.barrier.solve(state, precision), state)
      ? { rung: 'barrier', state }
      : undefined;
  }

  private solveOnBuses(posed: Fitting): Answer | undefined {
    const { running, reactiveRatio } = this.network.generators;
    if (reactiveRatio.some((ratio, unit) => running[unit] && !Number.isNaN(ratio))) return undefined;
    const measurements = this.normalised(posed.measurements);
    const state = this.starter.quietStart(measurements.targets);
    if (!this.succeeds(fitOnBuses(this.network, measurements, posed.loads, state), state)) return undefined;
    return { rung: 'buses', state: this.polished(posed, state) };
  }

  private solveGenerally(posed: Fitting): Answer | undefined {
    const state = new Float64Array(2 * this.network.buses.count);
    const outcome = this.generalFit.solve(
      this.normalised(posed.measurements),
      posed.loads,
      state,
      this.network,
    );
    return this.succeeds(outcome, state)
      ? { rung: 'general', state: this.polished(posed, state) }
      : undefined;
  }

  /** With a typical weight of 1, and those of bus ties softened as in the direct methods. */
  private normalised(measurements: Measurements): Measurements {
    const scale = medianWeight(measurements);
    return {
      ...measurements,
      weights: this.problem.soften(measurements.weights.map((weight) => weight / scale)),
    };
  }

  /** With weights many orders apart, the slower solvers stop before the light rows are fitted. */
  private polished(posed: Fitting, state: State): State {
    const weights = posed.measurements.weights.filter(Boolean).sort();
    if (weights[weights.length - 1] < FIT_SETTINGS.polishedSpread * weights[0]) return state;
    const polished = state.slice();
    this.pose(posed, Infinity);
    return this.succeeds(this.barrier.solve(polished), polished) ? polished : state;
  }

  /** The point closest to what must be held. It meets the loads exactly if the network can carry them at all. */
  private solveByPenalties(posed: Fitting, state: State): Answer | undefined {
    let closest: State | undefined;
    let penalty = 0;
    const addTerms = (): number => (posed.hold === 'limits' ? this.addPenalties(penalty) : 0);
    for (const multiple of posed.hold === 'none' ? [0] : PENALTY_LADDER) {
      penalty = multiple * medianWeight(posed.measurements);
      this.pose(posed, LOAD_PRIORITY * penalty);
      if (!this.succeeds(descend(this.problem, state, addTerms), state)) break;
      closest = state.slice();
    }
    if (!closest) return undefined;
    if (posed.hold === 'none') return { rung: 'penalties', state: closest };

    const onLoads = closest.slice();
    this.pose(posed, Infinity);
    const meetsLoads = this.succeeds(gaussNewton(this.problem, onLoads, { addTerms }), onLoads);
    return { rung: 'penalties', state: meetsLoads ? onLoads : closest };
  }

  private pose({ measurements, loads, hold }: Fitting, heldWeight: number): void {
    const { p } = this.problem.equations.layout;
    const demand = ({ row, generation }: FixedInjection): void =>
      this.problem.demand(row, generation - loads[row - p], heldWeight);
    this.problem.pose(measurements);
    if (hold !== 'none') this.limits.loadRows.forEach(demand);
    if (hold !== 'limits') return;
    this.limits.fixedUnitRows.forEach(demand);
    this.limits.setLoads(loads);
  }

  /** At the state last linearised. */
  private isHeld(hold: Hold): boolean {
    const excess = hold === 'limits' ? this.limits.evaluate(this.problem.equations.values) : 0;
    return Math.max(excess, this.problem.heldMismatch) < FIT_SETTINGS.holdTolerance;
  }

  private addPenalties(penalty: number): number {
    const { limits, problem } = this;
    limits.evaluate(problem.equations.values);
    let total = 0;
    limits.excess.forEach((excess, limit) => {
      if (excess <= 0) return;
      limits.addQuadratic(problem.model, limit, penalty * excess, penalty);
      total += 0.5 * penalty * excess * excess;
    });
    return total;
  }

  private succeeds({ converged, iterations }: Convergence, state: State): boolean {
    this.iterations += iterations;
    return converged && state.subarray(0, this.network.buses.count).every((magnitude) => magnitude > 0);
  }
}

function lacksReactiveFlows(network: Network, { weights }: Measurements): boolean {
  const { closed } = network.branches;
  const isMeasured = (quantity: 'pf' | 'qf' | 'qt'): boolean =>
    rowsOf(rowLayout(network), quantity, weights).some((weight, branch) => weight > 0 && closed[branch]);
  return isMeasured('pf') && !isMeasured('qf') && !isMeasured('qt');
}

export function medianWeight({ weights }: Measurements): number {
  return quantile(weights.filter(Boolean), 0.5);
}
