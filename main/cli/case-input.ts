import type { Case } from '../../app/grid/case.ts';
import { InputError } from '../../app/base/errors.ts';
import { buildNetwork, type Network } from '../../app/grid/network.ts';
import { hasCosts } from '../../app/grid/solution.ts';
import type { Inputs } from '../files/inputs.ts';

export interface CostOptions {
  costs?: string;
}

/** A network that an OPF can be solved on. */
export async function costedNetwork(
  inputs: Inputs,
  caseName: string,
  options: CostOptions,
): Promise<Network> {
  const network = buildNetwork(await withGivenCosts(inputs, inputs.case(caseName), options));
  if (hasCosts(network)) return network;
  throw new InputError('the case has no generator costs; supply a table of them with --costs FILE', {
    file: caseName,
  });
}

export async function withGivenCosts(inputs: Inputs, grid: Case, { costs }: CostOptions): Promise<Case> {
  if (costs === undefined) return grid;
  const { withCosts } = await import('../../app/formats/read-costs.ts');
  return withCosts(grid, inputs.file(costs));
}
