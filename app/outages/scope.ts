// The part of a case that a study is about: whose contingencies are run, and whose limits are monitored.
import { InputError } from '../base/errors.ts';
import { countOf, nameSome } from '../base/wording.ts';
import type { Case } from '../grid/case.ts';

/** p.u. by which a voltage may drop and rise from that of the intact grid. Without `rise`, it may rise freely. */
export interface VoltageDeviation {
  drop: number;
  rise?: number;
}

/** What a `.mon` file watches, by row of the case. A kind of element that it does not mention is watched as without it. */
export interface Monitor {
  branches?: number[];
  /** In place of the case's voltage limits. Where ranges overlap, the tighter limit holds. */
  ranges?: { buses: number[]; vmin: number; vmax: number }[];
  deviations?: (VoltageDeviation & { buses: number[] })[];
}

/** Plain JSON. `areas`, `minKv` and `subsystem` each narrow the buses that are studied. */
export interface Scope {
  areas?: number[];
  minKv?: number;
  /** Rows of buses. */
  subsystem?: number[];
  monitor?: Monitor;
  /** At every monitored bus. */
  voltageDeviation?: VoltageDeviation;
}

/** 1 for each row that is in. */
export type StudiedRows = Record<'buses' | 'branches' | 'generators', Uint8Array>;

/**
 * A branch is studied if either end is, so ties are. A generator goes by the high side of its step-up transformer.
 * Undefined if the whole case is studied.
 */
export function studiedRows(grid: Case, { areas, minKv, subsystem }: Scope): StudiedRows | undefined {
  if (!areas && !minKv && !subsystem) return undefined;
  const listed = subsystem && new Set(subsystem);
  const rowOf = new Map(grid.buses.map(({ id }, row) => [id, row]));
  const isInRegion = (row: number): boolean =>
    (areas?.includes(grid.buses[row].area) ?? true) && (listed?.has(row) ?? true);
  // A bus whose kV the case does not give may be of any level.
  const isHighEnough = (kv: number): boolean => kv === 0 || kv >= (minKv ?? 0);
  const buses = Uint8Array.from(grid.buses, ({ baseKv }, row) =>
    Number(isInRegion(row) && isHighEnough(baseKv)),
  );
  const gridKv = connectionLevels(grid);
  const at = (id: number): number => rowOf.get(id) ?? -1;
  return {
    buses,
    branches: Uint8Array.from(grid.branches, ({ from, to }) => buses[at(from)] | buses[at(to)]),
    generators: Uint8Array.from(grid.generators, ({ bus }) =>
      Number(isInRegion(at(bus)) && isHighEnough(gridKv.get(bus) ?? 0)),
    ),
  };
}

/** By bus number: the highest kV of the bus and of those that one branch or transformer joins it to. */
function connectionLevels({ buses, branches }: Case): Map<number, number> {
  const own = new Map(buses.map(({ id, baseKv }) => [id, baseKv]));
  const highest = new Map(own);
  for (const { from, to, windingBuses } of branches) {
    const ends = windingBuses ?? [from, to];
    const kv = Math.max(...ends.map((id) => own.get(id) ?? 0));
    for (const id of ends) if (own.get(id)) highest.set(id, Math.max(highest.get(id) ?? 0, kv));
  }
  return highest;
}

/** Refuses a scope that does not fit the case, and says in a sentence what one that does leaves in. */
export function describeScope(grid: Case, scope: Scope): string[] {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file: grid.name });
  };
  const known = new Set(grid.buses.map(({ area }) => area));
  const missing = scope.areas?.filter((area) => !known.has(area)) ?? [];
  if (missing.length > 0)
    refuse(
      `the case has no ${nameSome('area', 'areas', missing)}; it has ${nameSome(
        'area',
        'areas',
        [...known].sort((a, b) => a - b),
      )}`,
    );
  const unknownKv = scope.minKv ? grid.buses.filter(({ baseKv }) => baseKv === 0).length : 0;
  if (unknownKv === grid.buses.length)
    refuse('the case gives no kV for its buses, so a least kV cannot be applied');
  const studied = studiedRows(grid, scope);
  if (!studied) return [];
  const count = (table: keyof StudiedRows): number => studied[table].reduce((sum, isIn) => sum + isIn, 0);
  if (count('buses') === 0) refuse('no bus of the case lies within the scope of the study');
  const unknown =
    unknownKv > 0
      ? ` It includes ${countOf(unknownKv, 'bus', 'buses')} whose kV the case does not give.`
      : '';
  return [
    `The study covers ${countOf(count('buses'), 'bus', 'buses')} of ${grid.buses.length.toLocaleString('en')}, with ` +
      `${countOf(count('branches'), 'branch', 'branches')} (ties included) and ${countOf(count('generators'), 'generator')}. ` +
      `Limits elsewhere are not monitored.${unknown}`,
  ];
}
