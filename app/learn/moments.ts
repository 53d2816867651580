/** Running statistics of each entry of a vector (Welford's method). Absent values are passed over. */
export class Moments {
  readonly counts: Float64Array;
  readonly means: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** The number of vectors. */
  added = 0;
  private readonly squares: Float64Array;

  constructor(length: number) {
    this.counts = new Float64Array(length);
    this.means = new Float64Array(length);
    this.squares = new Float64Array(length);
    this.lows = new Float64Array(length).fill(Infinity);
    this.highs = new Float64Array(length).fill(-Infinity);
  }

  static of(vectors: Iterable<Float64Array>): Moments {
    let moments: Moments | undefined;
    for (const vector of vectors) (moments ??= new Moments(vector.length)).add(vector);
    return moments ?? new Moments(0);
  }

  add(values: Float64Array): void {
    const { counts, means, squares, lows, highs } = this;
    this.added++;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (Number.isNaN(value)) continue;
      const offset = value - means[index];
      means[index] += offset / ++counts[index];
      squares[index] += offset * (value - means[index]);
      if (value < lows[index]) lows[index] = value;
      if (value > highs[index]) highs[index] = value;
    }
  }

  /** NaN where there was no value. */
  variances(): Float64Array {
    return this.squares.map((square, index) => square / this.counts[index]);
  }
}
