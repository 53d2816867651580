import { join } from 'node:path';
import { predictSolution } from '../../../app/learn/proxy.ts';
import { prepareTraining, trainOn, trainProxy } from '../../../app/learn/train.ts';
import { restoreScenarios } from '../../../app/run/restore/restoration.ts';
import { Journal } from '../../../main/files/journal.ts';
import { loadBundledCase } from '../../../native-data/bundled-cases.ts';
import { readCaseAt } from '../../support/read.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { codeVersion, ENGINE_CODE } from '../code-version.ts';
import { CACHE } from '../peers.ts';
import { cachedDataset } from '../scenarios.ts';
import { affineLoss } from './affine-control.ts';
import { PAPER_TEST_SCENARIOS, PUBLISHED, SOURCES } from './published.ts';

export const COLUMNS = [...SOURCES.map((source) => [source]), SOURCES];
export const RESULTS = join(CACHE, 'paper');

/** The paper holds nothing, so only the first two compare with it. The last is GridMend's default. */
const TRAINED_ROWS = {
  paper: { recipe: 'paper', hold: 'none' },
  adaptive: { recipe: 'adaptive', hold: 'none' },
  held: { recipe: 'adaptive', hold: 'limits' },
};
const SEED = 1;
/** Eight passes over the paper's 8,000 scenarios. A large network keeps the recipe's defaults, for the time's sake. */
const PAPER_SCALE = { steps: 8000, learningRate: 0.1 };
const LARGE_BUSES = 1000;

/** The paper's figures match MATPOWER's versions of these, which may not be bundled. PGLib's stand in otherwise. */
const MATPOWER_FILES = { ieee14: 'case14.m', ieee118: 'case118.m' };

function caseOf(network) {
  const file = hasShared ? MATPOWER_FILES[network] : undefined;
  if (!file) return { name: network, version: 'PGLib', grid: loadBundledCase(network) };
  return { name: `matpower-${network}`, version: 'MATPOWER', grid: readCaseAt(sharedPath('cases', file)) };
}

/**
 * One network's part of Table III; with `publishedOnly`, only the trained cells that the paper has too. `cells` keeps
 * to those sources and to the like-for-like row, and so affords many more draws. Every step is kept on disk, so that a run of the same code resumes.
 */
export async function studyNetwork(network, { draws, publishedOnly, cells }, crew) {
  const { name: caseName, version, grid } = caseOf(network);
  const solved = (cells ?? SOURCES).filter((source) => source !== 'ml');
  const name = cells ? [caseName, ...solved].join('-') : caseName;
  const isLarge = grid.buses.length > LARGE_BUSES;
  const context = { crew, report: () => undefined };
  const dataset = await cachedDataset(name, grid, { count: draws, sources: solved }, crew);
  const journal = new Journal(join(RESULTS, `${name}-${draws}-${codeVersion(ENGINE_CODE)}`));
  const done = new Map(Array.from(journal, ({ key, value }) => [key, value]));
  const once = async (key, work) => {
    if (!done.has(key)) {
      console.error(`${network}: ${key}`);
      done.set(key, await work());
      journal.append({ key, value: done.get(key) });
    }
    return done.get(key);
  };

  const published = PUBLISHED[network].trained;
  const wanted = COLUMNS.map((sources, column) =>
    cells ? sources.every((source) => cells.includes(source)) : !publishedOnly || Boolean(published[column]),
  );
  const needsProxy = COLUMNS.some((sources, column) => wanted[column] && sources.includes('ml'));
  const fittedProxy = needsProxy ? await once('proxy', () => trainProxy(dataset, SEED, context)) : undefined;
  if (fittedProxy)
    for (const { sources, loads } of dataset.test)
      sources.set('ml', predictSolution(fittedProxy.proxy, loads));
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
  for (const [index, sources] of COLUMNS.entries()) {
    const column = {};
    columns.push(column);
    if (!wanted[index]) continue;
    for (const method of ['initial', 'benchmark', 'unit', 'mean']) {
      column[method] = await once(`${sources} ${method}`, async () => ({
        summary: await summaryOf(sources, method, 'none'),
      }));
    }
    for (const [row, { recipe, hold }] of Object.entries(TRAINED_ROWS)) {
      if ((publishedOnly && hold !== 'none') || (recipe === 'paper' && !published[index])) continue;
      if (cells && row !== 'adaptive') continue;
      const adam = recipe === 'paper' && !isLarge ? PAPER_SCALE : {};
      column[row] = await once(`${sources} ${row}`, async () => {
        const data = await prepareTraining(
          dataset,
          { sources, recipe, hold, seed: SEED, ...adam },
          context,
          fittedProxy,
        );
        const alone = columns.flatMap((earlier) => earlier[row]?.model ?? []);
        const model = await trainOn(data, sources, context, alone);
        return { model, summary: await summaryOf(sources, 'trained', hold, model) };
      });
    }
    const isMissed = PAPER_TEST_SCENARIOS * column.paper?.summary.loss > 2 * published[index];
    if (isMissed && !isLarge && !sources.includes('ml'))
      column.affine = await once(`${sources} affine`, () => ({
        summary: { loss: affineLoss(dataset, sources[0]) },
      }));
  }
  return { network, version, draws, dataset, columns };
}
