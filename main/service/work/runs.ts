import type { InputHash } from '../../../app/api/items.ts';
import type { Dataset } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/base/errors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { solutionLength } from '../../../app/grid/solution.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { inlineCrew, type WorkContext } from '../../../app/base/crew.ts';
import { comparisonVerdict } from '../../../app/report/comparison-verdict.ts';
import { isCombination } from '../../../app/report/glossary.ts';
import { restorationVerdict } from '../../../app/report/restoration-verdict.ts';
import { compareMethods } from '../../../app/study/compare.ts';
import { restoreScenarios } from '../../../app/study/restoration.ts';
import type { CompareSettings } from '../../../app/study/results.ts';
import type { Made } from '../publish.ts';
import { runInputs, scenarioView } from '../scenario-view.ts';
import { loadModel, modelsOfRun, newModel } from './models.ts';
import { inParts } from './new-items.ts';
import {
  type QueryWork,
  hashOf,
  type JobWork,
  loadCase,
  loadDataset,
  sourceNames,
  sourcesTitle,
  stopwatch,
} from './scope.ts';

export const restore: JobWork<'runs.restore'> = async (request, { store, context }) => {
  const { datasetId, settings, scenarios: chosen = 'test' } = request;
  const seconds = stopwatch();
  const entry = store.items.get('dataset', datasetId);
  const { entry: caseEntry, grid } = loadCase(store, entry.caseId);
  const trained = request.modelId === undefined ? undefined : loadModel(store, request.modelId);
  const sources = sourceNames(entry);
  const scenarios = Array.isArray(chosen)
    ? chosen.map((name) => store.scenarios.named(datasetId, name, sources))
    : chosen === 'all'
      ? store.scenarios.sample(datasetId, 1, sources)
      : store.scenarios.ofSplit(datasetId, chosen, sources);
  if (scenarios.length === 0) throw new InputError(`"${entry.name}" has no ${chosen} scenarios.`);
  const training = settings.method === 'mean' ? store.scenarios.ofSplit(datasetId, 'train', []) : undefined;

  const whole = await restoreScenarios(
    { case: grid, scenarios, settings, model: trained?.model, training },
    context,
  );
  const { results, ...restoration } = whole;
  const setAside = Array.isArray(chosen) ? [] : store.items.content(entry, 'setAside').map(({ id }) => id);
  if (setAside.length > 0)
    restoration.warnings.push(
      `Set aside in the dataset, and so not restored: ${nameSome('scenario', 'scenarios', setAside)}.`,
    );
  const rows = results.map((result, position) => ({ position, result }));
  await inParts(rows, 8 * solutionLength(buildNetwork(grid)), (part) =>
    context.emit({ type: 'results', rows: part }),
  );

  const inputs = [
    hashOf('Case', caseEntry),
    hashOf('Dataset', entry),
    ...(trained ? [hashOf('Model', trained.entry)] : []),
  ];
  const { headline } = restorationVerdict(whole);
  return {
    caseId: entry.caseId,
    datasetId,
    modelId: request.modelId,
    run: {
      name: request.name ?? `${entry.name}: ${sourcesTitle(settings.sources)}, ${settings.method}`,
      facts: { kind: 'restore', settings, scenarios: chosen, headline, seconds: seconds(), inputs },
      contents: { outcome: { kind: 'restore', restoration } },
    },
  };
};

export const compare: JobWork<'runs.compare'> = async ({ datasetId, name, settings }, { store, context }) => {
  const { entry, dataset } = loadDataset(store, datasetId);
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
  const needsModel = method === 'trained' || sources.some((name) => !stored.includes(name));
  if (needsModel && !trained)
    throw new InputError('The model behind this row has been deleted. Repeat the run to see its scenarios.');
  const scenario = store.scenarios.named(datasetId, request.scenario, sources);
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
