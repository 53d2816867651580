import { basename } from 'node:path';
import type { FilePreview } from '../../../app/api/files.ts';
import { LOADS_SOURCE, TRUE_SOURCE } from '../../../app/api/items.ts';
import type { FileChoices } from '../../../app/api/requests.ts';
import { readDataset } from '../../../app/formats/dataset-folder.ts';
import { readCase } from '../../../app/formats/read-case.ts';
import { withCosts } from '../../../app/formats/read-costs.ts';
import {
  previewSolutionFile,
  readSolutions,
  type SolutionFile,
} from '../../../app/formats/read-solutions.ts';
import type { Dataset, Scenario } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/grid/errors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { nameSome } from '../../../app/grid/wording.ts';
import { diskFolder } from '../../files/disk-folder.ts';
import { isFolder } from '../../files/disk.ts';
import { withoutSlots } from '../file-shelf.ts';
import { describeDataset, newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { type ErrandWork, type JobWork, loadCase, readGiven, type Workbench } from './workbench.ts';

export const importCase: JobWork<'cases.import'> = ({ file }, bench) => {
  const { name, bytes } = readGiven(bench, file);
  return { case: newCase(readCase(bytes, name), name) };
};

export const addCosts: JobWork<'cases.addCosts'> = async ({ caseId, file }, bench) => {
  const { entry, grid } = loadCase(bench.store, caseId);
  const table = readGiven(bench, file);
  const priced = { ...(await withCosts(grid, table)), name: `${entry.name} with costs` };
  return { case: newCase(priced, `${entry.origin}, with the costs of ${table.name}`) };
};

export const previewFolder: ErrandWork<'datasets.previewFolder'> = async ({ folder }, bench) => {
  const dataset = await readFolder(bench, folder);
  const { name, facts } = newCase(dataset.case, dataset.name);
  return { name: dataset.name, caseName: name, case: facts, dataset: describeDataset(dataset, dataset.name) };
};

export const importFolder: JobWork<'datasets.importFolder'> = async ({ folder, name, sources }, bench) => {
  const read = await readFolder(
    bench,
    folder,
    sources?.map(({ from }) => from),
  );
  const origin = `The folder ${basename(bench.pathOf(folder))}`;
  const dataset = { ...(sources ? withSourcesRenamed(read, sources) : read), name: name ?? read.name };
  return {
    ...sameOrNewCase(bench.store, newCase(dataset.case, origin)),
    dataset: await sendDataset(bench, dataset, origin),
  };
};

export const previewFiles: ErrandWork<'datasets.previewFiles'> = async ({ caseId, files }, bench) => {
  const network = buildNetwork(loadCase(bench.store, caseId).grid);
  const previews: FilePreview[] = [];
  for (const choices of files) {
    const path = bench.pathOf(choices.file);
    const file = { token: choices.file, name: basename(path), isFolder: isFolder(path) };
    try {
      // Unmatched ids are listed here; it is the import that refuses them.
      const recognised = await previewSolutionFile(network, {
        ...solutionFile(bench, choices),
        skipUnmatched: true,
      });
      previews.push({ file, recognised, problem: null });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      previews.push({ file, recognised: null, problem: withoutSlots(error.message, bench.store.path) });
    }
  }
  return previews;
};

export const importFiles: JobWork<'datasets.importFiles'> = async (
  { caseId, files, name, trainShare = 0 },
  bench,
) => {
  const { grid } = loadCase(bench.store, caseId);
  const given = files.map((choices) => solutionFile(bench, choices));
  const { scenarios, sources, setAside, warnings } = await readSolutions(buildNetwork(grid), given);
  // Test scenarios are spread evenly, so that a series of loads is tested over its whole length.
  const isForTraining = (index: number): boolean =>
    Math.round((index + 1) * trainShare) > Math.round(index * trainShare);
  const train = scenarios.filter((_, index) => isForTraining(index));
  const test = scenarios.filter((_, index) => !isForTraining(index));
  const dataset = { name, case: grid, sources, train, test, setAside, solveSeconds: new Map(), warnings };
  const origin = `The ${nameSome(
    'file',
    'files',
    given.map((file) => file.name),
  )}`;
  return { caseId, dataset: await sendDataset(bench, dataset, origin) };
};

function readFolder({ pathOf, context }: Workbench, token: string, sources?: string[]): Promise<Dataset> {
  const onProgress = (done: number, total: number): void =>
    context.report({ stage: 'Reading files', done, total });
  return readDataset(diskFolder(pathOf(token)), { sources, onProgress });
}

function solutionFile(bench: Workbench, { file, ...choices }: FileChoices): SolutionFile {
  return { ...readGiven(bench, file), ...choices };
}

function withSourcesRenamed(dataset: Dataset, renames: { from: string; to: string }[]): Dataset {
  const sources = renames.map(({ to }) => to);
  const taken = [TRUE_SOURCE, LOADS_SOURCE];
  for (const source of sources) {
    // Each source is exported as a file of its name, and some systems ignore the case of letters.
    if (taken.includes(source.toLowerCase()))
      throw new InputError(`The name "${source}" is taken; give each source its own.`);
    taken.push(source.toLowerCase());
  }
  const renamed = <Value>(bySource: Map<string, Value>, pairs = renames): Map<string, Value> =>
    new Map(pairs.flatMap(({ from, to }) => (bySource.has(from) ? [[to, bySource.get(from) as Value]] : [])));
  const rename = (scenario: Scenario): Scenario => ({ ...scenario, sources: renamed(scenario.sources) });
  const solveSeconds = renamed(dataset.solveSeconds, [...renames, { from: TRUE_SOURCE, to: TRUE_SOURCE }]);
  return {
    ...dataset,
    sources,
    solveSeconds,
    train: dataset.train.map(rename),
    test: dataset.test.map(rename),
  };
}
