import type { Dependent } from '../../../app/api/items.ts';
import { hasEnded } from '../../../app/api/jobs.ts';
import { InputError } from '../../../app/base/errors.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './handler.ts';

export const itemHandlers: Handlers<'items'> = {
  'items.rename'({ kind, id, name }, { store: { items } }, session) {
    items.rename(items.get(kind, id).id, name);
    session.announce({ type: 'changed' });
    return null;
  },

  'items.dependents': ({ kind, id }, workspace) =>
    dependentsOf(workspace, workspace.store.items.get(kind, id).id),

  'items.delete'({ kind, id }, workspace, session) {
    const { items } = workspace.store;
    const dependents = dependentsOf(workspace, items.get(kind, id).id);
    const deleted = [id, ...dependents.flatMap((item) => (item.kind === 'job' ? [] : item.id))];
    const user = workspace.jobs.activeJobs().find(({ request }) => namesAnyOf(request, deleted));
    if (user) throw new InputError(`"${user.title}" is using it. Wait for that job or cancel it first.`);
    for (const job of dependents) if (job.kind === 'job') workspace.jobs.dismiss(job.id);
    items.discard(deleted);
    workspace.sweepSoon();
    session.announce({ type: 'changed' });
    return null;
  },
};

function dependentsOf({ store, jobs }: Workspace, id: number): Dependent[] {
  const items = store.items.dependents(id);
  const lost = [id, ...items.map((item) => item.id)];
  const stopped = jobs
    .list()
    .filter(
      (job) => hasEnded(job) && job.status !== 'done' && namesAnyOf(store.jobs.order(job.id).request, lost),
    );
  return [...items, ...stopped.map((job) => ({ kind: 'job' as const, id: job.id, name: job.title }))];
}

/** A job's request names its items in fields such as `caseId` and `datasetIds`. Ids are unique across kinds. */
function namesAnyOf(request: unknown, ids: number[]): boolean {
  return Object.entries(request as Record<string, number | object>).some(
    ([field, value]) =>
      /Ids?$/.test(field) &&
      (typeof value === 'object' ? Object.values(value) : [value]).some((id) => ids.includes(id)),
  );
}
