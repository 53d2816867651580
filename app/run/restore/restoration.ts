import type { Case } from '../../grid/case.ts';
import type { Scenario } from '../../grid/dataset.ts';
import { InputError } from '../../base/errors.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import type { State } from '../../grid/rows.ts';
import { hasCosts } from '../../grid/solution.ts';
import type { WorkContext } from '../../base/crew.ts';
import { examplesOf } from '../../learn/examples.ts';
import { checkModelFits, type Model, modelWarnings } from '../../learn/model.ts';
import { PROXY_SOURCE } from '../../learn/settings.ts';
import { meanStateOf } from '../../learn/train.ts';
import type { Restoration, RestoreSettings, ScenarioResult } from './results.ts';
import { runStudy, type Sink } from '../runner.ts';
import { restoreTask } from './scenario-restorer.ts';
import { Tally } from './summary.ts';

export interface RestoreRequest {
  case: Case;
  scenarios: readonly Scenario[];
  settings: RestoreSettings;
  model?: Model;
  /** Serves the method `mean` where there is no model. */
  training?: readonly Scenario[];
}

export interface StreamedRestoreRequest extends Omit<RestoreRequest, 'scenarios'> {
  total: number;
  /** The sources that any of the scenarios has. */
  available: readonly string[];
  /** From this position on, which is the sink's `held`. */
  scenarios(first: number): Iterable<Scenario> | AsyncIterable<Scenario>;
}

/** A worker is sent scenarios with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 1500;

export async function restoreScenarios(request: RestoreRequest, context: WorkContext): Promise<Restoration> {
  const { scenarios } = request;
  const available = [...new Set(scenarios.flatMap((scenario) => [...scenario.sources.keys()]))];
  const results: ScenarioResult[] = [];
  const restoration = await streamRestoration(
    { ...request, total: scenarios.length, available, scenarios: () => scenarios },
    { write: (result) => void results.push(result) },
    context,
  );
  return { ...restoration, results };
}

/** Holds only the scenarios under way. The summary is of `tally`, to which a caller that resumes adds what it has. */
export async function streamRestoration(
  request: StreamedRestoreRequest,
  sink: Sink<ScenarioResult>,
  context: WorkContext,
  tally = new Tally(),
): Promise<Omit<Restoration, 'results'>> {
  const { settings, model, total } = request;
  const network = buildNetwork(request.case);
  checkRequest(network, request);
  const sources = settings.method === 'trained' && model ? model.record.settings.sources : settings.sources;
  const meanState = settings.method === 'mean' ? meanStateFor(network, request) : undefined;
  const setup = { case: request.case, settings: { ...settings, sources }, model, meanState };

  async function* inputs(first: number): AsyncGenerator<Scenario> {
    for await (const scenario of request.scenarios(first))
      yield {
        ...scenario,
        prices: undefined,
        sources: new Map([...scenario.sources].filter(([name]) => sources.includes(name))),
      };
  }
  const chunkSize = Math.ceil(BUSES_PER_MESSAGE / network.buses.count);
  const write: typeof sink.write = (result, position) => {
    tally.add(result);
    return sink.write(result, position);
  };
  await runStudy(
    { stage: 'Restoring', task: restoreTask, setup, total, inputs, chunkSize },
    { held: sink.held, write },
    context,
  );
  const warnings = [
    ...network.warnings,
    ...(settings.method === 'trained' && model ? modelWarnings(network, model) : []),
    ...holdWarning(request),
  ];
  return { caseName: request.case.name, settings, summary: tally.summary(), warnings };
}

function checkRequest(network: Network, request: StreamedRestoreRequest): void {
  const { settings, model, total } = request;
  const { sources, method } = settings;
  if (total === 0) throw new InputError('There are no scenarios to restore.');
  if (sources.length === 0) throw new InputError('At least one source is needed.');
  if (new Set(sources).size < sources.length)
    throw new InputError(`A source is named twice: ${sources.join(', ')}.`);
  if (method === 'trained' && !model) throw new InputError('The method "trained" needs a model.');
  if (settings.finish) checkFinish(network, settings);
  if (model) checkModelFits(network, model, method === 'trained' ? sources : undefined);

  const available = new Set(request.available);
  if (model?.proxy) available.add(PROXY_SOURCE);
  const missing = sources.find((source) => !available.has(source));
  if (missing === undefined) return;
  const advice = missing === PROXY_SOURCE ? ' A model trained with that source can supply them.' : '';
  throw new InputError(
    `There are no "${missing}" solutions; the scenarios have ${[...available].join(', ') || 'none'}.${advice}`,
  );
}

function checkFinish(network: Network, { method, hold }: RestoreSettings): void {
  if (!hasCosts(network))
    throw new InputError('the case has no generator costs, so there is no optimum to finish at', {
      file: network.case.name,
    });
  if (method !== 'unit' && method !== 'trained')
    throw new InputError(`The finish goes on from the method "unit" or "trained", not from "${method}".`);
  if (hold !== 'limits')
    throw new InputError(`The finish holds every load and limit, so the hold cannot be "${hold}".`);
}

function meanStateFor(network: Network, { model, training = [] }: StreamedRestoreRequest): State {
  if (model) return model.meanState;
  const examples = examplesOf(network, training, []);
  if (examples.length > 0) return meanStateOf(examples);
  throw new InputError('The method "mean" needs a model, or training scenarios with their true solutions.');
}

function holdWarning({ settings, model }: StreamedRestoreRequest): string[] {
  const trainedFor = model?.record.settings.hold;
  if (settings.method !== 'trained' || settings.finish || trainedFor === settings.hold) return [];
  return [
    `The model was trained for the hold "${trainedFor}"; one trained for "${settings.hold}" may be more accurate.`,
  ];
}
