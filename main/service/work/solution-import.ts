import { basename } from 'node:path';
import type { FilePreview } from '../../../app/api/files.ts';
import { LOADS_SOURCE } from '../../../app/api/items.ts';
import type { FileChoices } from '../../../app/api/requests.ts';
import {
  previewSolutionFile,
  readLoads,
  readScenarios,
  type SolutionFile,
} from '../../../app/formats/read-solutions.ts';
import { InputError } from '../../../app/base/errors.ts';
import type { Case } from '../../../app/grid/case.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { daysOf } from '../../../app/run/generate/splits.ts';
import { isFolder } from '../../files/disk.ts';
import { withoutSlots } from '../granted-files.ts';
import { newCase, sameOrNewCase, sendDataset } from './new-items.ts';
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
  const { entry, grid: own } = loadCase(scope.store, caseId);
  const given = files.map((choices) => solutionFile(scope, choices));
  const { case: grid, scenarios, sources, setAside, warnings } = await readGivenScenarios(own, given);
  // Test scenarios are spread evenly. Neighbouring hours are nearly the same, so a series is split by whole days.
  const days = daysOf(scenarios);
  const ranks = new Map(Array.from(new Set(days), (day, rank) => [day, rank]));
  const isForTraining = (index: number): boolean => {
    const rank = days && ranks.size > 1 ? (ranks.get(days[index]) as number) : index;
    return Math.round((rank + 1) * trainShare) > Math.round(rank * trainShare);
  };
  const train = scenarios.filter((_, index) => isForTraining(index));
  const test = scenarios.filter((_, index) => !isForTraining(index));
  const dataset = { name, case: grid, sources, train, test, setAside, solveSeconds: new Map(), warnings };
  const origin = `The ${nameSome(
    'file',
    'files',
    given.map((file) => file.name),
  )}`;
  const widened = () =>
    newCase(
      { ...grid, name: `${entry.name} for ${name}` },
      `${entry.origin}, with all in service that "${name}" switches in`,
    );
  return {
    ...(grid === own ? { caseId } : sameOrNewCase(scope.store, widened())),
    dataset: await sendDataset(scope, dataset, origin),
  };
};

/** A table of loads alone gives scenarios without solutions, for a model that predicts them. */
async function readGivenScenarios(grid: Case, files: SolutionFile[]): ReturnType<typeof readScenarios> {
  const network = buildNetwork(grid);
  const sourceOf = async (file: SolutionFile) =>
    file.source ?? (await previewSolutionFile(network, file)).source;
  if (files.length > 1 || (await sourceOf(files[0])) !== LOADS_SOURCE) return readScenarios(grid, files);
  const { scenarios, warnings } = await readLoads(network, files[0]);
  const unsolved = scenarios.map((scenario) => ({ ...scenario, sources: new Map() }));
  return { case: grid, scenarios: unsolved, sources: [], setAside: [], warnings, previews: [] };
}

function solutionFile(scope: WorkScope, { file, ...choices }: FileChoices): SolutionFile {
  return { ...readGiven(scope, file), ...choices };
}
