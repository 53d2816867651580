// The heat map's cells as one SVG path for each colour, since a year has too many for an element each.
import type { Timeline } from '../../../app/api/planning.ts';
import { type DayGrid, dayGrid } from '../../../app/report/hour-map.ts';

interface CellGrid extends DayGrid {
  /** In the timeline, by day and then step; -1 where the schedule has no hour. */
  positions: Int32Array;
}

const grids = new WeakMap<Timeline, CellGrid>();

/** Worked out once for a timeline. */
export function cellGrid(timeline: Timeline): CellGrid {
  let grid = grids.get(timeline);
  if (grid) return grid;
  const layout = dayGrid(timeline.hours, timeline.stepHours);
  const positions = new Int32Array(layout.days * layout.steps).fill(-1);
  layout.day.forEach((day, position) => (positions[day * layout.steps + layout.step[position]] = position));
  grids.set(timeline, (grid = { ...layout, positions }));
  return grid;
}

/** A cell is one unit square, and each run of like cells in a day one rectangle. Only the first `count` hours are drawn. */
export function cellPaths(
  { days, steps, positions }: CellGrid,
  count: number,
  keyOf: (position: number) => string | undefined,
): Map<string, string> {
  const paths = new Map<string, string>();
  for (let day = 0; day < days; day++) {
    let first = 0;
    let key: string | undefined;
    for (let step = 0; step <= steps; step++) {
      const position = step < steps ? positions[day * steps + step] : -1;
      const next = position >= 0 && position < count ? keyOf(position) : undefined;
      if (next === key) continue;
      if (key) paths.set(key, `${paths.get(key) ?? ''}M${day} ${first}h1V${step}h-1z`);
      first = step;
      key = next;
    }
  }
  return paths;
}
