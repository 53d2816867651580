import type { Inconsistency } from '../../../app/grid/assessment.ts';
import { underConditions } from '../../../app/grid/conditions.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { measureInconsistency } from '../../../app/run/restore/inconsistency.ts';
import { type QueryWork, loadCase, sourceNames } from './scope.ts';

const SAMPLED_AT_MOST = 50;

export const measureSources: QueryWork<'datasets.inconsistency'> = ({ id }, { store }) => {
  const entry = store.items.get('dataset', id);
  const network = buildNetwork(loadCase(store, entry.caseId).grid);
  const step = Math.ceil((entry.train + entry.test) / SAMPLED_AT_MOST);
  const sample = store.scenarios.sample(id, step, sourceNames(entry));
  return sourceNames(entry).map((source) => {
    const measured = sample.flatMap(({ loads, changes, sources }) => {
      const solution = sources.get(source);
      return solution
        ? [measureInconsistency(changes ? underConditions(network, changes) : network, loads, solution)]
        : [];
    });
    return {
      source,
      sampled: measured.length,
      inconsistency: summarise(measured.filter((one) => one !== null)),
    };
  });
};

function summarise(measured: Inconsistency[]): Inconsistency | null {
  if (measured.length === 0) return null;
  const worst = measured.reduce((best, one) => (one.worstMismatchMva > best.worstMismatchMva ? one : best));
  const meanMismatchMva = measured.reduce((sum, one) => sum + one.meanMismatchMva, 0) / measured.length;
  return { ...worst, meanMismatchMva };
}
