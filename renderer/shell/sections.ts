import {
  BrainCircuit,
  CalendarRange,
  CalendarSearch,
  GitCompareArrows,
  Hammer,
  SlidersHorizontal,
  ChartScatter,
  ClipboardCheck,
  Database,
  History,
  House,
  Unplug,
  Waypoints,
  Wrench,
} from '@lucide/vue';
import type { Component } from 'vue';
import type { Entry } from '../../app/api/items.ts';
import { RUN_SECTIONS } from '../router.ts';
import { useLibrary } from '../stores/library.ts';

export interface Section {
  label: string;
  path: string;
  icon: Component;
  /** Each has its page at `path/id`. */
  entries?(): Entry[];
}

/** A task opens on its form, and lists the runs that it has made. */
const task = (label: string, path: string, icon: Component): Section => ({
  label,
  path,
  icon,
  entries: () => useLibrary().runs.filter(({ kind }) => RUN_SECTIONS[kind] === path),
});

export const SECTIONS = {
  home: { label: 'Home', path: '/', icon: House },
  cases: { label: 'Cases', path: '/cases', icon: Waypoints, entries: () => useLibrary().cases },
  runs: { label: 'Runs', path: '/runs', icon: History },
  check: task('Check a case', '/check', ClipboardCheck),
  schedule: task('Restore a schedule', '/schedule', CalendarRange),
  restore: task('Restore solutions', '/restore', Wrench),
  outages: task('Contingencies', '/outages', Unplug),
  select: task('Hours to study', '/select', CalendarSearch),
  diff: task('With and without', '/diff', GitCompareArrows),
  plan: task('What to build', '/plan', Hammer),
  tune: task('Tune a DC model', '/tune', SlidersHorizontal),
  compare: task('Train and compare', '/compare', ChartScatter),
  datasets: { label: 'Datasets', path: '/datasets', icon: Database, entries: () => useLibrary().datasets },
  models: { label: 'Models', path: '/models', icon: BrainCircuit, entries: () => useLibrary().models },
} satisfies Record<string, Section>;

export const SECTION_GROUPS: { title?: string; sections: Section[] }[] = [
  { sections: [SECTIONS.home, SECTIONS.cases, SECTIONS.runs] },
  {
    title: 'Planning',
    sections: [
      SECTIONS.check,
      SECTIONS.schedule,
      SECTIONS.outages,
      SECTIONS.select,
      SECTIONS.diff,
      SECTIONS.plan,
      SECTIONS.tune,
    ],
  },
  {
    title: 'OPF solutions',
    sections: [SECTIONS.restore, SECTIONS.compare, SECTIONS.datasets, SECTIONS.models],
  },
];
