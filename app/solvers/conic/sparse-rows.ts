/** A matrix by rows: the entries of row r are at starts[r] up to starts[r + 1]. */
export interface SparseRows {
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** out = matrix vector. */
export function multiplyRows(
  { starts, columns, values }: SparseRows,
  vector: Float64Array,
  out: Float64Array,
): void {
  for (let row = 0, entry = 0, rowCount = starts.length - 1; row < rowCount; row++) {
    let sum = 0;
    for (const end = starts[row + 1]; entry < end; entry++) sum += values[entry] * vector[columns[entry]];
    out[row] = sum;
  }
}

export function transpose({ starts, columns, values }: SparseRows, columnCount: number): SparseRows {
  const result = {
    starts: new Int32Array(columnCount + 1),
    columns: new Int32Array(columns.length),
    values: new Float64Array(values.length),
  };
  for (const column of columns) result.starts[column + 1]++;
  for (let column = 0; column < columnCount; column++) result.starts[column + 1] += result.starts[column];
  const free = result.starts.slice();
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const place = free[columns[entry]]++;
      result.columns[place] = row;
      result.values[place] = values[entry];
    }
  }
  return result;
}
