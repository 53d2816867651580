import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { CaseEntry, DatasetEntry, Entry, ItemKind, ModelEntry, RunEntry } from '../../app/api/items.ts';
import type { WorkspaceInfo } from '../../app/api/replies.ts';
import { call } from '../bridge/index.ts';

export function byId<Item extends { id: number }>(
  items: Item[],
  id: number | null | undefined,
): Item | undefined {
  return items.find((item) => item.id === id);
}

/** What the open workspace holds, newest first. */
export const useLibrary = defineStore('library', () => {
  const workspace = shallowRef<WorkspaceInfo>();
  const cases = shallowRef<CaseEntry[]>([]);
  const datasets = shallowRef<DatasetEntry[]>([]);
  const models = shallowRef<ModelEntry[]>([]);
  const runs = shallowRef<RunEntry[]>([]);
  /** Goes up with every change, for what is not in the lists: a case's projects, or a run's repairs. */
  const revision = shallowRef(0);
  let latestRefresh: Promise<void> = Promise.resolve();

  async function load(): Promise<void> {
    [workspace.value, cases.value, datasets.value, models.value, runs.value] = await Promise.all([
      call('workspace.get', {}),
      call('cases.list', {}),
      call('datasets.list', {}),
      call('models.list', {}),
      call('runs.list', {}),
    ]);
    revision.value++;
  }

  /** Refreshes take turns, so that an old answer never replaces a newer one. */
  function refresh(): Promise<void> {
    return (latestRefresh = latestRefresh.then(load, load));
  }

  function find(kind: ItemKind, id: number | null | undefined): Entry | undefined {
    return byId<Entry>({ case: cases, dataset: datasets, model: models, run: runs }[kind].value, id);
  }

  return { workspace, cases, datasets, models, runs, revision, refresh, find };
});
