// Dense products for regression. ml-matrix's own are several times slower, and these dominate training.
import { addScaled } from '../sparse/vector.ts';

/** A matrix as its rows. */
export type Table = Float64Array[];

/** The rows share one buffer, since a buffer for each would cost more than the arithmetic on it. */
export function zeros(rows: number, columns: number): Table {
  const entries = new Float64Array(rows * columns);
  const table: Table = [];
  for (let row = 0; row < rows; row++) table.push(entries.subarray(row * columns, (row + 1) * columns));
  return table;
}

export function transpose(table: Table): Table {
  const columns = zeros(table[0]?.length ?? 0, table.length);
  table.forEach((row, index) => {
    for (let column = 0; column < row.length; column++) columns[column][index] = row[column];
  });
  return columns;
}

/** Over [start, end), in four independent sums so that the additions overlap. */
export function dotRange(left: Float64Array, right: Float64Array, start: number, end: number): number {
  // prettier-ignore
  let first = 0, second = 0, third = 0, fourth = 0;
  let index = start;
  for (; index + 3 < end; index += 4) {
    first += left[index] * right[index];
    second += left[index + 1] * right[index + 1];
    third += left[index + 2] * right[index + 2];
    fourth += left[index + 3] * right[index + 3];
  }
  for (; index < end; index++) first += left[index] * right[index];
  return first + second + third + fourth;
}

/** left x right^T. Three rows of each at a time; at the edges the last row is repeated. */
// prettier-ignore
export function timesTransposed(left: Table, right: Table): Table {
  const product = zeros(left.length, right.length);
  for (let row = 0; row < left.length; row += 3) {
    const row1 = Math.min(row + 1, left.length - 1), row2 = Math.min(row + 2, left.length - 1);
    const left0 = left[row], left1 = left[row1], left2 = left[row2];
    for (let column = 0; column < right.length; column += 3) {
      const column1 = Math.min(column + 1, right.length - 1), column2 = Math.min(column + 2, right.length - 1);
      const right0 = right[column], right1 = right[column1], right2 = right[column2];
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      for (let index = 0; index < left0.length; index++) {
        const a0 = left0[index], a1 = left1[index], a2 = left2[index];
        const b0 = right0[index], b1 = right1[index], b2 = right2[index];
        s00 += a0 * b0; s01 += a0 * b1; s02 += a0 * b2;
        s10 += a1 * b0; s11 += a1 * b1; s12 += a1 * b2;
        s20 += a2 * b0; s21 += a2 * b1; s22 += a2 * b2;
      }
      product[row][column] = s00; product[row][column1] = s01; product[row][column2] = s02;
      product[row1][column] = s10; product[row1][column1] = s11; product[row1][column2] = s12;
      product[row2][column] = s20; product[row2][column1] = s21; product[row2][column2] = s22;
    }
  }
  return product;
}

export function times(table: Table, vector: Float64Array): Float64Array {
  const product = new Float64Array(table.length);
  for (let row = 0; row < table.length; row++) product[row] = dotRange(table[row], vector, 0, vector.length);
  return product;
}

/** Solves lower x result = vector. */
export function solveLower(lower: Table, vector: Float64Array): Float64Array {
  const result = new Float64Array(lower.length);
  for (let row = 0; row < lower.length; row++) {
    result[row] = (vector[row] - dotRange(lower[row], result, 0, row)) / lower[row][row];
  }
  return result;
}

/** Solves lower^T x result = vector. */
export function solveLowerTransposed(lower: Table, vector: Float64Array): Float64Array {
  const result = vector.slice();
  for (let row = lower.length - 1; row >= 0; row--) {
    const entries = lower[row];
    const value = (result[row] /= entries[row]);
    for (let column = 0; column < row; column++) result[column] -= entries[column] * value;
  }
  return result;
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/** Rows made one at a time, where all of them at once would take too much memory. */
export function* rowByRow<Item>(
  items: readonly Item[],
  rowOf: (item: Item) => Float64Array,
): Generator<Float64Array> {
  for (const item of items) yield rowOf(item);
}

export function sumOf(vectors: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const vector of vectors) addScaled(sum, 1, vector);
  return sum;
}

export function difference(left: Float64Array, right: Float64Array): Float64Array {
  const result = new Float64Array(left.length);
  for (let index = 0; index < left.length; index++) result[index] = left[index] - right[index];
  return result;
}

export function pick(values: Float64Array, positions: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let index = 0; index < positions.length; index++) picked[index] = values[positions[index]];
  return picked;
}
