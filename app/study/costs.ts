import { InputError } from '../base/errors.ts';
import type { InputFile } from '../formats/tables/table.ts';
import type { Case } from '../grid/case.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import { hasCosts } from '../grid/solution.ts';

export async function withGivenCosts(grid: Case, costs?: InputFile): Promise<Case> {
  return costs ? (await import('../formats/read-costs.ts')).withCosts(grid, costs) : grid;
}

/** A network that an OPF can be solved on. The costs are those of the case's own generators, before any projects. */
export async function costedNetwork(
  grid: Case,
  costs?: InputFile,
  projects: InputFile[] = [],
): Promise<Network> {
  const network = buildNetwork(await withGivenCosts(grid, costs));
  if (!hasCosts(network))
    throw new InputError('the case has no generator costs; supply a table of them with --costs FILE', {
      file: grid.name,
    });
  if (projects.length === 0) return network;
  return buildNetwork((await import('../formats/projects/read.ts')).withProjectFiles(network.case, projects));
}
