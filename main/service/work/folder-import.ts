import { basename } from 'node:path';
import { readDataset } from '../../../app/formats/dataset-folder.ts';
import type { Dataset } from '../../../app/grid/dataset.ts';
import { diskFolder } from '../../files/disk-folder.ts';
import { describeDataset, newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { withSourcesRenamed } from './rename-sources.ts';
import type { QueryWork, JobWork, WorkScope } from './scope.ts';

export const previewFolder: QueryWork<'datasets.previewFolder'> = async ({ folder }, scope) => {
  const dataset = await readFolder(scope, folder);
  const { name, facts } = newCase(dataset.case, dataset.name);
  return { name: dataset.name, caseName: name, case: facts, dataset: describeDataset(dataset, dataset.name) };
};

export const importFolder: JobWork<'datasets.importFolder'> = async ({ folder, name, sources }, scope) => {
  const read = await readFolder(
    scope,
    folder,
    sources?.map(({ from }) => from),
  );
  const origin = `The folder ${basename(scope.pathOf(folder))}`;
  const dataset = { ...(sources ? withSourcesRenamed(read, sources) : read), name: name ?? read.name };
  return {
    ...sameOrNewCase(scope.store, newCase(dataset.case, origin)),
    dataset: await sendDataset(scope, dataset, origin),
  };
};

function readFolder({ pathOf, context }: WorkScope, token: string, sources?: string[]): Promise<Dataset> {
  const onProgress = (done: number, total: number): void =>
    context.report({ stage: 'Reading files', done, total });
  return readDataset(diskFolder(pathOf(token)), { sources, onProgress });
}
