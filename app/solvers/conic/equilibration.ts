import { maxAbs } from '../../sparse/vector.ts';
import { coneStarts } from './cones/cone.ts';
import type { ConicProblem } from './problem.ts';
import { type SparseRows, transpose } from './sparse-rows.ts';

/** More passes shrink the columns that have one large entry, and cost iterations. */
const PASSES = 2;
/** The duals start at 1 and should end below it, so the largest cost coefficient is made well smaller. */
export const LARGEST_COST = 0.03;

/** The problem as the iterations see it. The caller's x is columnScale x, and its dual rowScale z / costScale. */
export interface ScaledProblem extends ConicProblem {
  transposed: SparseRows;
  rowScale: Float64Array;
  columnScale: Float64Array;
  costScale: number;
}

/**
 * Ruiz's method: brings the largest entry of every column and every cone near 1. The rows of a cone share one
 * factor, so that it keeps its shape. Its right side counts as an entry, which tames limits that are far away.
 */
export function equilibrate(problem: ConicProblem, coneSizes: readonly number[]): ScaledProblem {
  const { starts, columns } = problem.matrix;
  const values = problem.matrix.values.slice();
  const rightSide = problem.rightSide.slice();
  const rowScale = new Float64Array(rightSide.length).fill(1);
  const columnScale = new Float64Array(problem.linear.length).fill(1);
  const firstRows = coneStarts(0, coneSizes);

  for (let pass = 0; pass < PASSES; pass++) {
    const columnFactors = columnSizes(columns, values, columnScale.length).map(halfway);
    columnFactors.forEach((factor, column) => (columnScale[column] *= factor));
    for (let cone = 0; cone < coneSizes.length; cone++) {
      const [first, end] = [firstRows[cone], firstRows[cone + 1]];
      const limit = cone < problem.cones.zero ? 0 : maxAbs(rightSide.subarray(first, end));
      const factor = halfway(Math.max(limit, maxAbs(values.subarray(starts[first], starts[end]))));
      for (let row = first; row < end; row++) {
        rowScale[row] *= factor;
        rightSide[row] *= factor;
      }
      for (let entry = starts[first]; entry < starts[end]; entry++)
        values[entry] *= factor * columnFactors[columns[entry]];
    }
  }

  const linear = problem.linear.map((cost, column) => cost * columnScale[column]);
  const quadratic = problem.quadratic.map((cost, column) => cost * columnScale[column] ** 2);
  const costScale = LARGEST_COST / (Math.max(maxAbs(problem.linear), maxAbs(problem.quadratic)) || 1);
  const matrix = { starts, columns, values };
  return {
    quadratic: quadratic.map((cost) => cost * costScale),
    linear: linear.map((cost) => cost * costScale),
    constant: problem.constant * costScale,
    matrix,
    transposed: transpose(matrix, linear.length),
    rightSide,
    cones: problem.cones,
    rowScale,
    columnScale,
    costScale,
  };
}

function columnSizes(columns: Int32Array, values: Float64Array, columnCount: number): Float64Array {
  const sizes = new Float64Array(columnCount);
  columns.forEach((column, entry) => (sizes[column] = Math.max(sizes[column], Math.abs(values[entry]))));
  return sizes;
}

/** The factor that takes a size halfway to 1, on a logarithmic scale. */
function halfway(size: number): number {
  return size > 0 ? 1 / Math.sqrt(size) : 1;
}
