import { basename } from 'node:path';
import { InputError } from '../../../app/base/errors.ts';
import type { Case } from '../../../app/grid/case.ts';
import { diskFolder } from '../../files/disk-folder.ts';
import { isFolder } from '../../files/disk.ts';
import { findSameCase, newCase, sameOrNewCase } from './new-items.ts';
import { type JobWork, loadCase, type QueryWork, readGiven } from './scope.ts';

// Each job loads only its own reader, so that it starts quickly.

export const BUNDLED_ORIGIN = 'Bundled with GridMend';

export const addBundledCase: JobWork<'cases.addBundled'> = async ({ name }, { store }) =>
  sameOrNewCase(store, newCase(await bundledCase(name), BUNDLED_ORIGIN));

export const importCase: JobWork<'cases.import'> = async ({ file }, scope) => {
  const { openCase } = await import('../../../app/formats/read-case.ts');
  const path = scope.pathOf(file);
  const name = basename(path);
  const item = newCase(await openCase(isFolder(path) ? diskFolder(path) : readGiven(scope, file)), name);
  const same = findSameCase(scope.store, item, (grid) => ({ ...grid, name: '', warnings: [] }));
  return same
    ? { caseId: same.id, note: `Already here: ${name} is the case “${same.name}”.` }
    : { case: item };
};

export const addCosts: JobWork<'cases.addCosts'> = async ({ caseId, file }, scope) => {
  const { withCosts } = await import('../../../app/formats/read-costs.ts');
  const { entry, grid } = loadCase(scope.store, caseId);
  const table = readGiven(scope, file);
  const priced = { ...(await withCosts(grid, table)), name: `${entry.name} with costs` };
  return { case: newCase(priced, `${entry.origin}, with the costs of ${table.name}`) };
};

/** They are kept as candidates: each must fit the case, though not all together. */
export const readCaseProjects: QueryWork<'cases.addProjects'> = async ({ id, file }, scope) => {
  const { readProjects } = await import('../../../app/formats/projects/read.ts');
  return readProjects(loadCase(scope.store, id).grid, [readGiven(scope, file)], { candidates: true });
};

export async function bundledCase(name: string): Promise<Case> {
  const { loadBundledCase } = await import('../../../native-data/bundled-cases.ts');
  const grid = loadBundledCase(name);
  if (!grid) throw new InputError(`There is no bundled case "${name}".`);
  return grid;
}
