// A schedule's hours as the window holds them: a timeline, and columns of figures that may still be growing.
import { type ShallowRef, shallowRef, watch } from 'vue';
import type { Job, JobCall } from '../../../app/api/jobs.ts';
import type { HourFigures, Timeline } from '../../../app/api/planning.ts';
import type { Column } from '../../../app/report/columns.ts';
import { HOUR_COLUMNS, type HourRow } from '../../../app/report/schedule-tables.ts';
import type { HourLabel } from '../../../app/schedule/schedule.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import { call } from '../../bridge/index.ts';
import { router } from '../../router.ts';
import { SMALLEST_MW } from './hour-views.ts';

const SCHEDULE_CALLS: JobCall[] = [
  'schedules.restore',
  'schedules.restoreAgain',
  'runs.example',
  'studies.run',
];

interface Hours {
  timeline: Timeline;
  figures: HourFigures;
}

export type HourSource = { runId: number } | { jobId: number };

export const HOURS_HINT = 'Such as 2030-07-05, or 1..168 for the first week.';

export const idsOf = (hours: HourLabel[]): string[] => hours.map(({ id }) => id);

/** The ids that a typed choice of a run's hours stands for; undefined for all. */
export async function chosenHours(runId: number, choice: string): Promise<string[] | undefined> {
  if (choice.trim() === '') return undefined;
  const ids = idsOf((await call('schedules.timeline', { runId }))?.hours ?? []);
  return selectHours(choice, ids).map((position) => ids[position]);
}

function joinFigures(earlier: HourFigures, later: HourFigures): HourFigures {
  const joined = Object.entries(later).map(([key, column]) => {
    const before = earlier[key as keyof HourFigures];
    if (typeof column === 'number' || typeof before === 'number') return [key, before];
    if (Array.isArray(column)) return [key, [...before, ...column]];
    const values = new Float64Array(before.length + column.length);
    values.set(before as Float64Array);
    values.set(column, before.length);
    return [key, values];
  });
  return Object.fromEntries(joined);
}

/** Follows a job's hours as they are restored. Undefined for a job that restores no schedule. */
export function useJobHours(job: () => Job | undefined): ShallowRef<Hours | undefined> {
  const hours = shallowRef<Hours>();
  let isAsking = false;
  let hasNews = false;
  async function catchUp(jobId: number): Promise<void> {
    const earlier = hours.value;
    const timeline = earlier?.timeline ?? (await call('schedules.timeline', { jobId }));
    if (!timeline) return;
    const later = await call('schedules.figures', { jobId, offset: earlier?.figures.status.length });
    if (earlier && later.status.length === 0) return;
    hours.value = { timeline, figures: earlier ? joinFigures(earlier.figures, later) : later };
  }
  watch(
    job,
    async (current) => {
      if (!current || current.status === 'done' || !SCHEDULE_CALLS.includes(current.call)) return;
      hasNews = true;
      if (isAsking) return;
      isAsking = true;
      try {
        while (hasNews) {
          hasNews = false;
          await catchUp(current.id);
        }
      } finally {
        isAsking = false;
      }
    },
    { immediate: true },
  );
  return hours;
}

/** Without those that would be zero all the way down. */
export function hourColumns(figures: HourFigures): Column<HourRow>[] {
  const idle = (['unitsStarted', 'curtailedMw', 'unservedMw'] as const).filter((key) =>
    figures[key].every((value) => !(value >= SMALLEST_MW)),
  );
  return HOUR_COLUMNS.filter(({ key }) => !idle.some((other) => other === key));
}

export function hourRows({ hours }: Timeline, figures: HourFigures): HourRow[] {
  return figures.status.map((status, at) => ({
    scenario: hours[at].id,
    status,
    loadMw: figures.loadMw[at],
    movedMw: figures.movedMw[at],
    lossesMw: figures.lossesMw[at],
    curtailedMw: figures.curtailedMw[at],
    unservedMw: figures.unservedMw[at],
    maxLoadingPct: figures.maxLoadingPct[at],
    minVm: figures.minVm[at],
    maxVm: figures.maxVm[at],
    beforeCount: figures.beforeCount[at],
    unitsStarted: figures.unitsStarted[at],
    setpointsMoved: figures.setpointsMoved[at],
    addedCost: figures.addedCost[at],
    secure: figures.secure[at],
    causes: figures.causes[at],
  }));
}

export async function openHour(hour: string): Promise<void> {
  const { tab, ...rest } = router.currentRoute.value.query;
  await router.push({ query: { ...rest, from: tab, hour } });
}
