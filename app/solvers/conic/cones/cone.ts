/**
 * All the cones of one kind, which lie on consecutive rows. Every vector spans the whole problem, and a family
 * touches only its own rows. W is the Nesterov-Todd scaling, which takes slack and dual to the same point,
 * W^-T s = W z: the scaled point. `o` is the cone's Jordan product.
 */
export interface ConeFamily {
  /** The number of rows of each cone. */
  readonly sizes: readonly number[];
  /** What the family adds to s'z on the central path, per unit of barrier parameter. */
  readonly degree: number;
  /** Writes into zeros the slack that is its own dual on the central path, at a barrier parameter of 1. */
  writeCentre(vector: Float64Array): void;
  /** Finds W and the scaled point. False if slack or dual is not strictly inside. */
  rescale(slack: Float64Array, dual: Float64Array, point: Float64Array): boolean;
  /** Writes each cone's block of (W'W)^-1, as its lower triangle by rows, and returns where they end. */
  writeWeights(weights: Float64Array, start: number): number;
  /** out = W^-T slack. */
  scaleSlack(slack: Float64Array, out: Float64Array): void;
  /** out = W^-1 scaled. */
  unscaleDual(scaled: Float64Array, out: Float64Array): void;
  /** Solves point o out = barrier (centre o centre) - slackStep o dualStep, all in the scaled space. */
  correct(
    point: Float64Array,
    slackStep: Float64Array,
    dualStep: Float64Array,
    barrier: number,
    out: Float64Array,
  ): void;
  /** How far the scaled point can go along a scaled step without leaving the cones, up to `limit`. */
  stepLimit(point: Float64Array, step: Float64Array, limit: number): number;
}

/** The first row of each cone, then the row after the last. */
export function coneStarts(firstRow: number, sizes: readonly number[]): Int32Array {
  const starts = new Int32Array(sizes.length + 1).fill(firstRow);
  sizes.forEach((size, cone) => (starts[cone + 1] = starts[cone] + size));
  return starts;
}
