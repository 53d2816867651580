// 2x2 blocks, stored row by row at some position of an array.

export function invert(a: Float64Array, at: number): void {
  const first = a[at];
  const scale = 1 / (first * a[at + 3] - a[at + 1] * a[at + 2]);
  a[at] = a[at + 3] * scale;
  a[at + 1] *= -scale;
  a[at + 2] *= -scale;
  a[at + 3] = first * scale;
}

/** The target may be either factor. */
export function multiply(
  target: Float64Array,
  at: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
): void {
  const a0 = a[i];
  const a1 = a[i + 1];
  const a2 = a[i + 2];
  const a3 = a[i + 3];
  const b0 = b[j];
  const b1 = b[j + 1];
  const b2 = b[j + 2];
  const b3 = b[j + 3];
  target[at] = a0 * b0 + a1 * b2;
  target[at + 1] = a0 * b1 + a1 * b3;
  target[at + 2] = a2 * b0 + a3 * b2;
  target[at + 3] = a2 * b1 + a3 * b3;
}

export function addProduct(
  target: Float64Array,
  at: number,
  sign: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
): void {
  const a0 = sign * a[i];
  const a1 = sign * a[i + 1];
  const a2 = sign * a[i + 2];
  const a3 = sign * a[i + 3];
  const b0 = b[j];
  const b1 = b[j + 1];
  const b2 = b[j + 2];
  const b3 = b[j + 3];
  target[at] += a0 * b0 + a1 * b2;
  target[at + 1] += a0 * b1 + a1 * b3;
  target[at + 2] += a2 * b0 + a3 * b2;
  target[at + 3] += a2 * b1 + a3 * b3;
}
