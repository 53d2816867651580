import type { Case } from '../grid/case.ts';
import type { Scenario } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { inChunks, inlineCrew, spread, type WorkContext } from '../base/crew.ts';
import { examplesOf } from '../learn/examples.ts';
import { checkModelFits, type Model } from '../learn/model.ts';
import { PROXY_SOURCE } from '../learn/settings.ts';
import { meanStateOf } from '../learn/train.ts';
import type { Restoration, RestoreSettings, ScenarioResult } from './results.ts';
import { restoreTask } from './scenario-restorer.ts';
import { summarise } from './summary.ts';

export interface RestoreRequest {
  case: Case;
  scenarios: readonly Scenario[];
  settings: RestoreSettings;
  model?: Model;
  /** Serves the method `mean` where there is no model. */
  training?: readonly Scenario[];
}

/** A worker is sent scenarios with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 1500;

export async function restoreScenarios(request: RestoreRequest, context: WorkContext): Promise<Restoration> {
  const { scenarios, settings, model } = request;
  const network = buildNetwork(request.case);
  checkRequest(network, request);
  const sources = settings.method === 'trained' && model ? model.record.settings.sources : settings.sources;
  const meanState = settings.method === 'mean' ? meanStateFor(network, request) : undefined;
  const setup = { case: request.case, settings: { ...settings, sources }, model, meanState };

  const withSourcesUsed = (scenario: Scenario): Scenario => ({
    ...scenario,
    sources: new Map([...scenario.sources].filter(([source]) => sources.includes(source))),
  });
  const chunks = inChunks(scenarios.map(withSourcesUsed), Math.ceil(BUSES_PER_MESSAGE / network.buses.count));
  const resultChunks: ScenarioResult[][] = [];
  const progress = { stage: 'Restoring', done: 0, total: scenarios.length };
  // A worker would cost a single chunk its start-up and a second copy of the case, for no gain.
  const crew = chunks.length === 1 ? inlineCrew : context.crew;
  await spread(crew, restoreTask, setup, chunks, (results, chunk) => {
    resultChunks[chunk] = results;
    context.report({ ...progress, done: (progress.done += results.length) });
  });
  const results = resultChunks.flat();
  const warnings = [...network.warnings, ...holdWarning(request)];
  return { caseName: request.case.name, settings, summary: summarise(results), results, warnings };
}

function checkRequest(network: Network, { scenarios, settings, model }: RestoreRequest): void {
  const { sources, method } = settings;
  if (scenarios.length === 0) throw new InputError('There are no scenarios to restore.');
  if (sources.length === 0) throw new InputError('At least one source is needed.');
  if (new Set(sources).size < sources.length)
    throw new InputError(`A source is named twice: ${sources.join(', ')}.`);
  if (method === 'trained' && !model) throw new InputError('The method "trained" needs a model.');
  if (model) checkModelFits(network, model, method === 'trained' ? sources : undefined);

  const available = new Set(scenarios.flatMap((scenario) => [...scenario.sources.keys()]));
  if (model?.proxy) available.add(PROXY_SOURCE);
  const missing = sources.find((source) => !available.has(source));
  if (missing === undefined) return;
  const advice = missing === PROXY_SOURCE ? ' A model trained with that source can supply them.' : '';
  throw new InputError(
    `There are no "${missing}" solutions; the scenarios have ${[...available].join(', ') || 'none'}.${advice}`,
  );
}

function meanStateFor(network: Network, { model, training = [] }: RestoreRequest): State {
  if (model) return model.meanState;
  const examples = examplesOf(network, training, []);
  if (examples.length > 0) return meanStateOf(examples);
  throw new InputError('The method "mean" needs a model, or training scenarios with their true solutions.');
}

function holdWarning({ settings, model }: RestoreRequest): string[] {
  const trainedFor = model?.record.settings.hold;
  if (settings.method !== 'trained' || trainedFor === settings.hold) return [];
  return [
    `The model was trained for the hold "${trainedFor}"; one trained for "${settings.hold}" may be more accurate.`,
  ];
}
