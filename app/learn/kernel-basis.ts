import { dotRange, solveLower, type Table, zeros } from './dense.ts';

/** A constant, plus the inner product, plus `curvature` x a Matern 3/2 term in the inputs from `firstCurved` on. */
export interface Kernel {
  curvature: number;
  firstCurved: number;
}

/** Turns an input into features whose inner products are the kernel's, through a few of the training inputs. */
export interface KernelBasis {
  kernel: Kernel;
  landmarks: Table;
  /** The Cholesky factor of the landmarks' kernel matrix. */
  lower: Table;
}

/** Large beside the inputs' unit length, so that the intercept is all but free of the ridge penalty. */
const CONSTANT_TERM = 10;
/** Landmarks are added until no input has this much of its kernel value left unexplained. */
const UNEXPLAINED = 1e-10;

const LARGEST_RANK = 1000;
/** 80 MB: keeps a model quick to apply and its file within what can be read back. */
const MOST_COEFFICIENTS = 1e7;

/** The rank that a regression with this many targets may have. */
export function affordableRank(targets: number): number {
  return Math.min(LARGEST_RANK, Math.floor(MOST_COEFFICIENTS / targets));
}

function curvedSquare({ firstCurved }: Kernel, input: Float64Array): number {
  return dotRange(input, input, firstCurved, input.length);
}

/** `squares` is the sum of the two inputs' `curvedSquare`. */
function similarity(
  { curvature, firstCurved }: Kernel,
  left: Float64Array,
  right: Float64Array,
  squares: number,
): number {
  const curved = dotRange(left, right, firstCurved, left.length);
  const distance = Math.sqrt(Math.max(0, squares - 2 * curved));
  const linear = dotRange(left, right, 0, firstCurved) + curved;
  return CONSTANT_TERM + linear + curvature * (1 + distance) * Math.exp(-distance);
}

/** Pivoted Cholesky of the kernel matrix: each landmark is the input that those before it explain least. */
export function buildBasis(
  inputs: Table,
  kernel: Kernel,
  maxRank: number,
): { basis: KernelBasis; features: Table } {
  const squares = inputs.map((input) => curvedSquare(kernel, input));
  const unexplained = inputs.map((input, row) => similarity(kernel, input, input, 2 * squares[row]));
  const features = zeros(inputs.length, Math.min(maxRank, inputs.length));
  const pivots: number[] = [];
  for (let rank = 0; rank < features[0].length; rank++) {
    const pivot = unexplained.reduce((best, left, row) => (left > unexplained[best] ? row : best), 0);
    if (unexplained[pivot] < UNEXPLAINED) break;
    const diagonal = Math.sqrt(unexplained[pivot]);
    pivots.push(pivot);
    for (let row = 0; row < inputs.length; row++) {
      const value = similarity(kernel, inputs[row], inputs[pivot], squares[row] + squares[pivot]);
      const feature = (value - dotRange(features[row], features[pivot], 0, rank)) / diagonal;
      features[row][rank] = feature;
      unexplained[row] -= feature * feature;
    }
    features[pivot][rank] = diagonal;
  }
  const lower = pivots.map((pivot, rank) => features[pivot].slice(0, rank + 1));
  return {
    basis: { kernel, landmarks: pivots.map((pivot) => inputs[pivot]), lower },
    features: features.map((row) => row.slice(0, pivots.length)),
  };
}

export function featuresOf({ kernel, landmarks, lower }: KernelBasis, input: Float64Array): Float64Array {
  const own = curvedSquare(kernel, input);
  const similarities = Float64Array.from(landmarks, (landmark) =>
    similarity(kernel, input, landmark, kernel.curvature === 0 ? 0 : own + curvedSquare(kernel, landmark)),
  );
  return solveLower(lower, similarities);
}
