// Minimum degree knows nothing of pivots, and an equality's pivot is 0 until some of its variables are eliminated.
// So each equality is put off until the variables that it awaits have gone.
import { orderByMinimumDegree } from '../../sparse/ordering.ts';
import { neighboursOf, type SymmetricPattern } from '../../sparse/pattern.ts';

export interface EliminationOrders {
  /** An equality awaits the half of its variables that have the fewest neighbours. This adds hardly any fill. */
  quick: Int32Array;
  /** An equality awaits all its variables. This is stable, for several times the work. */
  careful: Int32Array;
}

/** The pattern's rows are the variables, then the equalities. */
export function eliminationOrders(pattern: SymmetricPattern, variableCount: number): EliminationOrders {
  const neighbours = neighboursOf(pattern);
  const order = orderByMinimumDegree(neighbours);
  const all = neighbours.map((adjacent, node) => (node < variableCount ? [] : adjacent));
  const sparserHalf = all.map((variables) => {
    const degrees = variables.map((variable) => neighbours[variable].length);
    const median = degrees.toSorted((a, b) => a - b)[degrees.length >> 1];
    return variables.filter((_, index) => degrees[index] <= median);
  });
  return { quick: postpone(order, sparserHalf), careful: postpone(order, all) };
}

function postpone(order: Int32Array, awaited: number[][]): Int32Array {
  const awaitedBy = awaited.map((): number[] => []);
  awaited.forEach((others, node) => others.forEach((other) => awaitedBy[other].push(node)));
  // A node also awaits its own turn.
  const pending = awaited.map((others) => others.length + 1);
  const result: number[] = [];
  const release = (node: number): void => {
    if (--pending[node] > 0) return;
    result.push(node);
    awaitedBy[node].forEach(release);
  };
  order.forEach(release);
  return Int32Array.from(result);
}
