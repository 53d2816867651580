import type { ConeFamily } from './cone.ts';

/** Inequalities: each slack is at least 0. W is diagonal. */
export class LinearCones implements ConeFamily {
  readonly sizes: readonly number[];
  readonly degree: number;
  private readonly first: number;
  private readonly end: number;
  /** The diagonal of W^-1, by row. */
  private readonly inverse: Float64Array;

  constructor(firstRow: number, count: number) {
    this.sizes = new Array<number>(count).fill(1);
    this.degree = count;
    this.first = firstRow;
    this.end = firstRow + count;
    this.inverse = new Float64Array(this.end);
  }

  writeCentre(vector: Float64Array): void {
    vector.fill(1, this.first, this.end);
  }

  rescale(slack: Float64Array, dual: Float64Array, point: Float64Array): boolean {
    const { first, end, inverse } = this;
    for (let row = first; row < end; row++) {
      if (!(slack[row] > 0 && dual[row] > 0)) return false;
      inverse[row] = Math.sqrt(dual[row] / slack[row]);
      point[row] = inverse[row] * slack[row];
    }
    return true;
  }

  writeWeights(weights: Float64Array, start: number): number {
    const { first, end, inverse } = this;
    let next = start;
    for (let row = first; row < end; row++) weights[next++] = inverse[row] * inverse[row];
    return next;
  }

  scaleSlack(slack: Float64Array, out: Float64Array): void {
    const { first, end, inverse } = this;
    for (let row = first; row < end; row++) out[row] = inverse[row] * slack[row];
  }

  unscaleDual(scaled: Float64Array, out: Float64Array): void {
    this.scaleSlack(scaled, out);
  }

  correct(
    point: Float64Array,
    slackStep: Float64Array,
    dualStep: Float64Array,
    barrier: number,
    out: Float64Array,
  ): void {
    const { first, end } = this;
    for (let row = first; row < end; row++)
      out[row] = (barrier - slackStep[row] * dualStep[row]) / point[row];
  }

  stepLimit(point: Float64Array, step: Float64Array, limit: number): number {
    const { first, end } = this;
    let length = limit;
    for (let row = first; row < end; row++) {
      if (point[row] + length * step[row] < 0) length = -point[row] / step[row];
    }
    return length;
  }
}
