import { clamp } from '../base/vectors.ts';
import { joinVectors } from '../sparse/vector.ts';
import type { Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import { type Solution, solutionParts } from './solution.ts';

/** A limit that is not local to a bus or a branch, such as an interface or a flow after an outage: min <= a' h(x) <= max, in p.u. */
export interface LinearLimit {
  name: string;
  /** The rows of h(x), or of `controlRows`, that it weighs, each with its coefficient. */
  rows: Int32Array;
  coefficients: Float64Array;
  min: number;
  max: number;
  /** Of each p.u. beyond a bound, in the objective's units. Without a price, the limit must be met. */
  price?: number;
}

/** The rows after those of h(x): each generator's active output, then each bus's shunt susceptance. */
export function controlRows(network: Network): Record<'pg' | 'bs' | 'count', number> {
  const pg = rowLayout(network).count;
  const bs = pg + network.generators.count;
  return { pg, bs, count: bs + network.buses.count };
}

export function withControlRows(network: Network, rows: Rows, solution: Solution): Float64Array {
  return joinVectors(rows, solutionParts(network, solution).pg, network.buses.bs);
}

/** `values` are the rows of h(x), followed by the `controlRows` if the limit weighs any. */
export function linearValue(
  { rows, coefficients }: Pick<LinearLimit, 'rows' | 'coefficients'>,
  values: Float64Array,
): number {
  let sum = 0;
  for (let term = 0; term < rows.length; term++) sum += coefficients[term] * values[rows[term]];
  return sum;
}

/** Positive above the maximum, negative below the minimum, and 0 between them. */
export function excessOver(limit: LinearLimit, values: Float64Array): number {
  const value = linearValue(limit, values);
  return value - clamp(value, limit.min, limit.max);
}
