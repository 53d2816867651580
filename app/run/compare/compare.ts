import type { Dataset } from '../../grid/dataset.ts';
import { InputError, SolveError } from '../../base/errors.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { stateOf } from '../../grid/rows.ts';
import type { WorkContext } from '../../base/crew.ts';
import { Random } from '../../base/random.ts';
import { networkOf, trueStateOf } from '../../learn/examples.ts';
import type { Model } from '../../learn/model.ts';
import { predictSolution } from '../../learn/proxy.ts';
import {
  checkSources,
  DEFAULT_SOLVES,
  needsProxy,
  PROXY_SOURCE,
  withDefaults,
} from '../../learn/settings.ts';
import { prepareTraining, type TrainingData, trainOn } from '../../learn/train.ts';
import { partOf } from '../../learn/training-log.ts';
import { solveSome } from '../../learn/true-solutions.ts';
import { type Method, METHODS } from '../../restore/methods.ts';
import { TUNED_SOURCE } from '../../tune/settings.ts';
import { withTunedSource } from '../tune/tuned-source.ts';
import { errorDetails } from './error-details.ts';
import { restoreScenarios } from '../restore/restoration.ts';
import type { CompareSettings, Comparison, ComparisonRow, Summary } from '../restore/results.ts';

/** The part of a source's progress that training takes; restoring takes the rest. */
const TRAINING_SHARE = 0.8;

/** Trains a model for each source and for all together, and runs every method on the test scenarios. */
export async function compareMethods(
  given: Dataset,
  settings: CompareSettings,
  context: WorkContext,
): Promise<{ comparison: Comparison; models: Model[] }> {
  const tuningTime = coreTimer({ size: 1 });
  const needsTuning = settings.sources.includes(TUNED_SOURCE) && !given.sources.includes(TUNED_SOURCE);
  const tuned = needsTuning ? withTunedSource(given, settings.seed, context) : undefined;
  const original = tuned?.dataset ?? given;
  const tuningSeconds = tuningTime();
  checkSources(original, withDefaults(settings).sources);
  if (original.test.length === 0)
    throw new InputError('the dataset has no test scenarios', { file: original.name });
  const network = buildNetwork(original.case);
  const comparison = emptyComparison(network, original, settings);
  if (tuned) comparison.tunedCase = tuned.tunedCase;
  const preparingTime = coreTimer(context.crew);
  const data = await prepareTraining(original, settings, context).catch((error: unknown) => {
    // Without costs or enough scenarios, the other methods can still be compared; the proxy's rows cannot.
    if (settings.solve || needsProxy(original, settings.sources)) throw error;
    return noteFailure(comparison, 'No source has a', error);
  });
  // Solving for true solutions is counted by the scenario, as for those that the dataset came with.
  const preparingSeconds = Math.max(0, preparingTime() - (data?.solving?.seconds ?? 0));
  const dataset = data ? await withTestSolutions(original, data, comparison, context) : original;
  comparison.acSeconds = dataset.solveSeconds.get('ac') ?? null;
  const truths = dataset.test.map((scenario) => trueStateOf(networkOf(network, scenario), scenario));
  const models: Model[] = [];

  const groups = [
    ...settings.sources.map((source) => [source]),
    ...(settings.sources.length > 1 ? [settings.sources] : []),
  ];
  for (const [group, sources] of groups.entries()) {
    const source = sources.join('+');
    const within = (from: number, share: number): WorkContext =>
      partOf(context, (group + from) / groups.length, share / groups.length, source);
    const trainingTime = coreTimer(context.crew);
    const model = await (data &&
      trainOn(data, sources, within(0, TRAINING_SHARE), models).catch((error: unknown) =>
        noteFailure(comparison, `${source} has no`, error),
      ));
    if (model) models.push(model);
    const trainingSeconds =
      trainingTime() + preparingSeconds + (sources.includes(TUNED_SOURCE) ? tuningSeconds : 0);
    const methods = METHODS.filter((method) => applies(method, network, dataset, sources, model));
    const share = (1 - TRAINING_SHARE) / methods.length;
    for (const [position, method] of methods.entries()) {
      const { results, summary } = await restoreScenarios(
        {
          case: dataset.case,
          scenarios: dataset.test,
          settings: { sources, method, hold: settings.hold },
          model: method === 'trained' ? model : undefined,
          training: dataset.train,
        },
        within(TRAINING_SHARE + position * share, share),
      );
      const row = rowFor(dataset, sources, method, summary);
      if (method === 'trained' && model)
        row.investedSeconds = investedIn(model, row, comparison, trainingSeconds);
      comparison.rows.push(row);
      comparison.details.push({ source, method, ...errorDetails(network, results, truths) });
    }
  }
  comparison.training = models.map((model) => model.record);
  return { comparison, models };
}

/** Counts every thread as busy throughout, so that it is never below the time that one core would take. */
function coreTimer({ size }: { size: number }): () => number {
  const started = performance.now();
  return () => (size * (performance.now() - started)) / 1000;
}

function investedIn(
  { record }: Model,
  { sourceSeconds }: ComparisonRow,
  { acSeconds }: Comparison,
  trainingSeconds: number,
): number | null {
  if (acSeconds === null || sourceSeconds === null) return null;
  return (
    trainingSeconds + (record.trainingScenarios + record.validationScenarios) * (acSeconds + sourceSeconds)
  );
}

function noteFailure({ warnings }: Comparison, subject: string, error: unknown): undefined {
  if (!(error instanceof SolveError || error instanceof InputError)) throw error;
  warnings.push(`${subject} trained row. ${error.message}`);
}

/** The dataset as the methods meet it: with the proxy's predictions, and with true solutions to be scored by. */
async function withTestSolutions(
  original: Dataset,
  { structure, settings, solving, fittedProxy, warnings }: TrainingData,
  comparison: Comparison,
  context: WorkContext,
): Promise<Dataset> {
  const dataset = {
    ...original,
    train: solving?.scenarios ?? original.train,
    solveSeconds: new Map(original.solveSeconds),
  };
  comparison.warnings.push(...warnings);
  if (solving?.solved && !dataset.solveSeconds.has('ac'))
    dataset.solveSeconds.set('ac', solving.seconds / solving.solved);
  if (solving && !dataset.test.some(({ truth }) => truth)) {
    // A plain random sample: the extremes that serve training would bias a mean.
    const order = new Random(settings.seed).shuffled(dataset.test).values();
    const count = Math.min(settings.solve || DEFAULT_SOLVES, dataset.test.length);
    const { scenarios, solved } = await solveSome(dataset.case, dataset.test, order, count, context);
    dataset.test = scenarios;
    comparison.warnings.push(
      `The test scenarios have no true solutions, so errors and cost gaps are those of the ${solved} of ${scenarios.length} for which AC-OPF was solved.`,
    );
  }
  if (fittedProxy) {
    const started = performance.now();
    dataset.test = dataset.test.map((scenario) => {
      const predicted = predictSolution(fittedProxy.proxy, scenario.loads, networkOf(structure, scenario));
      return { ...scenario, sources: new Map(scenario.sources).set(PROXY_SOURCE, predicted) };
    });
    dataset.solveSeconds.set(PROXY_SOURCE, (performance.now() - started) / 1000 / dataset.test.length);
  }
  return dataset;
}

function applies(
  method: Method,
  network: Network,
  dataset: Dataset,
  sources: string[],
  model?: Model,
): boolean {
  if (method === 'trained') return model !== undefined;
  if (method === 'mean') return dataset.train.some((scenario) => trueStateOf(network, scenario));
  if (method !== 'initial') return true;
  const hasAngles = (solution?: Float64Array): boolean =>
    solution !== undefined && !stateOf(network, solution).includes(NaN, network.buses.count);
  return dataset.test.some((scenario) => sources.some((source) => hasAngles(scenario.sources.get(source))));
}

function rowFor(
  { solveSeconds }: Dataset,
  sources: string[],
  method: Method,
  summary: Summary,
): ComparisonRow {
  const solved = method === 'mean' ? [] : sources;
  const total = solved.reduce((sum, source) => sum + (solveSeconds.get(source) ?? NaN), 0);
  const sourceSeconds = Number.isNaN(total) ? null : total;
  return {
    source: sources.join('+'),
    method,
    ...summary,
    partial: summary.failures > 0,
    sourceSeconds,
    totalSeconds: sourceSeconds === null ? null : sourceSeconds + summary.secondsPerScenario,
  };
}

function emptyComparison(network: Network, dataset: Dataset, settings: CompareSettings): Comparison {
  return {
    datasetName: dataset.name,
    caseName: dataset.case.name,
    settings,
    trainScenarios: dataset.train.length,
    testScenarios: dataset.test.length,
    setAside: dataset.setAside,
    acSeconds: null,
    rows: [],
    details: [],
    training: [],
    warnings: [...new Set([...network.warnings, ...dataset.warnings])],
  };
}
