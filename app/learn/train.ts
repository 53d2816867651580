import type { Dataset, Scenario } from '../grid/dataset.ts';
import { InputError, SolveError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { clamp } from '../base/vectors.ts';
import { Team, type WorkContext } from '../base/crew.ts';
import { type Example, examplesOf } from './examples.ts';
import { fitProxy, type FittedProxy } from './fit-proxy.ts';
import { fitTask } from './fit-task.ts';
import { TrainingLog } from './training-log.ts';
import { loadRangeOf } from './load-range.ts';
import type { Model } from './model.ts';
import { Moments } from './moments.ts';
import { Objective } from './objective.ts';
import { Random } from '../base/random.ts';
import { LEARN } from './recipes.ts';
import { checkSources, needsProxy, PROXY_SOURCE, type TrainSettings, withDefaults } from './settings.ts';
import { signatureOf } from './signature.ts';

export const FEWEST_EXAMPLES = 5;
const VALIDATION = { share: 0.2, most: 200 };

/**
 * Learns from the dataset's training scenarios; its test scenarios are never read. A proxy that was already
 * fitted to the same scenarios may be passed in.
 */
export async function trainModel(
  dataset: Dataset,
  requested: TrainSettings,
  context: WorkContext,
  knownProxy?: FittedProxy,
): Promise<Model> {
  const settings = withDefaults(requested);
  checkSources(dataset, settings.sources);
  const network = buildNetwork(dataset.case);
  const fittedProxy = needsProxy(dataset, settings.sources)
    ? (knownProxy ?? (await trainProxy(dataset, settings.seed, context)))
    : undefined;
  const random = new Random(settings.seed);
  const examples = random.shuffled(
    usableExamples(network, dataset, fittedProxy?.scenarios ?? dataset.train, settings.sources),
  );
  const validationCount = clamp(Math.round(VALIDATION.share * examples.length), 1, VALIDATION.most);

  const log = new TrainingLog((progress) => context.report(progress));
  const { crew } = context;
  const learned = await Team.with(crew, fitTask, dataset.case, (team) => {
    const objective = new Objective(team, settings.hold);
    return LEARN[settings.recipe]({
      network,
      examples,
      validationCount,
      proxyChannel: fittedProxy && settings.sources.indexOf(PROXY_SOURCE),
      settings,
      objective,
      crew,
      random,
      log,
    });
  });
  const outcome = log.outcome();
  if (outcome.validationLoss === null)
    throw new SolveError('Training failed: no validation scenario could be restored.');

  const unused = dataset.train.length - examples.length;
  return {
    ...learned,
    record: {
      caseName: dataset.case.name,
      settings,
      trainingScenarios: examples.length - validationCount,
      validationScenarios: validationCount,
      ...outcome,
      warnings:
        unused > 0
          ? [`${unused} training scenarios lack a source or the true voltages and were not used.`]
          : [],
    },
    signature: signatureOf(network),
    loadRange: loadRangeOf(
      network,
      examples.map(({ loads }) => loads),
    ),
    meanState: meanStateOf(examples),
    proxy: fittedProxy?.proxy ?? null,
  };
}

/** The `ml` source for a dataset, with out-of-fold predictions for its training scenarios. */
export function trainProxy(dataset: Dataset, seed: number, context: WorkContext): Promise<FittedProxy> {
  const network = buildNetwork(dataset.case);
  usableExamples(network, dataset, dataset.train, []);
  return fitProxy(network, dataset.train, seed, context);
}

export function meanStateOf(examples: readonly Example[]): State {
  return Moments.of(examples.map(({ trueState }) => trueState)).means;
}

function usableExamples(
  network: Network,
  { name }: Dataset,
  scenarios: readonly Scenario[],
  sources: readonly string[],
): Example[] {
  const examples = examplesOf(network, scenarios, sources);
  if (examples.length >= FEWEST_EXAMPLES) return examples;
  const needed = ['the true voltages (ac)', ...sources].join(' and ');
  throw new InputError(
    `training needs at least ${FEWEST_EXAMPLES} training scenarios with ${needed}; there are ${examples.length}`,
    { file: name },
  );
}
