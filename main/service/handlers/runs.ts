import type { RunEntry, RunView } from '../../../app/api/items.ts';
import type { Job } from '../../../app/api/jobs.ts';
import { EXAMPLE_TITLES } from '../../../app/api/planning.ts';
import { studyOf } from '../../../app/api/run-options.ts';
import { InputError } from '../../../app/base/errors.ts';
import type { Store } from '../../../native-data/store.ts';
import { restoredScenarioView, runInputs } from '../scenario-view.ts';
import type { Workspace } from '../workspace.ts';
import { type Handlers, itemName } from './handler.ts';

export const runHandlers: Handlers<'runs'> = {
  'runs.list': (_request, { store }) => store.items.list('run'),

  'runs.get': ({ id }, { store }) => viewOf(store, id),

  'runs.results'({ id, offset, limit }, { store }) {
    const { outcome } = viewOf(store, id);
    if (outcome.kind !== 'restore') throw new InputError('Only a restoration lists its scenarios.');
    return { total: outcome.restoration.summary.scenarios, rows: store.results.list(id, offset, limit) };
  },

  'runs.scenario': ({ id, scenario }, { store }) => restoredScenarioView(store, id, scenario),

  'runs.comparedScenario': (request, workspace) => workspace.query('runs.comparedScenario', request),

  'runs.solve': (request, workspace) =>
    workspace.jobs.start('runs.solve', request, `Solve ${itemName(workspace, 'case', request.caseId)}`),

  'runs.restore': (request, workspace) =>
    workspace.jobs.start(
      'runs.restore',
      request,
      `Restore ${itemName(workspace, 'dataset', request.datasetId)}`,
    ),

  'runs.compare': (request, workspace) =>
    workspace.jobs.start(
      'runs.compare',
      request,
      `Compare on ${itemName(workspace, 'dataset', request.datasetId)}`,
    ),

  'runs.check': (request, workspace) =>
    workspace.jobs.start('runs.check', request, `Check ${itemName(workspace, 'case', request.caseId)}`),

  'runs.point': ({ id }, { store: { items } }) =>
    items.findContent(items.run(id, 'check').id, 'point') ?? null,

  'runs.example': (request, { jobs }) =>
    jobs.start('runs.example', request, EXAMPLE_TITLES[request.task ?? 'compare']),

  'runs.repeat': ({ id }, workspace) => repeat(workspace, workspace.store.items.get('run', id)),

  'runs.export': (request, workspace) =>
    workspace.jobs.start('runs.export', request, `Export ${itemName(workspace, 'run', request.runId)}`),

  'runs.report': (request, workspace) =>
    workspace.jobs.start('runs.report', request, `Report on ${itemName(workspace, 'run', request.runId)}`),
};

function viewOf({ items }: Store, id: number): RunView {
  const entry = items.get('run', id);
  return { ...entry, outcome: items.content(entry, 'outcome') };
}

function repeat({ jobs }: Workspace, run: RunEntry): Job {
  const title = `Repeat ${run.name}`;
  const name = `${run.name.replace(/ \(repeated\)$/, '')} (repeated)`;
  const { id, caseId } = run;
  const study = studyOf(run);
  if (study)
    return jobs.start(
      'studies.run',
      { study, caseId, name, datasetId: run.datasetId ?? undefined, earlierRunId: id },
      title,
    );
  switch (run.kind) {
    case 'solve':
      return jobs.start('runs.solve', { name, caseId, ...run.settings }, title);
    case 'compare':
      return jobs.start(
        'runs.compare',
        { name, datasetId: runInputs(run).datasetId, settings: run.settings },
        title,
      );
    case 'restore': {
      const { datasetId, modelId } = runInputs(run);
      const { settings, scenarios } = run;
      return jobs.start('runs.restore', { name, datasetId, modelId, settings, scenarios }, title);
    }
    default:
      throw new InputError(`"${run.name}" cannot be repeated.`);
  }
}
