import type { Dataset, Scenario } from '../grid/dataset.ts';
import { InputError, SolveError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import { stateOf } from '../grid/rows.ts';
import type { Progress, WorkContext } from '../base/crew.ts';
import { examplesOf, trueStateOf } from '../learn/examples.ts';
import type { FittedProxy } from '../learn/fit-proxy.ts';
import type { Model } from '../learn/model.ts';
import { predictSolution, type Proxy } from '../learn/proxy.ts';
import { checkSources, needsProxy, PROXY_SOURCE } from '../learn/settings.ts';
import { FEWEST_EXAMPLES, trainModel, trainProxy } from '../learn/train.ts';
import { type Method, METHODS } from '../restore/methods.ts';
import { errorDetails } from './error-details.ts';
import { restoreScenarios } from './restoration.ts';
import type { CompareSettings, Comparison, ComparisonRow, Summary } from './results.ts';

/** The part of a source's progress that training takes; restoring takes the rest. */
const TRAINING_SHARE = 0.8;
const PROGRESS_PER_SOURCE = 1000;

/** Trains a model for each source and for all together, and runs every method on the test scenarios. */
export async function compareMethods(
  original: Dataset,
  settings: CompareSettings,
  context: WorkContext,
): Promise<{ comparison: Comparison; models: Model[] }> {
  checkSources(original, settings.sources);
  if (original.test.length === 0)
    throw new InputError('the dataset has no test scenarios', { file: original.name });
  const network = buildNetwork(original.case);
  const fittedProxy = needsProxy(original, settings.sources)
    ? await trainProxy(original, settings.seed, context)
    : undefined;
  const dataset = fittedProxy ? withPredictions(original, fittedProxy.proxy) : original;
  const truths = dataset.test.map((scenario) => trueStateOf(network, scenario));
  const comparison = emptyComparison(network, dataset, settings);
  const models: Model[] = [];

  const groups = [
    ...settings.sources.map((source) => [source]),
    ...(settings.sources.length > 1 ? [settings.sources] : []),
  ];
  for (const [group, sources] of groups.entries()) {
    const source = sources.join('+');
    const within = (from: number, share: number): WorkContext => ({
      crew: context.crew,
      report: (progress) => context.report(overall(progress, source, group + from, share, groups.length)),
    });
    const model = await modelFor(
      network,
      dataset,
      { ...settings, sources },
      within(0, TRAINING_SHARE),
      fittedProxy,
    ).catch((error: unknown) => {
      if (!(error instanceof SolveError)) throw error;
      comparison.warnings.push(`${source} has no trained row. ${error.message}`);
      return undefined;
    });
    if (model) models.push(model);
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
      comparison.rows.push(rowFor(dataset, sources, method, summary));
      comparison.details.push({ source, method, ...errorDetails(network, results, truths) });
    }
  }
  comparison.training = models.map((model) => model.record);
  return { comparison, models };
}

async function modelFor(
  network: Network,
  dataset: Dataset,
  settings: CompareSettings,
  context: WorkContext,
  fittedProxy?: FittedProxy,
): Promise<Model> {
  const { length } = examplesOf(network, fittedProxy?.scenarios ?? dataset.train, settings.sources);
  if (length >= FEWEST_EXAMPLES) return trainModel(dataset, settings, context, fittedProxy);
  throw new SolveError(
    `Training needs at least ${FEWEST_EXAMPLES} scenarios with true solutions; there are ${length}.`,
  );
}

/** Adds the proxy's solutions to the test scenarios, and the time that they took. */
function withPredictions(dataset: Dataset, proxy: Proxy): Dataset {
  const started = performance.now();
  const test = dataset.test.map((scenario): Scenario => {
    const sources = new Map(scenario.sources).set(PROXY_SOURCE, predictSolution(proxy, scenario.loads));
    return { ...scenario, sources };
  });
  const seconds = (performance.now() - started) / 1000 / test.length;
  return { ...dataset, test, solveSeconds: new Map(dataset.solveSeconds).set(PROXY_SOURCE, seconds) };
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
    acSeconds: dataset.solveSeconds.get('ac') ?? null,
    rows: [],
    details: [],
    training: [],
    warnings: [...new Set([...network.warnings, ...dataset.warnings])],
  };
}

/** Maps one step's progress onto the whole comparison. `from` and `share` count in sources. */
function overall(progress: Progress, source: string, from: number, share: number, sources: number): Progress {
  return {
    ...progress,
    stage: `${source}: ${progress.stage}`,
    done: Math.round(PROGRESS_PER_SOURCE * (from + (share * progress.done) / progress.total)),
    total: PROGRESS_PER_SOURCE * sources,
  };
}
