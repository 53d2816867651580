import { BrainCircuit, ChartScatter, Database, History, House, Waypoints, Wrench } from '@lucide/vue';
import type { Component } from 'vue';
import type { Entry } from '../../app/api/items.ts';
import { useLibrary } from '../stores/library.ts';

export interface Section {
  label: string;
  path: string;
  icon: Component;
  /** Each has its page at `path/id`. */
  entries?(): Entry[];
}

const runsOf = (kind: string) => () => useLibrary().runs.filter((run) => run.kind === kind);

export const SECTIONS = {
  home: { label: 'Home', path: '/', icon: House },
  cases: { label: 'Cases', path: '/cases', icon: Waypoints, entries: () => useLibrary().cases },
  datasets: { label: 'Datasets', path: '/datasets', icon: Database, entries: () => useLibrary().datasets },
  models: { label: 'Models', path: '/models', icon: BrainCircuit, entries: () => useLibrary().models },
  restore: { label: 'Restore', path: '/restore', icon: Wrench, entries: runsOf('restore') },
  compare: { label: 'Compare', path: '/compare', icon: ChartScatter, entries: runsOf('compare') },
  runs: { label: 'Runs', path: '/runs', icon: History },
} satisfies Record<string, Section>;
