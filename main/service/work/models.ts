import { parse } from 'node:path';
import type { ModelEntry } from '../../../app/api/items.ts';
import { readModel, writeModel } from '../../../app/formats/model-file.ts';
import { InputError } from '../../../app/base/errors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { describeModel } from '../../../app/learn/describe.ts';
import { checkModelFits, type Model } from '../../../app/learn/model.ts';
import { trainModel } from '../../../app/learn/train.ts';
import type { NewItem } from '../../../native-data/items.ts';
import type { Store } from '../../../native-data/store.ts';
import { readInput, sha256 } from '../../files/disk.ts';
import { type QueryWork, type JobWork, loadCase, loadDataset, sourcesTitle } from './scope.ts';

export const train: JobWork<'models.train'> = async ({ datasetId, name, settings }, { store, context }) => {
  const { entry, dataset } = loadDataset(store, datasetId, settings.sources);
  const model = await trainModel(dataset, settings, context);
  return { caseId: entry.caseId, datasetId, models: [newModel(model, name)] };
};

export const importModel: JobWork<'models.import'> = ({ caseId, file }, { store, pathOf }) => {
  const { name, base } = parse(pathOf(file));
  const bytes = readInput(pathOf(file));
  const model = readModel(bytes, base);
  const check = (id: number): void =>
    checkModelFits(buildNetwork(loadCase(store, id).grid), model, model.record.settings.sources);
  if (caseId !== undefined) check(caseId);
  const fitting = caseId ?? store.items.list('case').find(({ id }) => passes(() => check(id)))?.id;
  if (fitting === undefined)
    throw new InputError(`the model is for ${model.record.caseName}; import that case first`, { file: base });
  return { caseId: fitting, models: [newModel(model, name, bytes)] };
};

export const describeLearned: QueryWork<'models.learned'> = ({ id }, { store }) => {
  const { entry, model } = loadModel(store, id);
  return describeModel(buildNetwork(loadCase(store, entry.caseId).grid), model);
};

export function newModel(model: Model, name?: string, modelFile = writeModel(model)): NewItem<'model'> {
  const { record } = model;
  const { settings, trainingScenarios, validationLoss } = record;
  return {
    name: name ?? `${record.caseName}, ${sourcesTitle(settings.sources)}, ${settings.recipe}`,
    facts: { settings, trainingScenarios, validationLoss, sha256: sha256(modelFile) },
    contents: { modelFile, record },
  };
}

export function loadModel({ items }: Store, id: number): { entry: ModelEntry; model: Model } {
  const entry = items.get('model', id);
  return { entry, model: readModel(items.content(entry, 'modelFile'), entry.name) };
}

/** Those that a comparison trained. Before workspace version 3, deleting one removed it for good. */
export function modelsOfRun({ items }: Store, runId: number): ModelEntry[] {
  return (items.findContent(runId, 'models') ?? []).flatMap((id) => items.find('model', id) ?? []);
}

function passes(check: () => void): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
