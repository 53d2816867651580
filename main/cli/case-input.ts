import type { Case } from '../../app/grid/case.ts';
import type { Inputs } from '../files/inputs.ts';

export interface CostOptions {
  costs?: string;
}

export async function withGivenCosts(inputs: Inputs, grid: Case, { costs }: CostOptions): Promise<Case> {
  if (costs === undefined) return grid;
  const { withCosts } = await import('../../app/formats/read-costs.ts');
  return withCosts(grid, inputs.file(costs));
}
