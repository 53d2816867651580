// The status of every hour, before and after, as two maps in the same colours.
import type { Pair } from '../../planning/results.ts';
import { dayGrid, timelineOf } from '../hour-map.ts';
import { STATUS_LABELS } from '../planning-columns.ts';
import { REPORT_THEME, type Section, sideBySide } from './model.ts';

const COLOURS: Record<string, string> = {
  secure: REPORT_THEME.restored,
  feasible: REPORT_THEME.restoredFill,
  'not-feasible': REPORT_THEME.limit,
  failed: REPORT_THEME.failure,
};

/** No section where every hour has the same status in both. */
export function beforeAndAfter(
  hours: readonly ({ scenario: string } & Pair<string>)[],
  stepHours: number,
): Section[] {
  if (hours.length < 2 || new Set(hours.flatMap(({ before, after }) => [before, after])).size === 1)
    return [];
  const grid = dayGrid(timelineOf(hours.map(({ scenario }) => scenario)).hours, stepHours);
  const map = (title: string, side: keyof Pair<string>): Section => {
    const legend = Object.entries(COLOURS)
      .filter(([status]) => hours.some((hour) => hour[side] === status))
      .map(([status, colour]) => ({
        label: STATUS_LABELS[status],
        colour,
        isAlarm: !['secure', 'feasible'].includes(status),
      }));
    const colourAt = (position: number): string => COLOURS[hours[position]?.[side]] ?? REPORT_THEME.surface;
    return { title, blocks: [{ kind: 'map', map: { title, grid, colours: { colourAt, legend } } }] };
  };
  return [{ title: 'Hour by hour', blocks: [sideBySide(map('Before', 'before'), map('After', 'after'))] }];
}
