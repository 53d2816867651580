import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { readCaseAt } from '../support/read.ts';
import { pglibPath } from './peers.ts';
import { cachedDataset } from './scenarios.ts';

export const NETWORKS = ['118_ieee', '300_ieee', '1354_pegase', '2869_pegase', '10000_goc'];

/** Enough draws that one is feasible, on the 300-bus network too. */
const DRAWS = { small: 10, large: 2 };

export function pglibCase(name) {
  return loadBundledCase(`pglib_opf_case${name}`) ?? readCaseAt(pglibPath(`pglib_opf_case${name}.m`));
}

/** One drawn scenario of a PGLib network, with its AC and SOCP solutions. */
export async function solvedScenario(name, crew) {
  const grid = pglibCase(name);
  const count = grid.buses.length > 2000 ? DRAWS.large : DRAWS.small;
  const { train, test } = await cachedDataset(`${name}-socp`, grid, { count, sources: ['socp'] }, crew);
  return { grid, scenario: [...train, ...test][0] };
}
