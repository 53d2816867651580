import { basename } from 'node:path';
import type { FilePreview } from '../../../app/api/files.ts';
import type { FileChoices } from '../../../app/api/requests.ts';
import {
  previewSolutionFile,
  readSolutions,
  type SolutionFile,
} from '../../../app/formats/read-solutions.ts';
import { InputError } from '../../../app/base/errors.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { isFolder } from '../../files/disk.ts';
import { withoutSlots } from '../granted-files.ts';
import { sendDataset } from './new-items.ts';
import { type QueryWork, type JobWork, loadCase, readGiven, type WorkScope } from './scope.ts';

export const previewFiles: QueryWork<'datasets.previewFiles'> = async ({ caseId, files }, scope) => {
  const network = buildNetwork(loadCase(scope.store, caseId).grid);
  const previews: FilePreview[] = [];
  for (const choices of files) {
    const path = scope.pathOf(choices.file);
    const file = { token: choices.file, name: basename(path), isFolder: isFolder(path) };
    try {
      // Unmatched ids are listed here; it is the import that refuses them.
      const recognised = await previewSolutionFile(network, {
        ...solutionFile(scope, choices),
        skipUnmatched: true,
      });
      previews.push({ file, recognised, problem: null });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      previews.push({ file, recognised: null, problem: withoutSlots(error.message, scope.store.path) });
    }
  }
  return previews;
};

export const importFiles: JobWork<'datasets.importFiles'> = async (
  { caseId, files, name, trainShare = 0 },
  scope,
) => {
  const { grid } = loadCase(scope.store, caseId);
  const given = files.map((choices) => solutionFile(scope, choices));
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
  return { caseId, dataset: await sendDataset(scope, dataset, origin) };
};

function solutionFile(scope: WorkScope, { file, ...choices }: FileChoices): SolutionFile {
  return { ...readGiven(scope, file), ...choices };
}
