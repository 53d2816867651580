import type { Dataset, Scenario } from '../grid/dataset.ts';
import { InputError, SolveError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { clamp } from '../base/vectors.ts';
import { Team, type WorkContext } from '../base/crew.ts';
import { bestOfSources } from './combination.ts';
import { type Example, examplesOf, shuffleBlocks, trueStateOf } from './examples.ts';
import { fitProxy, type FittedProxy } from './fit-proxy.ts';
import { partOf, TrainingLog } from './training-log.ts';
import { conditionRangeOf, loadRangeOf } from './training-range.ts';
import type { Model } from './model.ts';
import { Moments } from './moments.ts';
import { fitTask, Objective } from './objective.ts';
import { Random } from '../base/random.ts';
import { LEARN } from './recipes.ts';
import {
  checkSources,
  DEFAULT_SOLVES,
  FEWEST_EXAMPLES,
  needsProxy,
  PROXY_SOURCE,
  type TrainSettings,
  withDefaults,
} from './settings.ts';
import { signatureOf, termsOf } from './signature.ts';
import { representatives, solveSome, type Solving } from './true-solutions.ts';
import { usualPrices } from './usual-prices.ts';

const VALIDATION = { share: 0.2, most: 200 };

/** All that training may read. The test scenarios are not in it. */
export interface TrainingData {
  name: string;
  structure: Network;
  /** With the true solutions that were solved for, and the proxy's out-of-fold predictions. */
  scenarios: readonly Scenario[];
  settings: Required<TrainSettings>;
  solving?: Solving;
  fittedProxy?: FittedProxy;
  prices: Model['prices'];
  warnings: string[];
}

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
  return trainOn(await prepareTraining(dataset, requested, context, knownProxy), requested.sources, context);
}

/** The work that the models of one dataset share: solving for true solutions, and fitting the proxy. */
export async function prepareTraining(
  dataset: Dataset,
  requested: TrainSettings,
  context: WorkContext,
  knownProxy?: FittedProxy,
): Promise<TrainingData> {
  const settings = withDefaults(requested);
  checkSources(dataset, settings.sources);
  const structure = buildNetwork(dataset.case);
  const wantsProxy = needsProxy(dataset, settings.sources);
  const stored = settings.sources.filter((source) => !wantsProxy || source !== PROXY_SOURCE);
  const { solving, warnings } = await supplyTruths(
    structure,
    dataset.train,
    { ...settings, sources: stored },
    context,
  );
  const train = solving?.scenarios ?? dataset.train;
  const fittedProxy = wantsProxy
    ? (knownProxy ?? (await trainProxy({ ...dataset, train }, settings.seed, context)))
    : undefined;
  const scenarios = fittedProxy?.scenarios ?? train;
  const prices = usualPrices(structure, examplesOf(structure, train, []));
  return { name: dataset.name, structure, scenarios, settings, solving, fittedProxy, prices, warnings };
}

async function supplyTruths(
  structure: Network,
  scenarios: readonly Scenario[],
  { sources, solve, seed }: Required<TrainSettings>,
  context: WorkContext,
): Promise<{ solving?: Solving; warnings: string[] }> {
  const unsolved = scenarios.filter((scenario) => !trueStateOf(structure, scenario));
  const known = scenarios.length - unsolved.length;
  const eligible = unsolved.filter((scenario) => sources.every((source) => scenario.sources.has(source)));
  if (solve === 0 && (known >= FEWEST_EXAMPLES || known + eligible.length < FEWEST_EXAMPLES))
    return { warnings: [] };
  if (unsolved.length === 0)
    return { warnings: ['Every training scenario has its true solution already, so none was solved.'] };

  const count = Math.min(solve || DEFAULT_SOLVES, eligible.length);
  const order = representatives(structure, eligible, count, new Random(seed));
  const solving = await solveSome(structure.case, scenarios, order, count, context);
  const { solved, failures } = solving;
  const warnings: string[] = [];
  if (solve === 0)
    warnings.push(
      `The training scenarios have ${known > 0 ? 'too few' : 'no'} true solutions, so AC-OPF was solved for ${solved} representative ones of the ${scenarios.length}.`,
    );
  if (failures.length > 0)
    warnings.push(
      `AC-OPF found no solution for ${failures.length} of the ${solved + failures.length} training scenarios tried (${failures[0]}).`,
    );
  if (known + solved < FEWEST_EXAMPLES && failures.length > 0)
    throw new SolveError(`Training needs at least ${FEWEST_EXAMPLES} true solutions. ${warnings.at(-1)}`);
  return { solving, warnings };
}

/** A model for some of the prepared sources. Models of single sources in `trained` spare their training here. */
export async function trainOn(
  data: TrainingData,
  sources: readonly string[],
  context: WorkContext,
  trained: readonly Model[] = [],
): Promise<Model> {
  const examples = usableExamples(data.structure, data.name, data.scenarios, sources);
  if (sources.length === 1) return fitModel(data, sources, examples, context);

  // With as many examples, a source's own model has the same ones, and so the same validation scenarios.
  const alone = sources.map((source) =>
    trained.find(({ record }) => {
      const count = record.trainingScenarios + record.validationScenarios;
      return count === examples.length && record.settings.sources.every((own) => own === source);
    }),
  );
  const missing = [...sources.keys()].filter((source) => !alone[source]);
  const share = 1 / (missing.length + 1);
  const combined = await fitModel(data, sources, examples, partOf(context, 0, share));
  for (const [position, source] of missing.entries()) {
    const part = partOf(context, (position + 1) * share, share, `${sources[source]} alone`);
    alone[source] = await fitModel(
      data,
      [sources[source]],
      examples.map((example) => ({ ...example, solutions: [example.solutions[source]] })),
      { ...part, report: (progress) => part.report({ ...progress, loss: undefined }) },
    ).catch((error: unknown) => {
      // A source may determine too little to be restored by itself.
      if (error instanceof SolveError) return undefined;
      throw error;
    });
  }
  return bestOfSources(combined, alone);
}

async function fitModel(
  data: TrainingData,
  sources: readonly string[],
  given: readonly Example[],
  context: WorkContext,
): Promise<Model> {
  const { structure } = data;
  const settings = { ...data.settings, sources: [...sources] };
  const proxy = (sources.includes(PROXY_SOURCE) && data.fittedProxy?.proxy) || null;
  const random = new Random(settings.seed);
  const wanted = clamp(Math.round(VALIDATION.share * given.length), 1, VALIDATION.most);
  const { examples, heldOut: validationCount } = shuffleBlocks(given, wanted, random);

  const log = new TrainingLog((progress) => context.report(progress));
  const { crew } = context;
  const learned = await Team.with(crew, fitTask, structure.case, (team) =>
    LEARN[settings.recipe]({
      network: structure,
      examples,
      validationCount,
      proxyChannel: proxy ? sources.indexOf(PROXY_SOURCE) : undefined,
      settings,
      objective: new Objective(team, settings.hold),
      crew,
      random,
      log,
    }),
  );
  const outcome = log.outcome();
  if (outcome.validationLoss === null)
    throw new SolveError('Training failed: no validation scenario could be restored.');

  const unused = data.solving ? 0 : data.scenarios.length - examples.length;
  const leftOut = `${unused} training scenarios lack a source or the true voltages and were not used.`;
  return {
    ...learned,
    record: {
      caseName: structure.case.name,
      settings,
      trainingScenarios: examples.length - validationCount,
      validationScenarios: validationCount,
      solvedScenarios: data.solving?.solved ?? 0,
      ...outcome,
      warnings: [...data.warnings, ...(unused > 0 ? [leftOut] : [])],
    },
    signature: signatureOf(structure),
    terms: termsOf(structure),
    loadRange: loadRangeOf(structure, examples),
    conditionRange: conditionRangeOf(structure, examples),
    meanState: meanStateOf(examples),
    proxy,
    prices: data.prices,
  };
}

/** The `ml` source for a dataset, with out-of-fold predictions for its training scenarios. */
export function trainProxy(dataset: Dataset, seed: number, context: WorkContext): Promise<FittedProxy> {
  const structure = buildNetwork(dataset.case);
  const examples = usableExamples(structure, dataset.name, dataset.train, []);
  return fitProxy(structure, dataset.train, examples, seed, context);
}

export function meanStateOf(examples: readonly Example[]): State {
  return Moments.of(examples.map(({ trueState }) => trueState)).means;
}

function usableExamples(
  structure: Network,
  name: string,
  scenarios: readonly Scenario[],
  sources: readonly string[],
): Example[] {
  const examples = examplesOf(structure, scenarios, sources);
  if (examples.length >= FEWEST_EXAMPLES) return examples;
  const needed = ['the true voltages (ac)', ...sources].join(' and ');
  throw new InputError(
    `training needs at least ${FEWEST_EXAMPLES} training scenarios with ${needed}; there are ${examples.length}`,
    { file: name },
  );
}
