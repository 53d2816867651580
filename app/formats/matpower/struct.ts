import { InputError } from '../../base/errors.ts';
import { lookUp, type Value, type Variables } from './values.ts';

export interface TableRow {
  /** From 0, whereas MATPOWER's manual counts columns from 1. */
  cells: Float64Array;
  line?: number;
  refuse(reason: string): never;
}

/** The fields of a case: those of a struct such as `mpc`, or the loose variables of format version 1. */
export class CaseStruct {
  readonly file: string;
  private readonly variables: Variables;
  private readonly prefix: string;
  private readonly suffix: string;

  constructor(variables: Variables, file: string, output?: string) {
    this.variables = variables;
    this.file = file;
    const busTables = [...variables.keys()].filter((name) => /^(\w+\.)?bus(_soln)?$/.test(name));
    const owner = output ?? (variables.has('mpc') ? 'mpc' : undefined);
    const chosen = owner
      ? `${owner}.bus`
      : (busTables.find((name) => name === 'mpc.bus') ?? busTables[0] ?? 'mpc.bus');
    this.prefix = chosen.slice(0, chosen.indexOf('.') + 1);
    this.suffix = chosen.endsWith('_soln') ? '_soln' : '';
  }

  get isLoose(): boolean {
    return this.prefix === '';
  }

  has(field: string): boolean {
    const value = this.variables.get(this.prefix + field);
    if (value) return value.kind !== 'matrix' || value.data.length > 0;
    return [...this.variables.keys()].some((name) => name.startsWith(`${this.prefix}${field}.`));
  }

  /** The fields that hold more than one number. */
  tableFields(): string[] {
    return [...this.variables].flatMap(([name, value]) => {
      const field = name.slice(this.prefix.length);
      const isTable = value.kind === 'matrix' && value.data.length > 1 && !field.includes('.');
      return isTable && name.startsWith(this.prefix) && !this.isLoose ? [field] : [];
    });
  }

  number(field: string): number | undefined {
    const value = this.find(field);
    if (value?.kind === 'unknown') throw value.error;
    return value?.kind === 'texts' ? Number(value.texts[0]) : value?.data[0];
  }

  /** Text is never needed to compute with, so what cannot be read is passed over. */
  texts(field: string): string[] {
    const value = this.find(field);
    return value?.kind === 'texts' ? value.texts : [];
  }

  /** A cell array of `count` rows, however wide. No rows if it has another size. */
  textRows(field: string, count: number): string[][] {
    const texts = this.texts(field);
    const width = texts.length / count;
    if (!Number.isInteger(width) || width === 0) return [];
    return Array.from({ length: count }, (_, row) => texts.slice(row * width, (row + 1) * width));
  }

  /** No rows where the table is absent. The first `width` columns must be there and, but for results, not be NaN. */
  table(field: string, width: number, resultColumns: number[] = []): TableRow[] {
    const { file } = this;
    const value = this.find(field);
    if (value === undefined) return [];
    if (value.kind === 'unknown') throw value.error;
    if (value.kind === 'texts')
      throw new InputError('this must hold numbers, not text', { file, at: `table ${field}` });
    const { rows, columns, data, lines } = value;
    return Array.from({ length: columns === 0 ? 0 : rows }, (_, row) => {
      const line = lines?.[row];
      const refuse = (reason: string): never => {
        throw new InputError(reason, { file, line, at: `table ${field}, row ${row + 1}` });
      };
      const cells = data.subarray(row * columns, (row + 1) * columns);
      if (columns < width) refuse(`there are ${columns} columns, and at least ${width} are needed`);
      const gap = cells.findIndex(
        (cell, column) => column < width && Number.isNaN(cell) && !resultColumns.includes(column),
      );
      if (gap >= 0) refuse(`column ${gap + 1} is NaN`);
      return { cells, line, refuse };
    });
  }

  private find(field: string): Value | undefined {
    const name = this.prefix + field;
    return lookUp(this.variables, name + this.suffix) ?? this.variables.get(name);
  }
}
