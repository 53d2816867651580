import { assess } from '../../grid/assess.ts';
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import { lossesOf } from '../../grid/figures.ts';
import type { Assessment } from '../../grid/assessment.ts';
import type { Case } from '../../grid/case.ts';
import { type Changes, servedLoads, underConditions } from '../../grid/conditions.ts';
import type { Scenario } from '../../grid/dataset.ts';
import { operatingPoint } from '../../grid/dispatch.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { type State, stateLoss } from '../../grid/rows.ts';
import { generationCost, type Solution, solutionParts } from '../../grid/solution.ts';
import type { Task } from '../../base/crew.ts';
import { trueStateOf } from '../../learn/examples.ts';
import type { Model } from '../../learn/model.ts';
import { predictSolution } from '../../learn/proxy.ts';
import { PROXY_SOURCE } from '../../learn/settings.ts';
import { TrainedEstimator, type TrainedProblem } from '../../learn/trained-estimator.ts';
import { Baselines } from '../../restore/baselines.ts';
import type { Estimate } from '../../restore/estimate.ts';
import { Estimator } from '../../restore/estimator.ts';
import { type Measurements, untrainedMeasurements } from '../../restore/measurements.ts';
import { certifiedGap } from './certified-gap.ts';
import { Finisher, type Optimum } from './finisher.ts';
import { measureMoves } from './moves.ts';
import type { RestoredResult, RestoreSettings, ScenarioResult, TypicalError } from './results.ts';
import { idleOutputCaveats, unappliedCaveats, verdictOn } from './scenario-verdict.ts';

export interface RestorerSetup {
  case: Case;
  /** With a model, the sources are in its order. */
  settings: RestoreSettings;
  model?: Model;
  meanState?: State;
}

/** The network is under the changes, and the loads are those that it can serve. */
type RestoringMethod = (problem: TrainedProblem, changes?: Changes) => Answer;

interface Answer {
  estimate: Estimate;
  caveats?: string[];
  optimum?: Optimum;
}

/** Restores one scenario after another by one method, and judges each result. */
export class ScenarioRestorer {
  private readonly network: Network;
  private readonly setup: RestorerSetup;
  private readonly method: RestoringMethod;
  private readonly finisher?: Finisher;

  constructor(setup: RestorerSetup) {
    this.network = buildNetwork(setup.case);
    this.setup = setup;
    this.method = methodFor(this.network, setup);
    const { finish, method } = setup.settings;
    if (finish) this.finisher = new Finisher(this.network, method === 'trained' ? setup.model : undefined);
  }

  restore(scenario: Scenario): ScenarioResult {
    const started = performance.now();
    const { sources, hold } = this.setup.settings;
    const network = scenario.changes ? underConditions(this.network, scenario.changes) : this.network;
    const loads = servedLoads(network, scenario.loads);
    const found = sources.map((source) => this.solutionOf(network, scenario, source));
    const solutions = found.filter((solution) => solution !== undefined);
    const lacking = sources[found.indexOf(undefined)];
    const {
      estimate,
      optimum,
      caveats: methodCaveats = [],
    }: Answer = lacking === undefined
      ? this.answer({ network, solutions, loads, hold }, scenario.changes)
      : {
          estimate: { converged: false, iterations: 0, reason: `the scenario has no ${lacking} solution` },
        };
    const outcome = { scenario: scenario.id, iterations: estimate.iterations };
    const seconds = (): number => (performance.now() - started) / 1000;
    if (!estimate.converged) {
      return {
        ...outcome,
        status: 'failed',
        verdict: `Not restored: ${estimate.reason}.`,
        notes: [],
        seconds: seconds(),
      };
    }
    const solution = optimum?.solution ?? operatingPoint(network, estimate.values, loads, solutions[0]);
    const assessment = assess(network, estimate.values, solution, scenario.loads);
    const named = sources.map((name, at) => ({ name, solution: solutions[at] }));
    const moves = measureMoves(network, named, solution, loads);
    const caveats = [
      ...unappliedCaveats(network),
      ...(scenario.caveats ?? []),
      ...methodCaveats,
      ...named.flatMap((source) => idleOutputCaveats(network, source.name, source.solution)),
    ];
    return {
      ...outcome,
      status: assessment.feasible ? 'feasible' : 'not-feasible',
      verdict: verdictOn(assessment, optimum !== undefined, moves, caveats),
      notes: estimate.notes,
      solution,
      assessment,
      moves,
      lossesMw: lossesOf(network, solutionParts(network, solution)).lossesMw,
      caveats,
      ...(optimum &&
        assessment.feasible && { optimum: optimum.isCold ? 'cold' : 'warm', prices: optimum.prices }),
      seconds: seconds(),
      ...this.score(network, scenario, solution, assessment),
    };
  }

  private answer(problem: TrainedProblem, changes?: Changes): Answer {
    const optimum = this.finisher?.optimise(problem, changes);
    if (!optimum) return this.method(problem, changes);
    if ('reason' in optimum) {
      const { estimate, caveats = [] } = this.method(problem, changes);
      return { estimate, caveats: [`No AC optimum was found: ${optimum.reason}.`, ...caveats] };
    }
    const { values, iterations, notes } = optimum;
    return { estimate: { converged: true, values, iterations, notes }, optimum };
  }

  private solutionOf(network: Network, { sources, loads }: Scenario, source: string): Solution | undefined {
    const proxy = source === PROXY_SOURCE ? this.setup.model?.proxy : undefined;
    return sources.get(source) ?? (proxy ? predictSolution(proxy, loads, network) : undefined);
  }

  private score(
    network: Network,
    scenario: Scenario,
    solution: Solution,
    { cost, feasible }: Assessment,
  ): Pick<RestoredResult, 'loss' | 'typicalError' | 'costGapPercent' | 'certifiedGap'> {
    const trueState = trueStateOf(network, scenario);
    const optimum = scenario.truth && generationCost(network, scenario.truth);
    return {
      loss: trueState ? stateLoss(solution, trueState) : null,
      ...(trueState && { typicalError: typicalError(solution, trueState) }),
      costGapPercent: cost !== null && optimum ? (100 * (cost - optimum)) / Math.abs(optimum) : null,
      certifiedGap:
        feasible && cost ? certifiedGap(network, scenario, this.setup.settings.sources, cost) : null,
    };
  }
}

export const restoreTask: Task<RestorerSetup, Scenario[], ScenarioResult[]> = {
  name: 'restore',
  prepare(setup) {
    const restorer = new ScenarioRestorer(setup);
    return (scenarios) => scenarios.map((scenario) => restorer.restore(scenario));
  },
};

function methodFor(
  structure: Network,
  { settings: { method }, model, meanState }: RestorerSetup,
): RestoringMethod {
  const untrained = (
    { network, solutions, loads }: TrainedProblem,
    fit: (measurements: Measurements) => Estimate,
  ) => {
    const { measurements, notes } = untrainedMeasurements(network, solutions, loads);
    const estimate = fit(measurements);
    return {
      estimate: estimate.converged ? { ...estimate, notes: [...notes, ...estimate.notes] } : estimate,
    };
  };

  if (method === 'unit' || method === 'trained') {
    const estimator = new Estimator(structure);
    const trained = method === 'trained' && model ? new TrainedEstimator(structure, model) : undefined;
    return (problem, changes) => {
      const { loads, hold } = problem;
      const fit = (measurements: Measurements): Estimate =>
        estimator.estimate({ measurements, loads, hold, changes });
      return trained ? trained.estimate(problem, fit) : untrained(problem, fit);
    };
  }
  const unchanged = new Baselines(structure);
  return (problem, changes) => {
    const baselines = changes ? new Baselines(problem.network) : unchanged;
    return method === 'mean'
      ? { estimate: baselines.initial(meanState ?? new Float64Array(0)) }
      : untrained(problem, ({ targets }) => baselines[method](targets, problem.loads));
  };
}

function typicalError(restored: Solution, truth: State): TypicalError {
  const buses = truth.length / 2;
  const squares = truth.map((value, at) => (restored[at] - value) ** 2);
  const rootMean = (part: Float64Array): number =>
    Math.sqrt(part.reduce((sum, square) => sum + square, 0) / buses);
  return {
    vm: rootMean(squares.subarray(0, buses)),
    va: rootMean(squares.subarray(buses)) / RADIANS_PER_DEGREE,
  };
}
