import type { Cell, Column } from '../../app/report/columns.ts';

export interface Sorting {
  key: string;
  descending: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Every word must be part of a text cell or equal to a number, so that "12" finds bus 12 and not 0.3125. */
export function filterRows<Row>(rows: Row[], columns: Column<Row>[], query: string): Row[] {
  const tests = (query.toLowerCase().match(/\S+/g) ?? []).map((word) => {
    const number = Number(word);
    return (cell: Cell) => (typeof cell === 'string' ? cell.toLowerCase().includes(word) : cell === number);
  });
  if (tests.length === 0) return rows;
  return rows.filter((row) => tests.every((test) => columns.some((column) => test(column.value(row)))));
}

/** Empty cells come last in either direction. */
export function sortRows<Row>(rows: Row[], columns: Column<Row>[], sorting: Sorting | undefined): Row[] {
  const column = columns.find(({ key }) => key === sorting?.key);
  if (!column) return rows;
  const direction = sorting?.descending ? -1 : 1;
  const compare = (one: Cell, other: Cell): number => {
    if (one === null || other === null) return Number(one === null) - Number(other === null);
    if (typeof one === 'number' && typeof other === 'number') return direction * (one - other);
    return direction * collator.compare(String(one), String(other));
  };
  return rows
    .map((row) => ({ row, cell: column.value(row) }))
    .sort((one, other) => compare(one.cell, other.cell))
    .map(({ row }) => row);
}

/** Ascending, then descending, then back to the table's own order. */
export function nextSorting(sorting: Sorting | undefined, key: string): Sorting | undefined {
  if (sorting?.key !== key) return { key, descending: false };
  return sorting.descending ? undefined : { key, descending: true };
}
