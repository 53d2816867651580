// Rules for the generators that restoration had to start, in terms of load, which a DC tool knows before it runs.
import type { Case } from '../grid/case.ts';
import { unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import type { HeldOutHours, StudiedHour } from './corrections.ts';
import type { MustRunRule } from './results.ts';
import { bestThreshold, evidenceFor, type Observation } from './threshold.ts';

type Condition = Pick<MustRunRule, 'area' | 'when'>;

/** Another area's load, or a light load, must be worth this much more than the heavy load of the generator's own area. */
const BEYOND_CHANCE = 1.05;

/** Most hours caught first. */
export function mustRunRules(structure: Network, { learned, heldOut }: HeldOutHours): MustRunRule[] {
  const { generators, buses, baseMva, case: grid } = structure;
  const areas = [...new Set(Array.from(buses.row, (row) => grid.buses[row].area))];
  const loadsOf = new Map(
    [...learned, ...heldOut].map((hour) => [
      hour,
      areaLoads(
        grid,
        buses.row,
        hour.loads.map((load) => load * baseMva),
      ),
    ]),
  );
  const rules = [...new Set(learned.flatMap(({ started }) => started))].flatMap((unit): MustRunRule[] => {
    const observe = (hours: readonly StudiedHour[], { area, when }: Condition): Observation[] =>
      hours.map((hour) => ({
        value: (when === 'below' ? -1 : 1) * (loadsOf.get(hour)?.get(area) ?? 0),
        wasNeeded:
          hour.started.includes(unit) || (hour.changes?.idleUnits?.includes(unit) ? false : undefined),
      }));
    const row = generators.row[unit];
    const own = areas.length > 1 ? grid.buses[buses.row[generators.bus[unit]]].area : null;
    const [best] = (['above', 'below'] as const)
      .flatMap((when) => [null, ...(areas.length > 1 ? areas : [])].map((area) => ({ area, when })))
      .flatMap((condition) => {
        const found = bestThreshold(observe(learned, condition));
        const isUsual = condition.area === own && condition.when === 'above';
        return found ? [{ ...condition, ...found, worth: found.worth * (isUsual ? BEYOND_CHANCE : 1) }] : [];
      })
      .sort((a, b) => b.worth - a.worth);
    if (!best) return [];
    const condition =
      best.threshold === -Infinity
        ? { area: null, when: 'always' as const, loadMw: null }
        : { area: best.area, when: best.when, loadMw: best.threshold * (best.when === 'below' ? -1 : 1) };
    const name = unitName(grid, row);
    return [
      {
        ...{ unit: row + 1, name, bus: grid.generators[row].bus, minimumMw: generators.pmin[unit] * baseMva },
        ...condition,
        rule: `${name} must run ${conditionText(grid, condition)}`,
        learned: evidenceFor(best.threshold, observe(learned, best)),
        heldOut: evidenceFor(best.threshold, observe(heldOut, best)),
      },
    ];
  });
  return rules.sort((a, b) => b.learned.caught - a.learned.caught || a.unit - b.unit);
}

/** `loadsMw` is by row of the case. */
export function ruleApplies({ area, when, loadMw }: MustRunRule, grid: Case, loadsMw: Float64Array): boolean {
  const load = areaLoads(grid, grid.buses.keys(), loadsMw).get(area) ?? 0;
  return loadMw === null || (when === 'above' ? load >= loadMw : load <= loadMw);
}

/** By area, and under null in all, of the loads at these rows. */
function areaLoads(grid: Case, rows: Iterable<number>, loads: Float64Array): Map<number | null, number> {
  const sums = new Map<number | null, number>();
  [...rows].forEach((row, at) => {
    for (const area of [null, grid.buses[row].area]) sums.set(area, (sums.get(area) ?? 0) + loads[at]);
  });
  return sums;
}

function conditionText(grid: Case, { area, when, loadMw }: Condition & Pick<MustRunRule, 'loadMw'>): string {
  if (loadMw === null) return 'in every hour';
  const whose = area === null ? "the system's load" : `the load of area ${grid.areaNames?.[area] ?? area}`;
  return `when ${whose} is at ${when === 'above' ? 'least' : 'most'} ${loadMw.toLocaleString('en-US')} MW`;
}
