// Small dense complex matrices. One of order n is 2 n^2 numbers: by rows, each real part before its imaginary part.
// A Hermitian one packs into n^2 numbers: its lower triangle by rows, with the diagonal real and the other
// entries times sqrt(2), so that the dot product of two packed matrices is the trace of their product.

const MAX_SWEEPS = 30;
/** Rows count as orthogonal when the squared cosine between them is below this. */
const ORTHOGONAL = 1e-24;

export const complexMatrix = (order: number): Float64Array => new Float64Array(2 * order * order);

/** Where diagonal entry `index` lies in a packed matrix. */
export const packedDiagonal = (index: number): number => index * (index + 2);

export function unpack(packed: Float64Array, start: number, order: number, out: Float64Array): void {
  let next = start;
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < row; column++) {
      const below = 2 * (row * order + column);
      const above = 2 * (column * order + row);
      out[below] = out[above] = packed[next++] * Math.SQRT1_2;
      out[below + 1] = packed[next++] * Math.SQRT1_2;
      out[above + 1] = -out[below + 1];
    }
    out[2 * row * (order + 1)] = packed[next++];
    out[2 * row * (order + 1) + 1] = 0;
  }
}

/** out = left right^H, which reads both by rows. */
export function timesAdjoint(
  left: Float64Array,
  right: Float64Array,
  order: number,
  out: Float64Array,
): void {
  const width = 2 * order;
  let next = 0;
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < order; column++) {
      let real = 0;
      let imaginary = 0;
      for (let i = row * width, j = column * width, end = i + width; i < end; i += 2, j += 2) {
        real += left[i] * right[j] + left[i + 1] * right[j + 1];
        imaginary += left[i + 1] * right[j] - left[i] * right[j + 1];
      }
      out[next++] = real;
      out[next++] = imaginary;
    }
  }
}

/** Packs left right^H, which must be Hermitian, at half the cost of the whole product. */
export function packTimesAdjoint(
  left: Float64Array,
  right: Float64Array,
  order: number,
  packed: Float64Array,
  start: number,
): void {
  const width = 2 * order;
  let next = start;
  for (let row = 0; row < order; row++) {
    for (let column = 0; column <= row; column++) {
      let real = 0;
      let imaginary = 0;
      for (let i = row * width, j = column * width, end = i + width; i < end; i += 2, j += 2) {
        real += left[i] * right[j] + left[i + 1] * right[j + 1];
        imaginary += left[i + 1] * right[j] - left[i] * right[j + 1];
      }
      if (column === row) packed[next++] = real;
      else {
        packed[next++] = real * Math.SQRT2;
        packed[next++] = imaginary * Math.SQRT2;
      }
    }
  }
}

export function adjoint(matrix: Float64Array, order: number, out: Float64Array): void {
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < order; column++) {
      out[2 * (column * order + row)] = matrix[2 * (row * order + column)];
      out[2 * (column * order + row) + 1] = -matrix[2 * (row * order + column) + 1];
    }
  }
}

/** Overwrites a Hermitian matrix with L, where L L^H is that matrix. False if it is not positive definite. */
export function cholesky(matrix: Float64Array, order: number): boolean {
  const width = 2 * order;
  for (let row = 0; row < order; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = row * width + 2 * column;
      let real = matrix[entry];
      let imaginary = matrix[entry + 1];
      for (let i = row * width, j = column * width; i < entry; i += 2, j += 2) {
        real -= matrix[i] * matrix[j] + matrix[i + 1] * matrix[j + 1];
        imaginary -= matrix[i + 1] * matrix[j] - matrix[i] * matrix[j + 1];
      }
      if (column < row) {
        const perPivot = 1 / matrix[column * (width + 2)];
        matrix[entry] = real * perPivot;
        matrix[entry + 1] = imaginary * perPivot;
        matrix[column * width + 2 * row] = matrix[column * width + 2 * row + 1] = 0;
      } else if (real > 0) matrix[entry] = Math.sqrt(real);
      else return false;
    }
  }
  return true;
}

/**
 * One-sided Jacobi: rotates pairs of rows until all are orthogonal. U S V^H becomes S V^H, and `singular`
 * receives the diagonal of S, in no particular order. Small singular values keep their relative accuracy.
 */
export function orthogonaliseRows(matrix: Float64Array, order: number, singular: Float64Array): void {
  const width = 2 * order;
  for (let sweep = 0, rotated = true; ; sweep++) {
    for (let row = 0; row < order; row++) {
      let squared = 0;
      for (let i = row * width, end = i + width; i < end; i++) squared += matrix[i] * matrix[i];
      singular[row] = squared;
    }
    if (!rotated || sweep === MAX_SWEEPS) break;
    rotated = false;
    for (let first = 1; first < order; first++) {
      for (let second = 0; second < first; second++) {
        if (rotateRows(matrix, width, first, second, singular)) rotated = true;
      }
    }
  }
  for (let row = 0; row < order; row++) singular[row] = Math.sqrt(singular[row]);
}

/** Makes two rows orthogonal and updates their squared norms. False if they already were. */
function rotateRows(
  matrix: Float64Array,
  width: number,
  first: number,
  second: number,
  squaredNorms: Float64Array,
): boolean {
  const end = (first + 1) * width;
  let real = 0;
  let imaginary = 0;
  for (let i = first * width, j = second * width; i < end; i += 2, j += 2) {
    real += matrix[i] * matrix[j] + matrix[i + 1] * matrix[j + 1];
    imaginary += matrix[i + 1] * matrix[j] - matrix[i] * matrix[j + 1];
  }
  const overlap = real * real + imaginary * imaginary;
  if (!(overlap > ORTHOGONAL * Math.abs(squaredNorms[first] * squaredNorms[second]))) return false;

  const half = (squaredNorms[first] - squaredNorms[second]) / 2;
  const root = Math.sqrt(half * half + overlap);
  // The tangent of the rotation is this ratio times the modulus of the rows' product.
  const ratio = 1 / (half < 0 ? half - root : half + root);
  const cosine = 1 / Math.sqrt(1 + ratio * ratio * overlap);
  const sineReal = cosine * ratio * real;
  const sineImaginary = cosine * ratio * imaginary;
  for (let i = first * width, j = second * width; i < end; i += 2, j += 2) {
    const firstReal = matrix[i];
    const firstImaginary = matrix[i + 1];
    const secondReal = matrix[j];
    const secondImaginary = matrix[j + 1];
    matrix[i] = cosine * firstReal + sineReal * secondReal - sineImaginary * secondImaginary;
    matrix[i + 1] = cosine * firstImaginary + sineReal * secondImaginary + sineImaginary * secondReal;
    matrix[j] = cosine * secondReal - sineReal * firstReal - sineImaginary * firstImaginary;
    matrix[j + 1] = cosine * secondImaginary - sineReal * firstImaginary + sineImaginary * firstReal;
  }
  squaredNorms[first] += ratio * overlap;
  squaredNorms[second] -= ratio * overlap;
  return true;
}

/** The eigenvalues of a packed positive semidefinite matrix, largest first. */
export function semidefiniteEigenvalues(packed: Float64Array): Float64Array {
  const order = Math.sqrt(packed.length);
  const matrix = complexMatrix(order);
  const values = new Float64Array(order);
  unpack(packed, 0, order, matrix);
  orthogonaliseRows(matrix, order, values);
  return values.sort().reverse();
}
