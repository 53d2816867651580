import type { Rows } from './rows.ts';

/** A limit that is not local to a bus or a branch, such as an interface or a flow after an outage: min <= a' h(x) <= max, in p.u. */
export interface LinearLimit {
  name: string;
  /** The rows of h(x) that it weighs, each with its coefficient. */
  rows: Int32Array;
  coefficients: Float64Array;
  min: number;
  max: number;
}

export function linearValue({ rows, coefficients }: LinearLimit, values: Rows): number {
  let sum = 0;
  for (let term = 0; term < rows.length; term++) sum += coefficients[term] * values[rows[term]];
  return sum;
}
