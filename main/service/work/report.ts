import type { RunEntry } from '../../../app/api/items.ts';
import type { ReportInput } from '../../../app/report/input.ts';
import type { Store } from '../../../native-data/store.ts';
import { renderReport } from '../../reports/index.ts';
import { loadModel, modelsOfRun } from './models.ts';
import { exported, type JobWork, loadCase, loadRestoration } from './scope.ts';

export const writeReport: JobWork<'runs.report'> = ({ runId, format }, { store, context, exportPath }) => {
  context.report({ stage: 'Writing the report', done: 0, total: 1 });
  const run = store.items.get('run', runId);
  return exported(exportPath(run.name, format), (name) => renderReport(name, reportInput(store, run)));
};

function reportInput(store: Store, run: RunEntry): ReportInput {
  const { name, createdAt, version, inputs } = run;
  const provenance = { name, createdAt, version, inputs, case: loadCase(store, run.caseId).grid };
  const outcome = store.items.content(run, 'outcome');
  if (outcome.kind !== 'compare') return { ...provenance, ...loadRestoration(store, run) };
  const models = modelsOfRun(store, run.id).map(({ id }) => loadModel(store, id).model);
  return { ...provenance, comparison: outcome.comparison, models };
}
