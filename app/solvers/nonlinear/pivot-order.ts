import { orderByMinimumDegree } from '../../sparse/ordering.ts';
import { neighboursOf, type SymmetricPattern } from '../../sparse/pattern.ts';

/**
 * An elimination order for a Newton system that is factored without pivoting. An equality has a zero diagonal,
 * so each is paired with a variable on which it depends strongly, and is eliminated right after it.
 * `strengths` has one value per slot: the slope of an equality by a variable, and otherwise 0.
 */
export function orderInPairs(pattern: SymmetricPattern, strengths: Float64Array): Int32Array {
  const groups = pairGreedily(pattern, strengths);
  const groupOf = new Int32Array(pattern.size);
  groups.forEach((rows, group) => rows.forEach((row) => (groupOf[row] = group)));
  const neighbours = neighboursOf(pattern);
  const groupNeighbours = groups.map((rows) =>
    rows.flatMap((row) => neighbours[row].map((other) => groupOf[other])),
  );
  return Int32Array.from([...orderByMinimumDegree(groupNeighbours)].flatMap((group) => groups[group]));
}

/** Every row once, in groups of one or two. Variables come before constraints in the matrix, and so in a pair. */
function pairGreedily({ size, rows, columns }: SymmetricPattern, strengths: Float64Array): number[][] {
  const candidates = [...strengths.keys()].filter((slot) => Math.abs(strengths[slot]) > 0);
  candidates.sort((first, second) => Math.abs(strengths[second]) - Math.abs(strengths[first]));
  const isPaired = new Uint8Array(size);
  const groups: number[][] = [];
  for (const slot of candidates) {
    const [row, column] = [rows[slot], columns[slot]];
    if (isPaired[row] || isPaired[column]) continue;
    isPaired[row] = isPaired[column] = 1;
    groups.push([Math.min(row, column), Math.max(row, column)]);
  }
  for (let row = 0; row < size; row++) if (!isPaired[row]) groups.push([row]);
  return groups;
}
