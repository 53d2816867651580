import { type InputHash, TRUE_SOURCE } from '../../../app/api/items.ts';
import { type Dataset, type Scenario, setAsideIn } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/base/errors.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { inlineCrew, type WorkContext } from '../../../app/base/crew.ts';
import { comparisonVerdict } from '../../../app/report/comparison-verdict.ts';
import { isCombination, METHOD_TERMS } from '../../../app/report/glossary.ts';
import { restorationVerdict } from '../../../app/report/restoration-verdict.ts';
import { compareMethods } from '../../../app/run/compare/compare.ts';
import {
  restoreScenarios,
  type StreamedRestoreRequest,
  streamRestoration,
} from '../../../app/run/restore/restoration.ts';
import type { CompareSettings, Restoration, ScenarioResult } from '../../../app/run/restore/results.ts';
import { Tally } from '../../../app/run/restore/summary.ts';
import { solveTuned } from '../../../app/run/tune/tuned-source.ts';
import { PROXY_SOURCE } from '../../../app/learn/settings.ts';
import { TUNED_SOURCE } from '../../../app/tune/settings.ts';
import type { Made } from '../publish.ts';
import { runInputs, scenarioView } from '../scenario-view.ts';
import { loadModel, modelsOfRun, newModel } from './models.ts';
import {
  type QueryWork,
  hashOf,
  type JobScope,
  type JobWork,
  loadCase,
  loadDataset,
  sourceNames,
  sourcesTitle,
  stopwatch,
} from './scope.ts';
import { beginResumableRun, sendingRows } from './storing.ts';

export const restore: JobWork<'runs.restore'> = async (request, scope) => {
  const { store } = scope;
  const { datasetId, settings, scenarios: chosen = 'test' } = request;
  const seconds = stopwatch();
  const entry = store.items.get('dataset', datasetId);
  const { entry: caseEntry, grid } = loadCase(store, entry.caseId);
  const trained = request.modelId === undefined ? undefined : loadModel(store, request.modelId);
  const available = sourceNames(entry);
  const names = Array.isArray(chosen) ? chosen : store.scenarios.names(datasetId, chosen);
  if (names.length === 0) throw new InputError(`"${entry.name}" has no ${chosen} scenarios.`);
  const training = settings.method === 'mean' ? store.scenarios.ofSplit(datasetId, 'train', []) : undefined;
  function* scenarios(first: number): Generator<Scenario> {
    for (const name of names.slice(first))
      yield store.scenarios.named(datasetId, name, available, chosen === 'train' ? 'train' : 'test');
  }

  const { restoration, headline } = await storeRestoration(
    { case: grid, settings, model: trained?.model, training, total: names.length, available, scenarios },
    request,
    scope,
  );
  const allSetAside = Array.isArray(chosen) ? [] : store.items.content(entry, 'setAside');
  const setAside = chosen === 'train' || chosen === 'test' ? setAsideIn(allSetAside, chosen) : allSetAside;
  if (setAside.length > 0)
    restoration.warnings.push(
      `Set aside in the dataset, and so not restored: ${nameSome(
        'scenario',
        'scenarios',
        setAside.map(({ id }) => id),
      )}.`,
    );

  const inputs = [
    hashOf('Case', caseEntry),
    hashOf('Dataset', entry),
    ...(trained ? [hashOf('Model', trained.entry)] : []),
  ];
  return {
    caseId: entry.caseId,
    datasetId,
    modelId: request.modelId,
    run: {
      name:
        request.name ??
        `${entry.name}: ${sourcesTitle(settings.sources)}, ${METHOD_TERMS[settings.method].label.toLowerCase()}`,
      facts: { kind: 'restore', settings, scenarios: chosen, headline, seconds: seconds(), inputs },
      contents: { outcome: { kind: 'restore', restoration } },
    },
  };
};

/** Stores each result as it comes, and restores none that an earlier attempt on these `inputs` has stored. */
export async function storeRestoration(
  request: StreamedRestoreRequest,
  inputs: unknown,
  scope: JobScope,
): Promise<{ restoration: Omit<Restoration, 'results'>; headline: string }> {
  const runId = await beginResumableRun(scope, inputs);
  const tally = new Tally();
  // The verdict quotes the first result and the first failure.
  const quoted: ScenarioResult[] = [];
  const quote = (result: ScenarioResult): void => {
    if (quoted.length === 0 || (quoted.length === 1 && result.status === 'failed')) quoted.push(result);
  };
  let held = 0;
  for (const result of scope.store.results.all(runId)) {
    tally.add(result);
    quote(result);
    held++;
  }
  const restoration = await sendingRows(scope, 'results', (send) => {
    const write = (result: ScenarioResult, position: number): Promise<void> => {
      quote(result);
      return send({ position, result }, result.status === 'failed' ? 0 : result.solution.byteLength);
    };
    return streamRestoration(request, { held, write }, scope.context, tally);
  });
  return { restoration, headline: restorationVerdict({ ...restoration, results: quoted }).headline };
}

export const compare: JobWork<'runs.compare'> = async ({ datasetId, name, settings }, { store, context }) => {
  const { entry, dataset } = loadDataset(
    store,
    datasetId,
    sourceNames(store.items.get('dataset', datasetId)),
  );
  const inputs = [hashOf('Case', store.items.get('case', entry.caseId)), hashOf('Dataset', entry)];
  const runName = name ?? `${entry.name}: ${sourcesTitle(settings.sources)} compared`;
  return {
    caseId: entry.caseId,
    datasetId,
    ...(await comparisonRun(dataset, { name: runName, settings, inputs }, context)),
  };
};

export async function comparisonRun(
  dataset: Dataset,
  { name, settings, inputs }: { name: string; settings: CompareSettings; inputs: InputHash[] },
  context: WorkContext,
): Promise<Pick<Made, 'run' | 'models'>> {
  const seconds = stopwatch();
  const { comparison, models } = await compareMethods(dataset, settings, context);
  const { headline } = comparisonVerdict(comparison);
  return {
    models: models.map((model) => newModel(model)),
    run: {
      name,
      facts: { kind: 'compare', settings, headline, seconds: seconds(), inputs },
      contents: { outcome: { kind: 'compare', comparison } },
    },
  };
}

export const restoreCompared: QueryWork<'runs.comparedScenario'> = async (request, { store, context }) => {
  const { id, source, method } = request;
  const run = store.items.get('run', id);
  if (run.kind !== 'compare') throw new InputError(`"${run.name}" is not a comparison.`);
  const { datasetId } = runInputs(run);
  const stored = sourceNames(store.items.get('dataset', datasetId));
  const sources = isCombination(source, run.settings.sources) ? run.settings.sources : [source];
  const trained = modelsOfRun(store, id).find(
    ({ settings }) => settings.sources.join('+') === sources.join('+'),
  );
  const needsModel =
    method === 'trained' || sources.some((name) => name === PROXY_SOURCE && !stored.includes(name));
  if (needsModel && !trained)
    throw new InputError('The model behind this row has been deleted. Repeat the run to see its scenarios.');
  const asStored = store.scenarios.named(datasetId, request.scenario, [...sources, TRUE_SOURCE]);
  const tunedCase =
    sources.includes(TUNED_SOURCE) && store.items.outcome(run, 'compare').comparison.tunedCase;
  const [scenario] = tunedCase ? solveTuned(tunedCase, [asStored]).scenarios : [asStored];
  const { results } = await restoreScenarios(
    {
      case: loadCase(store, run.caseId).grid,
      scenarios: [scenario],
      settings: { sources, method, hold: run.settings.hold },
      model: needsModel && trained ? loadModel(store, trained.id).model : undefined,
      training: method === 'mean' ? store.scenarios.ofSplit(datasetId, 'train', []) : undefined,
    },
    // One scenario is done sooner than a thread is started.
    { ...context, crew: inlineCrew },
  );
  return scenarioView(scenario, results[0]);
};
