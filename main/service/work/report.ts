import type { RunEntry } from '../../../app/api/items.ts';
import { commandLineOf, optionsOfRun, studyOf } from '../../../app/api/run-options.ts';
import { InputError } from '../../../app/base/errors.ts';
import type { Report } from '../../../app/report/documents/model.ts';
import type { Provenance, ReportInput } from '../../../app/report/input.ts';
import { settingFacts } from '../../../app/study/options/describe.ts';
import { documentOf } from '../../../app/study/present.ts';
import type { Store } from '../../../native-data/store.ts';
import { renderReport } from '../../reports/index.ts';
import { renderDocument } from '../../reports/render.ts';
import { loadModel, modelsOfRun } from './models.ts';
import { exported, type JobWork, loadRestoration } from './scope.ts';
import { loadRun, loadRunCase, startOf } from './studies/stored.ts';

export const writeReport: JobWork<'runs.report'> = ({ runId, format }, { store, context, exportPath }) => {
  context.report({ stage: 'Writing the report', done: 0, total: 1 });
  const run = store.items.get('run', runId);
  const { name, createdAt, version, inputs } = run;
  const provenance = {
    name,
    createdAt,
    version,
    inputs,
    case: loadRunCase(store, run),
    commandLine: commandLineOf(run),
  };
  return exported(exportPath(run.name, format), async (file) =>
    studyOf(run)
      ? renderDocument(file, await declaredReport(store, run, provenance))
      : renderReport(file, paperInput(store, run, provenance)),
  );
};

async function declaredReport(store: Store, entry: RunEntry, provenance: Provenance): Promise<Report> {
  const { study, run } = await loadRun(store, entry);
  const options = optionsOfRun(entry);
  return documentOf(study, run, {
    ...provenance,
    settings: settingFacts(study.options, options),

    start: startOf(store, entry),
    hour: entry.kind === 'outages' ? entry.scenarios?.[0] : undefined,
  });
}

function paperInput(store: Store, run: RunEntry, provenance: Provenance): ReportInput {
  if (run.kind === 'solve')
    throw new InputError('A solve has no report. Restore or compare its solutions first.');
  if (run.kind === 'restore') return { ...provenance, ...loadRestoration(store, run) };
  const models = modelsOfRun(store, run.id).map(({ id }) => loadModel(store, id).model);
  return { ...provenance, comparison: store.items.outcome(run, 'compare').comparison, models };
}
