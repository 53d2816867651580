// The columns of a table of restored hours that hold the operating point: `quantity_element`.
import type { CasePoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';

/** Quantities that have a column only for the rows of the case that differ from it in some hour. */
const CONDITIONS = [
  { key: 'shunts', part: 'buses', quantity: 'bs' },
  { key: 'taps', part: 'branches', quantity: 'tap' },
  { key: 'switched', part: 'branches', quantity: 'closed' },
  { key: 'shifts', part: 'branches', quantity: 'shift' },
  { key: 'minimums', part: 'generators', quantity: 'pmin' },
  { key: 'maximums', part: 'generators', quantity: 'pmax' },
] as const;

const ALWAYS = [
  { part: 'buses', quantities: ['vm', 'va', 'pd', 'qd'] },
  { part: 'generators', quantities: ['pg', 'qg', 'on'] },
  { part: 'branches', quantities: ['pf', 'qf', 'pt', 'qt'] },
] as const;

/** For each condition, the rows that need a column. */
export type MovedElements = Partial<Record<(typeof CONDITIONS)[number]['key'], readonly number[]>>;

type Values = Float64Array | Uint8Array;

/** The columns of one quantity. */
export interface Block {
  quantity: string;
  rows: readonly number[];
  names: string[];
  /** By row of the case. A point that lacks the quantity has the case's own. */
  values(point: CasePoint): Values;
  /** The same to write into, which is added to a point that lacks it. */
  room(point: CasePoint): Values;
}

export function blocksOf(grid: Case, moved: MovedElements | 'all'): Block[] {
  const block = (
    part: keyof CasePoint,
    quantity: string,
    rows: readonly number[] = [...grid[part].keys()],
  ): Block => {
    const columns = (point: CasePoint) => point[part] as Record<string, Values | undefined>;
    const own = ownValues(grid, part, quantity);
    return {
      quantity,
      rows,
      names: rows.map((row) => `${quantity}_${part === 'buses' ? grid.buses[row].id : row + 1}`),
      values: (point) => columns(point)[quantity] ?? own,
      room: (point) => (columns(point)[quantity] ??= own.slice()),
    };
  };
  return [
    ...ALWAYS.flatMap(({ part, quantities }) => quantities.map((quantity) => block(part, quantity))),
    ...CONDITIONS.map(({ key, part, quantity }) =>
      block(part, quantity, moved === 'all' ? undefined : (moved[key] ?? [])),
    ),
  ];
}

function ownValues(grid: Case, part: keyof CasePoint, quantity: string): Float64Array {
  const field = quantity === 'closed' ? 'inService' : quantity;
  return Float64Array.from(grid[part] as object[], (row) => Number((row as Record<string, unknown>)[field]));
}

export function movedElements(grid: Case, points: Iterable<CasePoint | undefined>): MovedElements {
  const watched = CONDITIONS.map((condition) => ({
    ...condition,
    own: ownValues(grid, condition.part, condition.quantity),
    rows: new Set<number>(),
  }));
  for (const point of points)
    for (const { part, quantity, own, rows } of watched) {
      const values = (point?.[part] as Record<string, Values | undefined> | undefined)?.[quantity];
      values?.forEach((value, row) => value !== own[row] && rows.add(row));
    }
  return Object.fromEntries(watched.map(({ key, rows }) => [key, [...rows].sort((a, b) => a - b)]));
}
