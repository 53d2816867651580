import { join } from 'node:path';
import { predictSolution } from '../../../app/learn/proxy.ts';
import { trainModel, trainProxy } from '../../../app/learn/train.ts';
import { restoreScenarios } from '../../../app/study/restoration.ts';
import { Journal } from '../../../main/files/journal.ts';
import { loadBundledCase } from '../../../native-data/bundled-cases.ts';
import { readCaseAt } from '../../support/read.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { CACHE } from '../peers.ts';
import { cachedDataset } from '../scenarios.ts';
import { SOURCES } from './published.ts';

export const COLUMNS = [...SOURCES.map((source) => [source]), SOURCES];
export const RESULTS = join(CACHE, 'paper');

/** The paper holds nothing; the adaptive recipe is run as GridMend runs it by default. */
const RECIPE_HOLDS = { paper: 'none', adaptive: 'limits' };
const SEED = 1;

/** The paper's figures match MATPOWER's versions of these, which may not be bundled. PGLib's stand in otherwise. */
const MATPOWER_FILES = { ieee14: 'case14.m', ieee118: 'case118.m' };

function caseOf(network) {
  const file = hasShared ? MATPOWER_FILES[network] : undefined;
  if (!file) return { name: network, version: 'PGLib', grid: loadBundledCase(network) };
  return { name: `matpower-${network}`, version: 'MATPOWER', grid: readCaseAt(sharedPath('cases', file)) };
}

/** One network's part of Table III. Every step is kept on disk as it ends, so that a stopped run resumes. */
export async function studyNetwork(network, draws, crew) {
  const { name, version, grid } = caseOf(network);
  const context = { crew, report: () => undefined };
  const dataset = await cachedDataset(
    name,
    grid,
    { count: draws, sources: SOURCES.filter((source) => source !== 'ml') },
    crew,
  );
  const journal = new Journal(join(RESULTS, `${name}-${draws}`));
  const once = async (key, work) => {
    if (!journal.entries.some((entry) => entry.key === key)) {
      console.error(`${network}: ${key}`);
      journal.append({ key, value: await work() });
    }
    return journal.entries.find((entry) => entry.key === key).value;
  };

  const fittedProxy = await once('proxy', () => trainProxy(dataset, SEED, context));
  for (const { sources, loads } of dataset.test) sources.set('ml', predictSolution(fittedProxy.proxy, loads));
  const summaryOf = async (sources, method, hold, model) => {
    const request = {
      case: grid,
      scenarios: dataset.test,
      settings: { sources, method, hold },
      model,
      training: dataset.train,
    };
    return (await restoreScenarios(request, context)).summary;
  };

  const columns = [];
  for (const sources of COLUMNS) {
    const column = {};
    for (const method of ['initial', 'benchmark', 'unit', 'mean']) {
      column[method] = await once(`${sources} ${method}`, async () => ({
        summary: await summaryOf(sources, method, 'none'),
      }));
    }
    for (const [recipe, hold] of Object.entries(RECIPE_HOLDS)) {
      column[recipe] = await once(`${sources} ${recipe}`, async () => {
        const model = await trainModel(dataset, { sources, recipe, hold, seed: SEED }, context, fittedProxy);
        return { model, summary: await summaryOf(sources, 'trained', hold, model) };
      });
    }
    columns.push(column);
  }
  return { network, version, draws, dataset, columns };
}
