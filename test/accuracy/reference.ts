import { quietContext } from '../../app/base/crew.ts';
import { trainModel } from '../../app/learn/train.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { readDatasetAt } from '../support/read.ts';
import { sharedPath } from '../support/shared.ts';

const datasets = new Map();

export function referenceDataset(name) {
  if (!datasets.has(name)) datasets.set(name, readDatasetAt(sharedPath('datasets', name)));
  return datasets.get(name);
}

export function restoreTest(dataset, sources, method, hold = 'none', model = undefined) {
  return restoreScenarios(
    { case: dataset.case, scenarios: dataset.test, settings: { sources, method, hold }, model },
    quietContext,
  );
}

/** Trains with the default settings, and restores the test scenarios. */
export async function trainAndRestore(dataset, sources, recipe, hold) {
  const model = await trainModel(dataset, { sources, recipe, hold, seed: 1 }, quietContext);
  return restoreTest(dataset, sources, 'trained', hold, model);
}
