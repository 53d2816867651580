// Spreads the load of an area, a zone or the whole system over the case's buses.
import { InputError } from '../../base/errors.ts';
import { nameBuses, nameSome } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import type { TableContext } from './context.ts';
import { type AlignedTable, type Feed, feedsOf } from './feeds.ts';

/** By bus row, in MW and MVAr. */
export interface BusLoads {
  pd: Float64Array;
  qd: Float64Array;
}

/** A bus's load in the case or, where a RAW file puts some of it in another area or fixes it, a part of that. */
interface Load {
  row: number;
  area: number;
  zone: number;
  pd: number;
  qd: number;
  scalable: boolean;
  isWholeBus: boolean;
}

/** Loads that a table gives as one number, with their sum in the case. */
export interface LoadGroup {
  name: string;
  part: 'bus' | 'area' | 'zone' | 'total';
  loads: Load[];
  pd: number;
  qd: number;
}

/** MW. What rounding leaves of a bus's load once its parts are taken off. */
const NO_LOAD = 1e-9;

const sumOf = (loads: { pd: number; qd: number }[], quantity: 'pd' | 'qd'): number =>
  loads.reduce((total, load) => total + load[quantity], 0);

function loadsOf({ buses }: Case): Load[] {
  return buses.flatMap(({ area, zone, pd, qd, loadParts = [] }, row) => {
    const rest = {
      area,
      zone,
      pd: pd - sumOf(loadParts, 'pd'),
      qd: qd - sumOf(loadParts, 'qd'),
      scalable: true,
    };
    return [rest, ...loadParts].map((load) => ({ ...load, row, isWholeBus: loadParts.length === 0 }));
  });
}

const isOneBus = (loads: Load[]): boolean =>
  loads.length > 0 && loads.every(({ row }) => row === loads[0].row);

/** An isolated bus takes no share of a total. */
function groupOf({ buses }: Case, part: LoadGroup['part'], name: string, members: Load[]): LoadGroup {
  const loads = isOneBus(members) ? members : members.filter(({ row }) => buses[row].type !== 'isolated');
  return { name, part, loads, pd: sumOf(loads, 'pd'), qd: sumOf(loads, 'qd') };
}

export const wholeLoad = (grid: Case): LoadGroup => groupOf(grid, 'total', 'the whole load', loadsOf(grid));

/** By the number of the bus, area or zone. Those that are named in `byBuses` have all the loads at their buses. */
export function loadGroups(
  grid: Case,
  part: 'bus' | 'area' | 'zone',
  byBuses: string[] = [],
): Map<number, LoadGroup> {
  const members = Map.groupBy(loadsOf(grid), (load) => {
    const bus = grid.buses[load.row];
    if (part === 'bus') return bus.id;
    return byBuses.includes(`${part} ${bus[part]}`) ? bus[part] : load[part];
  });
  return new Map(
    [...members].map(([number, loads]) => [number, groupOf(grid, part, `${part} ${number}`, loads)]),
  );
}

export function caseLoads({ buses }: Case): BusLoads {
  const column = (quantity: 'pd' | 'qd'): Float64Array =>
    Float64Array.from(buses, (bus) => (bus.type === 'isolated' ? 0 : bus[quantity]));
  return { pd: column('pd'), qd: column('qd') };
}

/** The loads that follow a group's total. Fixed ones do too if the others cannot make it up. */
function scaledIn({ loads, pd }: LoadGroup, mw: number): Load[] {
  if (loads.every(({ scalable }) => scalable)) return loads;
  const scalable = loads.filter((load) => load.scalable);
  const own = sumOf(scalable, 'pd');
  return own > NO_LOAD && mw >= pd - own ? scalable : loads;
}

/** Sets a group's load, at each load's own power factor unless the MVAr are given. */
export function setLoad(into: BusLoads, group: LoadGroup, mw: number, mvar = NaN): void {
  const loads = scaledIn(group, mw);
  const [ownPd, ownQd] =
    loads === group.loads ? [group.pd, group.qd] : [sumOf(loads, 'pd'), sumOf(loads, 'qd')];
  const [wantedPd, wantedQd] = [mw - (group.pd - ownPd), mvar - (group.qd - ownQd)];
  const factor = ownPd === 0 ? 1 : wantedPd / ownPd;
  loads.forEach(({ row, pd, qd, isWholeBus }, at) => {
    const takesAll = at === 0 && (loads.length === 1 || ownPd === 0);
    const share = loads.length > 1 && ownQd !== 0 ? qd / ownQd : takesAll ? 1 : pd / ownPd || 0;
    const active = takesAll ? wantedPd - (ownPd - pd) : pd * factor;
    const reactive = Number.isNaN(mvar) ? qd * factor : wantedQd * share;
    into.pd[row] = isWholeBus ? active : into.pd[row] + active - pd;
    into.qd[row] = isWholeBus ? reactive : into.qd[row] + reactive - qd;
  });
}

/** A table that gives MW to an area with loaded buses, but no load record of its own, can only mean those buses. */
function groupsFor(
  { grid, warn }: TableContext,
  part: 'bus' | 'area' | 'zone',
  feeds: Feed<LoadGroup>[],
  hours: HourLabel[],
): Map<number, LoadGroup> {
  const empty = feeds.filter(
    ({ target, value }) =>
      part !== 'bus' &&
      target.loads.every(({ pd }) => Math.abs(pd) < NO_LOAD) &&
      target.loads.some(({ row }) => grid.buses[row].pd !== 0) &&
      hours.some((_, hour) => value(hour) !== 0),
  );
  const names = [...new Set(empty.map(({ target }) => target.name))];
  if (names.length > 0)
    warn(
      `no load record of the case is in ${names.join(', ')}, so the loads at its buses are taken as its own`,
    );
  return loadGroups(grid, part, names);
}

/** Checks every hour now, and makes its loads when they are asked for. */
export function spreadLoads(
  tables: AlignedTable<LoadGroup>[],
  hours: HourLabel[],
): (hour: number) => BusLoads {
  const [{ context }] = tables;
  const { grid } = context;
  const odd = tables.find((table) => table.context.report.elements !== context.report.elements);
  if (odd)
    throw new InputError(
      `it gives the load of ${odd.context.report.elements}, and ${context.report.file} of ${context.report.elements}; keep to one`,
      odd.context.place(),
    );
  const feeds = feedsOf(tables, hours);
  const { part } = feeds[0].target;
  const every = part === 'total' ? [] : [...groupsFor(context, part, feeds, hours)];
  const byName = new Map(every.map(([, group]) => [group.name, group]));
  const groups = [...Map.groupBy(feeds, ({ target }) => target.name)].map(([name, own]) => ({
    group: byName.get(name) ?? own[0].target,
    active: own.filter(({ quantity }) => quantity === 'value'),
    reactive: own.filter(({ quantity }) => quantity === 'reactive'),
  }));
  const sum = (feeds: Feed<LoadGroup>[], hour: number, none: number): number =>
    feeds.length === 0 ? none : feeds.reduce((total, { value }) => total + value(hour), 0);
  const [isolated, unfixed] = [new Set<number>(), new Set<string>()];
  for (const { group, active } of groups) {
    const bus = grid.buses[group.loads[0]?.row];
    const hasFixed = group.part !== 'bus' && group.loads.some(({ scalable }) => !scalable);
    hours.forEach(({ id }, hour) => {
      const mw = sum(active, hour, 0);
      if (mw !== 0 && bus?.type === 'isolated') isolated.add(bus.id);
      if (Number.isNaN(mw)) throw new InputError(`${group.name} has no load for hour ${id}`, context.place());
      if (mw !== 0 && group.pd === 0 && !isOneBus(group.loads))
        throw new InputError(
          `${group.name} has no load in the case, so its ${mw} MW in hour ${id} cannot be shared out; give loads by bus`,
          context.place(),
        );
      if (hasFixed && mw !== group.pd && scaledIn(group, mw) === group.loads) unfixed.add(group.name);
    });
  }
  const given = new Set(groups.map(({ group }) => group.name));
  const absent = every.filter(([, { name, pd }]) => pd !== 0 && !given.has(name));
  if (absent.length > 0)
    context.warn(
      `it has nothing for ${nameSome(
        part,
        context.report.elements ?? part,
        absent.map(([number]) => number),
      )}, where the case's load stays`,
    );
  if (isolated.size > 0)
    context.warn(`the load at ${nameBuses([...isolated])} cannot be served, as the case has it isolated`);
  if (unfixed.size > 0)
    context.warn(
      `loads marked as not scalable are scaled where the others cannot make up the total: ${[...unfixed].join(', ')}`,
    );
  const base = caseLoads(grid);
  return (hour) => {
    const loads = { pd: base.pd.slice(), qd: base.qd.slice() };
    for (const { group, active, reactive } of groups)
      setLoad(loads, group, sum(active, hour, group.pd), sum(reactive, hour, NaN));
    return loads;
  };
}
