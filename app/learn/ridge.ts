import { CholeskyDecomposition } from 'ml-matrix';
import { mean } from '../base/vectors.ts';
import { addScaled, dot } from '../sparse/vector.ts';
import { inChunks } from '../base/crew.ts';
import {
  difference,
  solveLower,
  solveLowerTransposed,
  type Table,
  timesTransposed,
  transpose,
  zeros,
} from './dense.ts';

const PENALTY_EXPONENTS = { lowest: -9, first: -3, highest: 3 };
/** The penalty is chosen on this many rows at most. */
const JUDGED_ROWS = 300;
/** Rows are multiplied in blocks that stay in the processor's cache. */
const BLOCK_ROWS = 256;

/** A ridge regression's left-hand side, factored. Any number of targets can then be fitted to it. */
export interface Ridge {
  lower: Table;
  /** The mean squared leave-one-out error of the targets on which the penalty was chosen. */
  error: number;
}

/** targets^T x features: one row for each target. */
export function crossProducts(targets: Table, features: Table): Table {
  const products = zeros(targets[0].length, features[0].length);
  const featureBlocks = inChunks(features, BLOCK_ROWS);
  inChunks(targets, BLOCK_ROWS).forEach((block, index) => {
    const part = timesTransposed(transpose(block), transpose(featureBlocks[index]));
    products.forEach((row, target) => addScaled(row, 1, part[target]));
  });
  return products;
}

/** Walks the penalty by decades for as long as the leave-one-out error falls. */
export function chooseRidge(features: Table, targets: Table, blocks?: readonly number[]): Ridge {
  const gram = crossProducts(features, features);
  const products = crossProducts(targets, features);
  const withExponent = (exponent: number): Ridge => {
    const lower = factorWithPenalty(gram, 10 ** exponent);
    const judged = features.slice(0, JUDGED_ROWS);
    const errors = leaveOneOutErrors(lower, coefficientsFor(lower, products), judged, targets, blocks);
    return { lower, error: mean(errors.map((error) => dot(error, error) / error.length)) };
  };
  const { lowest, first, highest } = PENALTY_EXPONENTS;
  let best = withExponent(first);
  for (const direction of [-1, 1]) {
    const start = best;
    for (let exponent = first + direction; exponent >= lowest && exponent <= highest; exponent += direction) {
      const next = withExponent(exponent);
      if (!(next.error < best.error)) break;
      best = next;
    }
    if (best !== start) break;
  }
  return best;
}

function factorWithPenalty(gram: Table, penalty: number): Table {
  const penalised = gram.map((row, index) => Array.from(row).with(index, row[index] + penalty));
  const { lowerTriangularMatrix } = new CholeskyDecomposition(penalised);
  return gram.map((_, row) => Float64Array.from(lowerTriangularMatrix.getRow(row).slice(0, row + 1)));
}

/** One row of coefficients for each row of `crossProducts`. */
export function coefficientsFor(lower: Table, products: Table): Table {
  return products.map((product) => solveLowerTransposed(lower, solveLower(lower, product)));
}

/**
 * For rows that were fitted: target less what a fit without that row's block predicts, which is (I - leverages)^-1 x
 * residuals. Without `blocks`, each row is a block of its own.
 */
export function leaveOneOutErrors(
  lower: Table,
  coefficients: Table,
  features: Table,
  targets: Table,
  blocks?: readonly number[],
): Table {
  const errors = timesTransposed(features, coefficients).map((fitted, row) =>
    difference(targets[row], fitted),
  );
  for (const rows of Map.groupBy(features.keys(), (row) => blocks?.[row] ?? row).values()) {
    const whitened = rows.map((row) => solveLower(lower, features[row]));
    const system = whitened.map((left, own) =>
      Float64Array.from(whitened, (right, other) => Number(own === other) - dot(left, right)),
    );
    solveInPlace(
      system,
      rows.map((row) => errors[row]),
    );
  }
  return errors;
}

/** Gauss-Jordan elimination of a small positive definite system, with a row of right-hand sides for each equation. */
function solveInPlace(system: Table, sides: Table): void {
  system.forEach((equation, pivot) => {
    const factor = 1 / Math.max(equation[pivot], Number.EPSILON);
    for (const values of [equation, sides[pivot]])
      for (let index = 0; index < values.length; index++) values[index] *= factor;
    system.forEach((other, row) => {
      if (row === pivot) return;
      addScaled(sides[row], -other[pivot], sides[pivot]);
      addScaled(other, -other[pivot], equation);
    });
  });
}
