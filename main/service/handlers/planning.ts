import type { Request } from '../../../app/api/requests.ts';
import type { Store } from '../../../native-data/store.ts';
import { fileName, type Handlers, itemName } from './handler.ts';

export const planningHandlers: Handlers<'schedules' | 'outages'> = {
  'schedules.template': (request, workspace) =>
    workspace.jobs.start(
      'schedules.template',
      request,
      `Template for ${itemName(workspace, 'case', request.caseId)}`,
    ),

  'schedules.preview': (request, workspace) =>
    workspace.query('schedules.preview', withKeptNames(workspace.store, request)),

  'schedules.restore'(request, workspace) {
    const { store, jobs } = workspace;
    const title = `Restore ${fileName(workspace, request.files.dispatch)}`;
    const mapped = withKeptNames(store, request);
    if (request.reading?.names) store.items.setContents(request.caseId, { names: mapped.reading?.names });
    return jobs.start('schedules.restore', mapped, title);
  },

  'schedules.restoreAgain': (request, { store, jobs }) =>
    jobs.start(
      'schedules.restoreAgain',
      request,
      `Repeat ${store.items.run(request.runId, 'schedule').name}`,
    ),

  'schedules.timeline'(request, { store }) {
    const runId = scheduleRunId(store, request);
    return (runId !== undefined && store.items.findContent(runId, 'timeline')) || null;
  },

  'schedules.figures': (request, { store }) =>
    store.hours.figures(scheduleRunId(store, request), request.offset),

  'schedules.hour'(request, { store }) {
    const runId = scheduleRunId(store, request);
    const hour = store.hours.named(runId, request.scenario);
    const run = store.items.find('run', runId as number);
    return { ...hour, caseId: run?.caseId ?? ('jobId' in request ? caseOfJob(store, request.jobId) : null) };
  },

  'outages.previewList': (request, workspace) => workspace.query('outages.previewList', request),

  'outages.screen'(request, workspace) {
    const { caseId, sourceRunId } = request;
    const subject = sourceRunId
      ? itemName(workspace, 'run', sourceRunId)
      : itemName(workspace, 'case', caseId);
    return workspace.jobs.start('outages.screen', request, `Screen outages of ${subject}`);
  },

  'outages.results'(request, { store }) {
    store.items.run(request.id, 'outages');
    return store.outages.page(request);
  },

  'outages.matrix': ({ id }, { store: { items } }) =>
    items.content(items.run(id, 'outages', 'outage-hours'), 'matrix'),

  'outages.solve': (request, workspace) => workspace.query('outages.solve', request),
};

/** They go into the request, so that a job that resumes reads its tables as it did before. */
function withKeptNames<Given extends Request<'schedules.preview'>>({ items }: Store, request: Given): Given {
  const kept = items.findContent(items.get('case', request.caseId).id, 'names');
  return { ...request, reading: { ...request.reading, names: { ...kept, ...request.reading?.names } } };
}

/** Undefined while a job has not yet read its tables. */
function scheduleRunId({ items, jobs }: Store, of: Request<'schedules.timeline'>): number | undefined {
  return 'runId' in of ? items.run(of.runId, 'schedule').id : items.firstRunOf(jobs.get(of.jobId).id);
}

function caseOfJob({ items, jobs }: Store, jobId: number): number | null {
  const { caseId, runId } = jobs.order(jobId).request as { caseId?: number; runId?: number };
  return caseId ?? items.find('run', runId ?? 0)?.caseId ?? null;
}
