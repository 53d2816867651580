import type { Case } from '../../../app/grid/case.ts';
import { InputError } from '../../../app/base/errors.ts';
import { loadBundledCase } from '../../../native-data/bundled-cases.ts';
import { newCase, sameOrNewCase } from './new-items.ts';
import type { JobWork } from './scope.ts';

export const BUNDLED_ORIGIN = 'Bundled with GridMend';

export const addBundledCase: JobWork<'cases.addBundled'> = ({ name }, { store }) =>
  sameOrNewCase(store, newCase(bundledCase(name), BUNDLED_ORIGIN));

export function bundledCase(name: string): Case {
  const grid = loadBundledCase(name);
  if (!grid) throw new InputError(`There is no bundled case "${name}".`);
  return grid;
}
