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

/** Drawn scenarios of a PGLib network, with their AC and SOCP solutions. */
export function socpDataset(name, count, crew) {
  return cachedDataset(`${name}-socp`, pglibCase(name), { count, sources: ['socp'] }, crew);
}

export async function solvedScenario(name, crew) {
  const dataset = await socpDataset(name, parseInt(name) > 2000 ? DRAWS.large : DRAWS.small, crew);
  return { grid: dataset.case, scenario: [...dataset.train, ...dataset.test][0] };
}
