import {
  ADMITTANCE_TERMS,
  type Admittance,
  branchAdmittance,
  type PiSection,
  RADIANS_PER_DEGREE,
} from './branch-model.ts';
import type { Branch, Case, Cost, Generator } from './case.ts';
import { checkCase } from './validate-case.ts';
import { columnOf } from '../base/vectors.ts';
import { supplyOf } from './supply.ts';

type Columns<Name extends string> = Record<Name, Float64Array>;

interface Elements {
  count: number;
  /** Each element's position in the case's table, from 0. Users count rows from 1. */
  row: Int32Array;
}

export interface Buses extends Elements, Columns<'pd' | 'qd' | 'gs' | 'bs' | 'vmin' | 'vmax'> {
  id: Float64Array;
  /** The limits after a contingency, which are the normal ones where the case gives none. */
  emergencyVmin: Float64Array;
  emergencyVmax: Float64Array;
  /** The bus whose voltage the plant at each bus holds: mostly its own. */
  regulated: Int32Array;
  island: Int32Array;
  /** The generators in service at each bus. */
  units: number[][];
  /** 1 where the conditions cut a bus off from every running unit. Its voltage then means nothing. */
  dead: Uint8Array;
}

export interface Generators extends Elements, Columns<'pmin' | 'pmax' | 'qmin' | 'qmax' | 'vg'> {
  bus: Int32Array;
  /** 0 where the conditions keep a unit idle. Its ranges are then zero, and its bus does not list it. */
  running: Uint8Array;
  /** Q / P where that is fixed, and otherwise NaN. */
  reactiveRatio: Float64Array;
  /** In $/h of MW. */
  costs: (Cost | undefined)[];
}

export interface Branches extends Elements, Columns<keyof Admittance | 'rating' | 'angleMin' | 'angleMax'> {
  from: Int32Array;
  to: Int32Array;
  /** 0 where the conditions open a branch. It then carries nothing, and has no limits. */
  closed: Uint8Array;
  /** 1 where `rating` is a current: an end may carry that times its voltage. */
  limitsCurrent: Uint8Array;
  /** What the admittances were made from, with the shift in degrees. */
  sections: PiSection[];
  /** Each set of ratings. Where a branch lacks one, it has that of the set before. */
  ratings: Record<RatingSet, Float64Array>;
}

export const RATING_SETS = ['a', 'b', 'c'] as const;
export type RatingSet = (typeof RATING_SETS)[number];

/** Demand that no running unit can reach, in p.u. */
export interface CutOffLoad {
  /** The bus number. */
  id: number;
  pd: number;
  qd: number;
}

/** The energised part of a case, in per unit and radians, with its elements numbered from 0. */
export interface Network {
  /** For names and control settings. It knows nothing of a scenario's conditions. */
  case: Case;
  baseMva: number;
  buses: Buses;
  generators: Generators;
  branches: Branches;
  busIndex: Map<number, number>;
  /** For each island, the bus whose angle is 0 and which is the benchmark's slack. */
  references: Int32Array;
  /** At buses that are left out for want of a path to a generator. Those marked isolated do not count. */
  cutOff: CutOffLoad[];
  /** The reader's warnings, then those about the topology. */
  warnings: string[];
}

/** p.u. A branch above this admittance is a bus tie: its ends have all but the same voltage. */
export const TIE_ADMITTANCE = 1e5;

/** |Yft| of each branch. */
export function mutualAdmittances({ branches }: Network): Float64Array {
  return branches.gft.map((conductance, branch) => Math.hypot(conductance, branches.bft[branch]));
}

export function buildNetwork(grid: Case): Network {
  checkCase(grid);
  const supply = supplyOf(grid);
  const islands = supply.islands.filter(({ reference }) => reference);
  const islandOf = new Map<number, number>();
  islands.forEach(({ buses }, island) => buses.forEach((bus) => islandOf.set(bus.id, island)));
  const buses = select(grid.buses, (bus) => islandOf.has(bus.id));
  const busIndex = new Map<number, number>();
  buses.items.forEach((bus, index) => busIndex.set(bus.id, index));
  const generators = select(grid.generators, (unit) => unit.inService && busIndex.has(unit.bus));
  const branches = select(
    grid.branches,
    (line) => line.inService && busIndex.has(line.from) && busIndex.has(line.to),
  );

  const indexOf = (id: number): number => busIndex.get(id) ?? -1;
  const units = buses.items.map((): number[] => []);
  generators.items.forEach((unit, index) => units[indexOf(unit.bus)].push(index));
  const perUnit = 1 / grid.baseMva;
  const admittances = branches.items.map(branchAdmittance);
  const ratingsBy = (rating: (line: Branch) => number): Float64Array =>
    columnOf(branches.items, (line) => rating(line) * perUnit);
  const ratings = {
    a: ratingsBy((line) => line.rating),
    b: ratingsBy((line) => line.ratingB ?? line.rating),
    c: ratingsBy((line) => line.ratingC ?? line.ratingB ?? line.rating),
  };

  return {
    case: grid,
    baseMva: grid.baseMva,
    buses: {
      ...buses.elements,
      ...columns(buses.items, ['id', 'vmin', 'vmax']),
      ...columns(buses.items, ['pd', 'qd', 'gs', 'bs'], perUnit),
      emergencyVmin: columnOf(buses.items, (bus) => bus.emergencyVmin ?? bus.vmin),
      emergencyVmax: columnOf(buses.items, (bus) => bus.emergencyVmax ?? bus.vmax),
      regulated: regulatedBuses(units, busIndex, (unit) => generators.items[unit]),
      island: new Int32Array(columnOf(buses.items, (bus) => islandOf.get(bus.id) ?? -1)),
      units,
      dead: new Uint8Array(buses.items.length),
    },
    generators: {
      ...generators.elements,
      ...columns(generators.items, ['pmin', 'pmax', 'qmin', 'qmax'], perUnit),
      bus: new Int32Array(columnOf(generators.items, (unit) => indexOf(unit.bus))),
      vg: columnOf(generators.items, (unit) => (unit.vg > 0 ? unit.vg : 1)),
      running: new Uint8Array(generators.items.length).fill(1),
      reactiveRatio: columnOf(generators.items, (unit) => unit.reactiveRatio ?? NaN),
      costs: generators.items.map((unit) => unit.cost),
    },
    branches: {
      ...branches.elements,
      ...columns(admittances, ADMITTANCE_TERMS),
      rating: ratings.a,
      ratings,
      ...columns(branches.items, ['angleMin', 'angleMax'], RADIANS_PER_DEGREE),
      from: new Int32Array(columnOf(branches.items, (line) => indexOf(line.from))),
      to: new Int32Array(columnOf(branches.items, (line) => indexOf(line.to))),
      closed: new Uint8Array(branches.items.length).fill(1),
      limitsCurrent: new Uint8Array(columnOf(branches.items, (line) => Number(line.limitsCurrent ?? false))),
      sections: branches.items,
    },
    busIndex,
    references: Int32Array.from(islands, ({ reference }) => indexOf(reference?.id ?? NaN)),
    cutOff: grid.buses
      .filter(({ id, type, pd, qd }) => type !== 'isolated' && !busIndex.has(id) && (pd !== 0 || qd !== 0))
      .map(({ id, pd, qd }) => ({ id, pd: pd * perUnit, qd: qd * perUnit })),
    warnings: [...grid.warnings, ...supply.warnings],
  };
}

/** The generator whose regulated bus and voltage schedule count for its whole plant. */
export function leadingUnit(plant: Generator[]): Generator | undefined {
  return plant.find((unit) => unit.inService && !unit.dcLine) ?? plant[0];
}

/** For each bus, the one that its plant holds. */
export function regulatedBuses(
  units: number[][],
  busIndex: Map<number, number>,
  recordOf: (unit: number) => Generator,
): Int32Array {
  return new Int32Array(units.length).map((_, bus) => {
    const remote = units[bus].length > 0 ? leadingUnit(units[bus].map(recordOf))?.regulates : undefined;
    return (remote && busIndex.get(remote.bus)) ?? bus;
  });
}

function select<T>(table: T[], keep: (item: T) => boolean): { items: T[]; elements: Elements } {
  const rows: number[] = [];
  for (let row = 0; row < table.length; row++) if (keep(table[row])) rows.push(row);
  return {
    items: rows.map((row) => table[row]),
    elements: { count: rows.length, row: Int32Array.from(rows) },
  };
}

function columns<Name extends string>(
  items: Record<Name, number>[],
  names: readonly Name[],
  scale = 1,
): Columns<Name> {
  const entries = names.map((name) => [name, columnOf(items, (item) => item[name] * scale)]);
  return Object.fromEntries(entries) as Columns<Name>;
}

export function voltageSetpoint({ buses, generators }: Network, bus: number): number {
  const units = buses.units[bus];
  return units.length > 0 ? generators.vg[units[0]] : 1;
}
