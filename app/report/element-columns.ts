// Which element a row is about: its number, name, voltage and area, the same in every table.
import type { Bus, Case } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { ElementKind } from '../grid/solution.ts';
import { type Column, NUMBER_STYLES, numberColumn, type NumberStyle, textColumn } from './columns.ts';
import { ABSENT, isKnown } from './format.ts';

/** A bus number, or a generator or branch row from 1. */
export interface ElementRef {
  element: ElementKind;
  id: number;
}

const KV = { key: 'kv', title: 'kV' };
const AREA = { key: 'area', title: 'Area' };
const KV_STYLE: NumberStyle = { format: (kv) => (isKnown(kv) ? String(Math.round(100 * kv) / 100) : ABSENT) };

const busRows = new WeakMap<Bus[], Map<number, number>>();

/** -1 if the case has no bus of that number. */
export function busRow({ buses }: Case, id: number): number {
  let rows = busRows.get(buses);
  if (!rows) busRows.set(buses, (rows = new Map(buses.map((bus, row) => [bus.id, row]))));
  return rows.get(id) ?? -1;
}

/** The bus itself, a generator's bus, or a branch's two. */
export function busesOf(grid: Case, { element, id }: ElementRef): Bus[] {
  const line = element === 'branch' ? grid.branches[id - 1] : undefined;
  const ids = line ? [line.from, line.to] : [element === 'bus' ? id : grid.generators[id - 1]?.bus];
  return ids.map((bus) => grid.buses[busRow(grid, bus)]).filter((bus) => bus !== undefined);
}

/** `101 Abel`. */
export const busName = ({ id, name }: Pick<Bus, 'id' | 'name'>): string => (name ? `${id} ${name}` : `${id}`);

/** `bus 101 Abel`, `unit 1 at bus 207` or `A11 (107-108)`. */
export function elementName(grid: Case, { element, id }: ElementRef): string {
  if (element === 'bus') return `bus ${busName(grid.buses[busRow(grid, id)] ?? { id })}`;
  return element === 'branch' ? branchName(grid, id - 1) : unitName(grid, id - 1);
}

/** `2 North`, or the number alone. */
export function regionName(grid: Case, kind: 'area' | 'zone', id: number): string {
  const name = grid[`${kind}Names`]?.[id];
  return name && name !== String(id) ? `${id} ${name}` : String(id);
}

/** `230`, or `230/138` for a transformer. */
export function kvText(buses: Bus[]): string {
  const [first = 0, second = first] = buses.map((bus) => bus.baseKv);
  const [high, low] = [Math.max(first, second), Math.min(first, second)];
  return low > 0 && low < high
    ? `${KV_STYLE.format(high)}/${KV_STYLE.format(low)}`
    : KV_STYLE.format(high || null);
}

/** `1 West`, or `1 West / 2 East` for a tie line. */
export function areaText(grid: Case, buses: Bus[]): string | undefined {
  const [first, second = first] = buses.map((bus) => regionName(grid, 'area', bus.area));
  return first === second ? first : `${first} / ${second}`;
}

interface Place {
  highestKv: number | null;
  kv: string;
  area: string | undefined;
}

/** kV and area, for rows about elements of any kind. A transformer is sorted and saved by its higher voltage. */
export function placeColumns<Row>(
  grid: Case,
  elementOf: (row: Row) => ElementRef | null | undefined,
): Column<Row>[] {
  // A filter reads every row at each key that is typed, so each element's place is worked out once.
  const places: Record<ElementKind, Map<number, Place>> = {
    bus: new Map(),
    generator: new Map(),
    branch: new Map(),
  };
  function placeOf(row: Row): Place | undefined {
    const ref = elementOf(row);
    if (!ref) return undefined;
    let place = places[ref.element].get(ref.id);
    if (place) return place;
    const buses = busesOf(grid, ref);
    const highestKv = buses.reduce((most, bus) => Math.max(most, bus.baseKv), 0) || null;
    places[ref.element].set(ref.id, (place = { highestKv, kv: kvText(buses), area: areaText(grid, buses) }));
    return place;
  }
  return [
    {
      ...numberColumn<Row>(KV, KV_STYLE, (row) => placeOf(row)?.highestKv),
      text: (row) => placeOf(row)?.kv ?? ABSENT,
    },
    textColumn(AREA, (row) => placeOf(row)?.area),
  ];
}

const DETAIL_KEYS = ['busName', 'machineId', 'fromName', 'toName', 'circuit', KV.key, AREA.key];

/** For files whose readers may count on the places of the other columns. */
export function withDetailsLast<Row>(columns: Column<Row>[]): Column<Row>[] {
  const isDetail = ({ key }: Column<Row>): number => Number(DETAIL_KEYS.includes(key));
  return columns.toSorted((one, other) => isDetail(one) - isDetail(other));
}

/** The first columns of a table of one kind of element. Pass them through `withoutEmptyColumns`. */
export function identityColumns<Row>(
  grid: Case,
  element: ElementKind,
  idOf: (row: Row) => number,
): Column<Row>[] {
  const number = (key: string, title: string, read: (id: number) => number) =>
    numberColumn<Row>({ key, title }, NUMBER_STYLES.id, (row) => read(idOf(row)));
  const text = (key: string, title: string, read: (id: number) => string | undefined) =>
    textColumn<Row>({ key, title }, (row) => read(idOf(row)));
  const nameOfBus = (id: number) => grid.buses[busRow(grid, id)]?.name;
  const unit = (id: number) => grid.generators[id - 1];
  const line = (id: number) => grid.branches[id - 1];
  const own: Record<ElementKind, Column<Row>[]> = {
    bus: [number('id', 'Bus', (id) => id), text('name', 'Name', nameOfBus)],
    generator: [
      number('id', 'Generator', (id) => id),
      text('name', 'Name', (id) => unit(id).name),
      number('bus', 'Bus', (id) => unit(id).bus),
      text('busName', 'Bus name', (id) => nameOfBus(unit(id).bus)),
      text('machineId', 'Id', (id) => unit(id).machineId),
    ],
    branch: [
      number('id', 'Branch', (id) => id),
      text('name', 'Name', (id) => line(id).name),
      number('from', 'From bus', (id) => line(id).from),
      text('fromName', 'From name', (id) => nameOfBus(line(id).from)),
      number('to', 'To bus', (id) => line(id).to),
      text('toName', 'To name', (id) => nameOfBus(line(id).to)),
      text('circuit', 'Circuit', (id) => line(id).circuit),
    ],
  };
  return [...own[element], ...placeColumns<Row>(grid, (row) => ({ element, id: idOf(row) }))];
}
