// A point gives one load for each bus. A RAW file may split that among areas or zones, and fix some of it.
import type { Bus, LoadPart } from './case.ts';

type Power = 'pd' | 'qd';
type Grouping = 'area' | 'zone';

const POWERS = ['pd', 'qd'] as const;
/** MW or MVAr, after a table has rounded them. */
const ROUNDING = 1e-4;

const sumOf = (parts: LoadPart[], power: Power): number => parts.reduce((sum, part) => sum + part[power], 0);

/**
 * By bus row, the parts of each bus that has any, once the buses draw `loads`. Where the other buses of an area or
 * a zone all changed by one factor, so does its part of a bus that it shares with another.
 */
export function loadPartsAt(buses: Bus[], loads: Record<Power, Float64Array>): (LoadPart[] | undefined)[] {
  const solved = buses.map(({ loadParts }) => loadParts?.map((part) => ({ ...part })));
  if (!solved.some(Boolean)) return solved;
  for (const power of POWERS) {
    const groupings = (['area', 'zone'] as const).map((grouping) => ({
      grouping,
      factors: commonFactors(buses, loads[power], power, grouping),
    }));
    solved.forEach((parts, row) => {
      const change = loads[power][row] - buses[row][power];
      if (!parts || change === 0) return;
      const takers = scalableOf(parts);
      const changes =
        groupings
          .map(({ grouping, factors }) => factors && changesByGroup(takers, power, change, grouping, factors))
          .find(Boolean) ?? inProportion(takers, power, change);
      takers.forEach((part, at) => (part[power] += changes[at]));
    });
  }
  return solved;
}

/** The loads that take a change: all of them where none is scalable. */
function scalableOf(parts: LoadPart[]): LoadPart[] {
  return parts.some(({ scalable }) => scalable) ? parts.filter(({ scalable }) => scalable) : parts;
}

function inProportion(parts: LoadPart[], power: Power, change: number): number[] {
  const total = sumOf(parts, power);
  return parts.map((part) => change * (total === 0 ? 1 / parts.length : part[power] / total));
}

/** What the buses that lie in one group show of it. Undefined if they disagree, as when loads were given by bus. */
function commonFactors(
  buses: Bus[],
  loads: Float64Array,
  power: Power,
  grouping: Grouping,
): Map<number, number> | undefined {
  const witnesses = buses.flatMap((bus, row) => {
    const parts = bus.loadParts?.filter(({ scalable }) => scalable) ?? [{ ...bus, scalable: true }];
    const own = sumOf(parts, power);
    if (own === 0 || bus.type === 'isolated' || parts.some((part) => part[grouping] !== parts[0][grouping]))
      return [];
    return { group: parts[0][grouping], own, change: loads[row] - bus[power] };
  });
  const factors = new Map<number, number>();
  for (const [group, members] of Map.groupBy(witnesses, ({ group }) => group)) {
    const largest = members.reduce((most, one) => (Math.abs(one.own) > Math.abs(most.own) ? one : most));
    const growth = largest.change / largest.own;
    if (members.some(({ own, change }) => Math.abs(growth * own - change) > ROUNDING)) return undefined;
    factors.set(group, 1 + growth);
  }
  return factors;
}

/** The parts of groups without a factor take the rest. Undefined where that does not give the bus's load. */
function changesByGroup(
  parts: LoadPart[],
  power: Power,
  change: number,
  grouping: Grouping,
  factors: Map<number, number>,
): number[] | undefined {
  if (parts.every((part) => part[grouping] === parts[0][grouping])) return undefined;
  const changes = parts.map((part) => ((factors.get(part[grouping]) ?? 1) - 1) * part[power]);
  const rest = changes.reduce((left, own) => left - own, change);
  const open = parts.filter((part) => !factors.has(part[grouping]));
  if (open.length === 0 && Math.abs(rest) > 10 * ROUNDING) return undefined;
  const takers = open.length > 0 ? open : parts;
  inProportion(takers, power, rest).forEach((own, at) => (changes[parts.indexOf(takers[at])] += own));
  const keepsSigns = parts.every((part, at) => part[power] * (part[power] + changes[at]) >= -ROUNDING);
  return keepsSigns ? changes : undefined;
}
