import { withCosts } from '../../../app/formats/read-costs.ts';
import { newCase } from './new-items.ts';
import { type JobWork, loadCase, readGiven } from './scope.ts';

export const addCosts: JobWork<'cases.addCosts'> = async ({ caseId, file }, scope) => {
  const { entry, grid } = loadCase(scope.store, caseId);
  const table = readGiven(scope, file);
  const priced = { ...(await withCosts(grid, table)), name: `${entry.name} with costs` };
  return { case: newCase(priced, `${entry.origin}, with the costs of ${table.name}`) };
};
