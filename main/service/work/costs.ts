import { withCosts } from '../../../app/formats/read-costs.ts';
import { newCase } from './new-items.ts';
import { type JobWork, loadCase, readGiven } from './workbench.ts';

export const addCosts: JobWork<'cases.addCosts'> = async ({ caseId, file }, bench) => {
  const { entry, grid } = loadCase(bench.store, caseId);
  const table = readGiven(bench, file);
  const priced = { ...(await withCosts(grid, table)), name: `${entry.name} with costs` };
  return { case: newCase(priced, `${entry.origin}, with the costs of ${table.name}`) };
};
