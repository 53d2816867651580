import { type ConeFamily, coneStarts } from './cone.ts';
import {
  adjoint,
  cholesky,
  complexMatrix,
  orthogonaliseRows,
  packedDiagonal,
  packTimesAdjoint,
  timesAdjoint,
  unpack,
} from './hermitian.ts';

/** A step limit is found to this share of itself, from below. */
const STEP_PRECISION = 1e-3;
const MAX_BISECTIONS = 80;

/**
 * Cones of positive semidefinite Hermitian matrices, packed as in hermitian.ts. Working in complex numbers takes
 * half the rows of the usual real embedding. W^-T maps S to T S T^H, and the scaled point is diagonal.
 */
export class SemidefiniteCones implements ConeFamily {
  readonly sizes: readonly number[];
  readonly degree: number;
  private readonly orders: readonly number[];
  private readonly starts: Int32Array;
  /** T and T^H for each cone. */
  private readonly transforms: Float64Array[];
  private readonly adjoints: Float64Array[];
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly product: Float64Array;
  private readonly singular: Float64Array;

  constructor(firstRow: number, orders: readonly number[]) {
    this.orders = orders;
    this.sizes = orders.map((order) => order * order);
    this.degree = orders.reduce((sum, order) => sum + order, 0);
    this.starts = coneStarts(firstRow, this.sizes);
    this.transforms = orders.map(complexMatrix);
    this.adjoints = orders.map(complexMatrix);
    const largest = orders.reduce((most, order) => Math.max(most, order), 0);
    this.left = complexMatrix(largest);
    this.right = complexMatrix(largest);
    this.product = complexMatrix(largest);
    this.singular = new Float64Array(largest);
  }

  writeCentre(vector: Float64Array): void {
    this.orders.forEach((order, cone) => {
      for (let index = 0; index < order; index++) vector[this.starts[cone] + packedDiagonal(index)] = 1;
    });
  }

  /** With S = Ls Ls^H, Z = Lz Lz^H and Ls^H Lz = U D V^H, the point is D and T = D^-1/2 V^H Lz^H. */
  rescale(slack: Float64Array, dual: Float64Array, point: Float64Array): boolean {
    const { orders, starts, left, right, product, singular } = this;
    for (let cone = 0; cone < orders.length; cone++) {
      const order = orders[cone];
      const transform = this.transforms[cone];
      unpack(slack, starts[cone], order, left);
      unpack(dual, starts[cone], order, right);
      if (!cholesky(left, order) || !cholesky(right, order)) return false;
      adjoint(left, order, transform);
      adjoint(right, order, left);
      timesAdjoint(transform, left, order, product);
      orthogonaliseRows(product, order, singular);
      for (let row = 0; row < order; row++) {
        point[starts[cone] + packedDiagonal(row)] = singular[row];
        const scale = 1 / (singular[row] * Math.sqrt(singular[row]));
        for (let i = 2 * row * order, end = i + 2 * order; i < end; i++) product[i] *= scale;
      }
      timesAdjoint(product, right, order, transform);
      adjoint(transform, order, this.adjoints[cone]);
    }
    return true;
  }

  writeWeights(weights: Float64Array, start: number): number {
    const { orders, adjoints, product } = this;
    let next = start;
    for (let cone = 0; cone < orders.length; cone++) {
      timesAdjoint(adjoints[cone], adjoints[cone], orders[cone], product);
      next = writeCongruence(product, orders[cone], weights, next);
    }
    return next;
  }

  scaleSlack(slack: Float64Array, out: Float64Array): void {
    this.applyCongruence(this.transforms, slack, out);
  }

  unscaleDual(scaled: Float64Array, out: Float64Array): void {
    this.applyCongruence(this.adjoints, scaled, out);
  }

  correct(
    point: Float64Array,
    slackStep: Float64Array,
    dualStep: Float64Array,
    barrier: number,
    out: Float64Array,
  ): void {
    const { orders, starts, left, right, product } = this;
    for (let cone = 0; cone < orders.length; cone++) {
      const order = orders[cone];
      const start = starts[cone];
      unpack(slackStep, start, order, left);
      unpack(dualStep, start, order, right);
      timesAdjoint(left, right, order, product);
      for (let row = 0, next = start; row < order; row++) {
        const diagonal = point[start + packedDiagonal(row)];
        for (let column = 0; column < row; column++) {
          const below = 2 * (row * order + column);
          const above = 2 * (column * order + row);
          const scale = -Math.SQRT2 / (diagonal + point[start + packedDiagonal(column)]);
          out[next++] = scale * (product[below] + product[above]);
          out[next++] = scale * (product[below + 1] - product[above + 1]);
        }
        out[next++] = (barrier - product[2 * row * (order + 1)]) / diagonal;
      }
    }
  }

  /** Most cones allow the length found so far, which one Cholesky factorisation shows. The rest bisect. */
  stepLimit(point: Float64Array, step: Float64Array, limit: number): number {
    let length = limit;
    for (let cone = 0; cone < this.orders.length; cone++) {
      if (this.staysInside(cone, point, step, length)) continue;
      let outside = length;
      length = 0;
      for (let trial = 0; trial < MAX_BISECTIONS && outside - length > STEP_PRECISION * outside; trial++) {
        const middle = (length + outside) / 2;
        if (this.staysInside(cone, point, step, middle)) length = middle;
        else outside = middle;
      }
    }
    return length;
  }

  private staysInside(cone: number, point: Float64Array, step: Float64Array, length: number): boolean {
    const { left } = this;
    const order = this.orders[cone];
    const start = this.starts[cone];
    unpack(step, start, order, left);
    for (let row = 0; row < order; row++)
      left[2 * row * (order + 1)] += point[start + packedDiagonal(row)] / length;
    return cholesky(left, order);
  }

  private applyCongruence(matrices: Float64Array[], packed: Float64Array, out: Float64Array): void {
    const { orders, starts, right, product } = this;
    for (let cone = 0; cone < orders.length; cone++) {
      unpack(packed, starts[cone], orders[cone], right);
      timesAdjoint(matrices[cone], right, orders[cone], product);
      packTimesAdjoint(product, matrices[cone], orders[cone], out, starts[cone]);
    }
  }
}

/**
 * Writes the lower triangle of the matrix that maps packed X to packed Q X Q, and returns where it ends.
 * Entry (k, l) of X and its mirror image reach entry (i, j) through Q_ik conj(Q_jl) and Q_il conj(Q_jk).
 */
function writeCongruence(q: Float64Array, order: number, out: Float64Array, start: number): number {
  let next = start;
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      const packedRow = i * i + 2 * j;
      const realRow = next;
      const imaginaryRow = realRow + packedRow + 1;
      const rowScale = i === j ? Math.SQRT1_2 : 1;
      for (let k = 0; k <= i; k++) {
        const ik = 2 * (i * order + k);
        const jk = 2 * (j * order + k);
        for (let l = 0, last = k < i ? k : j; l <= last; l++) {
          const il = 2 * (i * order + l);
          const jl = 2 * (j * order + l);
          const directReal = q[ik] * q[jl] + q[ik + 1] * q[jl + 1];
          const directImaginary = q[ik + 1] * q[jl] - q[ik] * q[jl + 1];
          const mirrorReal = q[il] * q[jk] + q[il + 1] * q[jk + 1];
          const mirrorImaginary = q[il + 1] * q[jk] - q[il] * q[jk + 1];
          const column = k * k + 2 * l;
          const scale = k === l ? rowScale * Math.SQRT1_2 : rowScale;
          out[realRow + column] = scale * (directReal + mirrorReal);
          if (l < k && column < packedRow)
            out[realRow + column + 1] = scale * (mirrorImaginary - directImaginary);
          if (i === j) continue;
          out[imaginaryRow + column] = scale * (directImaginary + mirrorImaginary);
          if (l < k) out[imaginaryRow + column + 1] = directReal - mirrorReal;
        }
      }
      next = i === j ? imaginaryRow : imaginaryRow + packedRow + 2;
    }
  }
  return next;
}
