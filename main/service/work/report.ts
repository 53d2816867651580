import type { RunEntry } from '../../../app/api/items.ts';
import { InputError } from '../../../app/base/errors.ts';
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
  switch (outcome.kind) {
    case 'solve':
      throw new InputError('A solve has no report. Restore or compare its solutions first.');
    case 'restore':
      return { ...provenance, ...loadRestoration(store, run) };
    case 'compare': {
      const models = modelsOfRun(store, run.id).map(({ id }) => loadModel(store, id).model);
      return { ...provenance, comparison: outcome.comparison, models };
    }
    case 'check':
      return { ...provenance, check: outcome.check };
    case 'schedule': {
      const hours = store.hours.read(run.id, store.hours.positions(run.id));
      return { ...provenance, schedule: outcome.summary, warnings: outcome.warnings, hours };
    }
    case 'outages': {
      const outages = { ...outcome.study, results: store.outages.all(run.id) };
      return { ...provenance, outages, hour: store.items.run(run.id, 'outages').scenarios?.[0] };
    }
    case 'outage-hours':
      return { ...provenance, outages: outcome.study };
  }
}
