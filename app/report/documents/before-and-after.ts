// The status of every hour, before and after, as two maps in the same colours.
import type { Pair } from '../../planning/results.ts';
import { dayGrid, timelineOf } from '../hour-map.ts';
import { STATUS_LABELS } from '../planning-columns.ts';
import { type Block, REPORT_THEME, type Section } from './model.ts';

const COLOURS: Record<string, string> = {
  secure: REPORT_THEME.restored,
  feasible: REPORT_THEME.restoredFill,
  'not-feasible': REPORT_THEME.limit,
  failed: REPORT_THEME.failure,
};

/** No section for a single hour. */
export function beforeAndAfter(
  hours: readonly ({ scenario: string } & Pair<string>)[],
  stepHours: number,
): Section[] {
  if (hours.length < 2) return [];
  const grid = dayGrid(timelineOf(hours.map(({ scenario }) => scenario)).hours, stepHours);
  const map = (title: string, side: keyof Pair<string>): Block => {
    const legend = Object.entries(COLOURS)
      .filter(([status]) => hours.some((hour) => hour[side] === status))
      .map(([status, colour]) => ({
        label: STATUS_LABELS[status],
        colour,
        isAlarm: !['secure', 'feasible'].includes(status),
      }));
    const colourAt = (position: number): string => COLOURS[hours[position]?.[side]] ?? REPORT_THEME.surface;
    return { kind: 'map', map: { title, grid, colours: { colourAt, legend } } };
  };
  return [{ title: 'Hour by hour', blocks: [map('Before', 'before'), map('After', 'after')] }];
}
