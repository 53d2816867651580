// Voltage levels, which set the width of a line and, where nothing else does, its colour.
import type { Case } from '../../app/grid/case.ts';
import type { ChartTheme } from '../../app/report/theme.ts';

const MOST_LEVELS = 4;
const THINNEST = 0.3;

/** The highest base voltages that have lines, from the top. None if the case has one voltage throughout. */
export function voltageLevels({ buses, branches }: Case): number[] {
  if (buses.every((bus) => bus.baseKv === buses[0].baseKv)) return [];
  const kvOf = new Map(buses.map((bus) => [bus.id, bus.baseKv]));
  const levels = new Set<number>();
  for (const { from, to } of branches) if (kvOf.get(from) === kvOf.get(to)) levels.add(kvOf.get(from) ?? 0);
  levels.delete(0);
  return [...levels].sort((one, other) => other - one).slice(0, MOST_LEVELS);
}

/** From 0 at the top. `levels.length` for all that is below the lowest. */
export function rankOf(levels: number[], kv: number): number {
  const rank = levels.findIndex((level) => kv >= level);
  return rank < 0 ? levels.length : rank;
}

/** By rank. A weight is a share of the widest line. No colour is near that of a violation. */
export function levelStyles(levels: number[], theme: ChartTheme): { colour: string; weight: number }[] {
  const colours = [theme.sources[3], theme.restored, theme.sources[0], theme.sources[4]];
  const styles = levels.map((_, rank) => ({
    colour: colours[rank],
    weight: THINNEST ** (rank / Math.max(1.5, levels.length - 0.5)),
  }));
  return [...styles, { colour: theme.methods.initial, weight: levels.length > 0 ? THINNEST : 0.6 }];
}
