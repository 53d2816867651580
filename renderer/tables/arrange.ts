import type { Cell, Column } from '../../app/report/columns.ts';

export interface Sorting {
  key: string;
  descending: boolean;
}

/** Puts "North 9" before "North 10" and "Ürdorf" among the Us, several times quicker than a collator. */
function sortKey(cell: Cell): Cell {
  if (typeof cell !== 'string') return cell;
  const plain = cell.normalize('NFD').toLowerCase();
  return plain.replace(/\d+|[\u0300-\u036f]/g, (part) => (part <= ':' ? part.padStart(10, '0') : ''));
}

/** Empty cells come last in either direction. */
export function sortRows<Row>(rows: Row[], columns: Column<Row>[], sorting: Sorting | undefined): Row[] {
  const column = columns.find(({ key }) => key === sorting?.key);
  if (!column) return rows;
  const direction = sorting?.descending ? -1 : 1;
  const compare = (one: Cell, other: Cell): number => {
    if (one === null || other === null) return Number(one === null) - Number(other === null);
    return one === other ? 0 : one < other ? -direction : direction;
  };
  return rows
    .map((row) => ({ row, cell: sortKey(column.value(row)) }))
    .sort((one, other) => compare(one.cell, other.cell))
    .map(({ row }) => row);
}

/** Whether `rows` is `earlier`, perhaps with more at the end. */
export function continues<Row>(rows: Row[], earlier: Row[]): boolean {
  return rows === earlier || (earlier.length > 0 && earlier.every((row, index) => row === rows[index]));
}

/** Ascending, then descending, then back to the table's own order. */
export function nextSorting(sorting: Sorting | undefined, key: string): Sorting | undefined {
  if (sorting?.key !== key) return { key, descending: false };
  return sorting.descending ? undefined : { key, descending: true };
}
