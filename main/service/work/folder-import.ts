import { basename } from 'node:path';
import { LOADS_SOURCE, TRUE_SOURCE } from '../../../app/api/items.ts';
import { readDataset } from '../../../app/formats/dataset-folder.ts';
import type { Dataset, Scenario } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/grid/errors.ts';
import { diskFolder } from '../../files/disk-folder.ts';
import { describeDataset, newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import type { ErrandWork, JobWork, Workbench } from './workbench.ts';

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

function readFolder({ pathOf, context }: Workbench, token: string, sources?: string[]): Promise<Dataset> {
  const onProgress = (done: number, total: number): void =>
    context.report({ stage: 'Reading files', done, total });
  return readDataset(diskFolder(pathOf(token)), { sources, onProgress });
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
