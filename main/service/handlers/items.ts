import { InputError } from '../../../app/base/errors.ts';
import type { Handlers } from './handler.ts';

export const itemHandlers: Handlers<'items'> = {
  'items.rename'({ kind, id, name }, { store: { items } }, session) {
    items.rename(items.get(kind, id).id, name);
    session.announce({ type: 'changed' });
    return null;
  },

  'items.dependents': ({ kind, id }, { store: { items } }) => items.dependents(items.get(kind, id).id),

  'items.delete'({ kind, id }, workspace, session) {
    const { items } = workspace.store;
    const deleted = [items.get(kind, id), ...items.dependents(id)].map((item) => item.id);
    const user = workspace.jobs.activeJobs().find(({ request }) => namesAnyOf(request, deleted));
    if (user) throw new InputError(`"${user.title}" is using it. Wait for that job or cancel it first.`);
    items.discard(deleted);
    workspace.sweepSoon();
    session.announce({ type: 'changed' });
    return null;
  },
};

/** A job's request names its items in fields such as `caseId` and `datasetIds`. Ids are unique across kinds. */
function namesAnyOf(request: unknown, ids: number[]): boolean {
  return Object.entries(request as Record<string, number | number[]>).some(
    ([field, value]) => /Ids?$/.test(field) && [value].flat().some((id) => ids.includes(id)),
  );
}
