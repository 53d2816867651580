import type { ReportInput } from '../../../app/report/input.ts';
import { InputError } from '../../../app/grid/errors.ts';
import type { Store } from '../../../native-data/store.ts';
import { writeAtomically } from '../../files/atomic.ts';
import { renderReport } from '../../reports/index.ts';
import { runInputs } from '../scenario-view.ts';
import { loadModel, modelsOfRun } from './models.ts';
import { type JobWork, loadCase } from './workbench.ts';

export const writeReport: JobWork<'runs.report'> = async ({ runId, format }, bench) => {
  bench.context.report({ stage: 'Writing the report', done: 0, total: 1 });
  const input = reportInput(bench.store, runId);
  const exportPath = bench.exportPath(input.name, format);
  writeAtomically(exportPath, await renderReport(exportPath, input));
  return { exportPath };
};

function reportInput(store: Store, runId: number): ReportInput & { name: string } {
  const run = store.items.get('run', runId);
  const { name, createdAt, version, inputs } = run;
  const provenance = { name, createdAt, version, inputs, case: loadCase(store, run.caseId).grid };
  const outcome = store.items.content(run, 'outcome');
  if (outcome.kind === 'solve') throw new InputError('Reports are of restorations and comparisons.');
  if (outcome.kind === 'compare') {
    const models = modelsOfRun(store, runId).map(({ id }) => loadModel(store, id).model);
    return { ...provenance, comparison: outcome.comparison, models };
  }
  const { datasetId, sources, split } = runInputs(run);
  const results = store.results.all(runId);
  const scenarios = results.map(({ scenario }) => store.scenarios.named(datasetId, scenario, sources, split));
  return { ...provenance, restoration: { ...outcome.restoration, results }, scenarios };
}
