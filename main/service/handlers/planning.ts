import type { OutageView } from '../../../app/api/planning.ts';
import type { Request } from '../../../app/api/requests.ts';
import type { Security } from '../../../app/secure/results.ts';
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
    const [dispatch] = [request.files.dispatch].flat();
    const title = `Restore ${dispatch ? fileName(workspace, dispatch) : itemName(workspace, 'case', request.caseId)}`;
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
    const { binding = [], unsecured = [] } = hour.result as Partial<Security>;
    const named = new Set([...binding, ...unsecured].map(({ outage }) => outage));
    const listed =
      named.size > 0 ? store.items.findContent(runId as number, 'outageList')?.outages : undefined;
    const outages = listed?.filter(({ id }) => named.has(id)) ?? [];
    return {
      ...hour,
      outages,
      caseId: run?.caseId ?? ('jobId' in request ? caseOfJob(store, request.jobId) : null),
    };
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

  async 'outages.solve'(request, workspace, session) {
    const view = await workspace.query('outages.solve', request);
    if (request.repair && keepRepair(workspace.store, request.id, view))
      session.announce({ type: 'changed' });
    return view;
  },
};

/** A repair that the user asks for after the screening becomes part of the run. False if there is nothing new. */
function keepRepair({ items, outages }: Store, id: number, { result, scenario }: OutageView): boolean {
  const { outage, name, repair } = result;
  const run = items.run(id, 'outages', 'outage-hours');
  if (!repair || run.settings.repair) return false;
  if (run.kind === 'outages') {
    outages.addRepair(id, result);
    return true;
  }
  const { study } = items.outcome(run, 'outage-hours');
  if (study.repairs.some((kept) => kept.outage === outage && kept.worstHour === scenario)) return false;
  study.repairs.push({
    ...{ outage, outageName: name, hours: 1, worstHour: scenario as string },
    shedHours: Number(repair.status === 'load-shed'),
    failedHours: Number(repair.status === 'failed'),
    movedMw: repair.movedMw ?? 0,
    shedMw: repair.shedMw ?? 0,
  });
  items.setContents(id, { outcome: { kind: 'outage-hours', study } });
  return true;
}

/** They go into the request, so that a job that resumes reads its tables as it did before. */
function withKeptNames<Given extends Request<'schedules.preview'>>({ items }: Store, request: Given): Given {
  const kept = items.findContent(items.get('case', request.caseId).id, 'names');
  return { ...request, reading: { ...request.reading, names: { ...kept, ...request.reading?.names } } };
}

/** Undefined while a job has not yet read its tables. */
function scheduleRunId({ items, jobs }: Store, of: Request<'schedules.timeline'>): number | undefined {
  return 'runId' in of ? items.run(of.runId, 'schedule').id : items.runOfJob(jobs.get(of.jobId).id);
}

function caseOfJob({ items, jobs }: Store, jobId: number): number | null {
  const { caseId, runId } = jobs.order(jobId).request as { caseId?: number; runId?: number };
  return caseId ?? items.find('run', runId ?? 0)?.caseId ?? null;
}
