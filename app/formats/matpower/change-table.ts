// MATPOWER's change tables: rows of label, probability, table, row, column, kind of change and value.
import { InputError } from '../../base/errors.ts';
import { evaluateScript } from './script.ts';

const COLUMNS = 7;
export const [REPLACE, MULTIPLY, ADD] = [1, 2, 3];

export type ChangedTable = 'bus' | 'generator' | 'branch' | 'load';

/** By the number in the third column, from 1. */
export const CHANGED_TABLES: [ChangedTable, byArea: boolean][] = [
  ['bus', false],
  ['generator', false],
  ['branch', false],
  ['bus', true],
  ['generator', true],
  ['branch', true],
  ['load', false],
  ['load', true],
];

export interface Change {
  label: number;
  table: number;
  /** The row of the table from 1, or the area. 0 is every row. */
  which: number;
  column: number;
  kind: number;
  value: number;
  line?: number;
}

export function readChanges(text: string, file: string): { changes: Change[]; warnings: string[] } {
  const { variables, output, warnings } = evaluateScript(`define_constants; ${text}`, file);
  const matrices = [...variables.values()].filter(
    (value) => value.kind === 'matrix' && value.columns === COLUMNS,
  );
  const matrix = variables.get(output ?? 'chgtab') ?? (matrices.length === 1 ? matrices[0] : undefined);
  if (matrix?.kind === 'unknown') throw matrix.error;
  if (matrix?.kind !== 'matrix' || (matrix.columns !== COLUMNS && matrix.rows > 0))
    throw new InputError(`this is not a change table, which is one matrix of ${COLUMNS} columns`, { file });
  const changes = Array.from({ length: matrix.rows }, (_, row) => {
    const [label, , table, which, column, kind, value] = matrix.data.subarray(
      COLUMNS * row,
      COLUMNS * (row + 1),
    );
    return { label, table, which, column, kind, value, line: matrix.lines?.[row] };
  });
  return { changes, warnings };
}
