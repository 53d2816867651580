// The status of every hour, before and after, as two maps in the same colours.
import type { Pair } from '../../planning/results.ts';
import { dayGrid, timelineOf } from '../hour-map.ts';
import { STATUS_LABELS } from '../planning-columns.ts';
import { REPORT_THEME, type Section, sideBySide } from './model.ts';

/** No section where every hour has the same status in both. */
export function beforeAndAfter(
  hours: readonly ({ scenario: string } & Pair<string>)[],
  stepHours: number,
  theme = REPORT_THEME,
): Section[] {
  if (hours.length < 2 || new Set(hours.flatMap(({ before, after }) => [before, after])).size === 1)
    return [];
  const colours: Record<string, string> = {
    secure: theme.restored,
    feasible: theme.restoredFill,
    'not-feasible': theme.limit,
    failed: theme.failure,
  };
  const grid = dayGrid(timelineOf(hours.map(({ scenario }) => scenario)).hours, stepHours);
  const map = (title: string, side: keyof Pair<string>): Section => {
    const legend = Object.entries(colours)
      .filter(([status]) => hours.some((hour) => hour[side] === status))
      .map(([status, colour]) => ({
        label: STATUS_LABELS[status],
        colour,
        isAlarm: !['secure', 'feasible'].includes(status),
      }));
    const colourAt = (position: number): string => colours[hours[position]?.[side]] ?? theme.surface;
    return { title, blocks: [{ kind: 'map', map: { title, grid, colours: { colourAt, legend } } }] };
  };
  return [{ title: 'Hour by hour', blocks: [sideBySide(map('Before', 'before'), map('After', 'after'))] }];
}
