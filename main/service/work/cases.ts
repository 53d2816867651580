import type { Case } from '../../../app/grid/case.ts';
import { InputError } from '../../../app/grid/errors.ts';
import { loadBundledCase } from '../../../native-data/bundled-cases.ts';
import { layOut } from './layout.ts';
import { newCase, sameOrNewCase } from './new-items.ts';
import { type ErrandWork, type JobWork, loadCase } from './workbench.ts';

export const addBundledCase: JobWork<'cases.addBundled'> = ({ name }, { store }) =>
  sameOrNewCase(store, newCase(bundledCase(name), BUNDLED_ORIGIN));

export const layOutCase: ErrandWork<'cases.layout'> = ({ id }, { store }) => layOut(loadCase(store, id).grid);

export const BUNDLED_ORIGIN = 'Bundled with GridMend';

export function bundledCase(name: string): Case {
  const grid = loadBundledCase(name);
  if (!grid) throw new InputError(`There is no bundled case "${name}".`);
  return grid;
}
