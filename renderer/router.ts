import { createRouter, createWebHashHistory } from 'vue-router';
import type { ItemKind, RunEntry } from '../app/api/items.ts';
import { byId, useLibrary } from './stores/library.ts';

/** Its routes are added at start-up, so that the pages can import it. */
export const router = createRouter({ history: createWebHashHistory(), routes: [] });

export const RUN_SECTIONS: Record<RunEntry['kind'], string> = {
  solve: '/runs',
  restore: '/restore',
  compare: '/compare',
  check: '/check',
  schedule: '/schedule',
  outages: '/outages',
  'outage-hours': '/outages',
  select: '/select',
  diff: '/diff',
  plan: '/plan',
  tune: '/tune',
};

export function itemPath(kind: ItemKind, id: number): string {
  if (kind !== 'run') return `/${kind}s/${id}`;
  return `${RUN_SECTIONS[byId(useLibrary().runs, id)?.kind ?? 'solve']}/${id}`;
}
