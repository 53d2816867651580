// A case that went through pandapower comes back with its buses counted from 0, the slack first among its
// generators, and its lines before its transformers. PSS/E too lists lines first.
import type { Branch, Case } from '../../grid/case.ts';
import { elementOf, type Field } from './draft.ts';
import { busPair } from './element-index.ts';
import type { StoredCase } from '../stored-case.ts';

/** The stored case renumbered and reordered as `target` is, where every element has its like there; otherwise as it was. */
export function alignWith(target: Case, stored: StoredCase): StoredCase {
  const { grid, state } = stored;
  const offset = target.buses.some((bus) => bus.id === 0) || !grid.buses.some((bus) => bus.id === 0) ? 0 : 1;
  const buses = grid.buses.map((bus) => ({ ...bus, id: bus.id + offset }));
  const generators = grid.generators.map((unit) => ({ ...unit, bus: unit.bus + offset }));
  const branches = grid.branches.map((branch) => ({
    ...branch,
    from: branch.from + offset,
    to: branch.to + offset,
  }));
  const reactanceGap = (own: Branch, other: Branch): number =>
    Math.abs(own.x / target.baseMva - other.x / grid.baseMva);
  const unitRows = matchRows(
    target.generators,
    generators,
    (unit) => `${unit.bus} ${unit.inService}`,
    () => 0,
  );
  const branchRows = matchRows(
    target.branches,
    branches,
    ({ from, to, inService }) => `${busPair(from, to)} ${inService}`,
    reactanceGap,
  );
  if (!unitRows || !branchRows) return stored;

  const rows = { bus: [...buses.keys()], generator: unitRows, branch: branchRows };
  const reordered = Object.entries(state ?? {}).map(([field, values]) => [
    field,
    rows[elementOf(field as Field)].map((row) => values[row]),
  ]);
  return {
    ...stored,
    grid: {
      ...grid,
      buses,
      generators: unitRows.map((row) => generators[row]),
      branches: branchRows.map((row) => branches[row]),
    },
    state: Object.fromEntries(reordered),
  };
}

/** For each of `wanted`, the row of `items` that is at the same place and nearest to it. */
function matchRows<Item>(
  wanted: Item[],
  items: Item[],
  placeOf: (item: Item) => string,
  gap: (own: Item, other: Item) => number,
): number[] | undefined {
  const free = Map.groupBy(items.keys(), (row) => placeOf(items[row]));
  const rows = wanted.map((own) =>
    free
      .get(placeOf(own))
      ?.sort((left, right) => gap(own, items[left]) - gap(own, items[right]) || left - right)
      .shift(),
  );
  return wanted.length === items.length && rows.every((row) => row !== undefined) ? rows : undefined;
}
