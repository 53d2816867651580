// The values of MATLAB that case files use, from .m and .mat files alike.
import type { InputError } from '../../base/errors.ts';

export interface Matrix {
  kind: 'matrix';
  rows: number;
  columns: number;
  /** Row by row. */
  data: Float64Array;
  /** The line on which each row was written. */
  lines?: number[];
  /** The result of a comparison, which selects as a mask. */
  logical?: boolean;
}

/** A string, or the strings of a cell array, row by row. */
export interface Texts {
  kind: 'texts';
  texts: string[];
}

/** What could not be worked out. That matters only if the case turns out to depend on it. */
export interface Unknown {
  kind: 'unknown';
  error: InputError;
}

export type Value = Matrix | Texts | Unknown;

/** By full name, such as `mpc.bus`. */
export type Variables = Map<string, Value>;

export function matrix(
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(rows * columns),
): Matrix {
  return { kind: 'matrix', rows, columns, data };
}

export const scalar = (value: number): Matrix => matrix(1, 1, Float64Array.of(value));

/** A field of something unknown is unknown. */
export function lookUp(variables: Variables, name: string): Value | undefined {
  for (let end = name.indexOf('.'); end > 0; end = name.indexOf('.', end + 1)) {
    const owner = variables.get(name.slice(0, end));
    if (owner?.kind === 'unknown') return owner;
  }
  return variables.get(name);
}
