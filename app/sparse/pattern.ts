/**
 * Where a symmetric matrix may be nonzero. Its values are a Float64Array with one slot per entry, and a slot
 * stands for both (row, column) and (column, row). Slots 0 to size - 1 are the diagonal.
 */
export interface SymmetricPattern {
  size: number;
  slotCount: number;
  rows: Int32Array;
  columns: Int32Array;
}

/** Collects entries in any order. A slot is final as soon as it is handed out. */
export class PatternBuilder {
  private readonly size: number;
  private readonly rows: number[];
  private readonly columns: number[];
  private readonly slotOfEntry = new Map<number, number>();

  constructor(size: number) {
    this.size = size;
    this.rows = Array.from({ length: size }, (_, index) => index);
    this.columns = [...this.rows];
  }

  /** The slot of an entry: the same one whenever it or its mirror image is asked for. */
  slot(row: number, column: number): number {
    if (row === column && row >= 0 && row < this.size) return row;
    const key = Math.max(row, column) * this.size + Math.min(row, column);
    let slot = this.slotOfEntry.get(key);
    if (slot === undefined) {
      slot = this.newSlot(row, column);
      this.slotOfEntry.set(key, slot);
    }
    return slot;
  }

  /** A further slot, without the cost of a look-up. Off-diagonal only; slots of the same entry add up. */
  newSlot(row: number, column: number): number {
    if (row === column || !(Math.min(row, column) >= 0 && Math.max(row, column) < this.size))
      throw new RangeError(`(${row}, ${column}) is not off the diagonal of a matrix of size ${this.size}`);
    this.rows.push(row);
    return this.columns.push(column) - 1;
  }

  build(): SymmetricPattern {
    return {
      size: this.size,
      slotCount: this.rows.length,
      rows: Int32Array.from(this.rows),
      columns: Int32Array.from(this.columns),
    };
  }
}

/** The matrix as a graph: for each row, the columns of its off-diagonal entries. */
export function neighboursOf({ size, slotCount, rows, columns }: SymmetricPattern): number[][] {
  const neighbours = Array.from({ length: size }, (): number[] => []);
  for (let slot = size; slot < slotCount; slot++) {
    neighbours[rows[slot]].push(columns[slot]);
    neighbours[columns[slot]].push(rows[slot]);
  }
  return neighbours;
}

/** product = A vector. The two must be different arrays. */
export function multiplySymmetric(
  { size, slotCount, rows, columns }: SymmetricPattern,
  values: Float64Array,
  vector: Float64Array,
  product: Float64Array,
): void {
  for (let row = 0; row < size; row++) product[row] = values[row] * vector[row];
  for (let slot = size; slot < slotCount; slot++) {
    const row = rows[slot];
    const column = columns[slot];
    const value = values[slot];
    product[row] += value * vector[column];
    product[column] += value * vector[row];
  }
}
