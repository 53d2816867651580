/** LDL^T of a small dense symmetric matrix, without pivoting. */
export class DenseLdl {
  /** Row by row, `size` entries each. Only the lower triangle is read, and `factor` overwrites it. */
  readonly values: Float64Array;
  size: number;
  private readonly scaled: Float64Array;

  /** `size` may be lowered before a matrix is written. */
  constructor(size: number) {
    this.size = size;
    this.values = new Float64Array(size * size);
    this.scaled = new Float64Array(size);
  }

  /** Returns the number of negative pivots. */
  factor(): number {
    const { values, scaled, size } = this;
    let negatives = 0;
    for (let row = 0, own = 0; row < size; row++, own += size) {
      let pivot = values[own + row];
      for (let column = 0, other = 0; column < row; column++, other += size) {
        let entry = values[own + column];
        for (let inner = 0; inner < column; inner++) entry -= scaled[inner] * values[other + inner];
        scaled[column] = entry;
        pivot -= entry * (values[own + column] = entry / values[other + column]);
      }
      values[own + row] = pivot;
      if (pivot < 0) negatives++;
    }
    return negatives;
  }

  /** Solves in place. */
  solve(vector: Float64Array): void {
    const { values, size } = this;
    for (let row = 0; row < size; row++)
      for (let column = 0; column < row; column++)
        vector[row] -= values[row * size + column] * vector[column];
    for (let row = 0; row < size; row++) vector[row] /= values[row * size + row];
    for (let row = size - 1; row > 0; row--)
      for (let column = 0; column < row; column++)
        vector[column] -= values[row * size + column] * vector[row];
  }
}
