// The tables of a pandapower net. They are read as data; the classes that a file names are never made.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { conform, isObject, type JsonObject, parseJson } from '../bytes/json.ts';

const FRAME = z.object({
  columns: z.array(z.unknown()),
  index: z.array(z.number()),
  data: z.array(z.array(z.unknown())),
});

export const isPandapower = (document: unknown): document is JsonObject =>
  isObject(document) &&
  (document._class === 'pandapowerNet' || (isObject(document.bus) && document.bus._class === 'DataFrame'));

export class Net {
  readonly file: string;
  readonly fields: JsonObject;
  private readonly tables = new Map<string, Map<number, Row>>();

  constructor(document: JsonObject, file: string) {
    this.file = file;
    const fields = this.unwrap(document);
    if (!isObject(fields)) throw new InputError('the pandapower net is empty', { file });
    this.fields = fields;
  }

  /** What a serialised object holds, which older versions nest as a string of JSON. */
  unwrap(value: unknown): unknown {
    if (!isObject(value) || !('_object' in value)) return value;
    const { _object: inner } = value;
    return typeof inner === 'string' && /^\s*[[{]/.test(inner) ? parseJson(inner, this.file) : inner;
  }

  number(key: string, absent: number): number {
    return Number(this.unwrap(this.fields[key]) ?? absent);
  }

  /** In the order of their indices, whatever the file's. */
  rows(table: string): Row[] {
    return [...this.byIndex(table).values()].sort((left, right) => left.index - right.index);
  }

  /** The tables that have any of these columns and a row, results apart. */
  tablesWith(columns: string[]): string[] {
    return Object.keys(this.fields).filter((table) => {
      const field = this.fields[table];
      if (/^(_|res_)/.test(table) || !isObject(field) || field._class !== 'DataFrame') return false;
      const frame = FRAME.omit({ index: true }).safeParse(this.unwrap(field)).data;
      return frame && frame.data.length > 0 && columns.some((column) => frame.columns.includes(column));
    });
  }

  row(table: string, index: number): Row | undefined {
    return this.byIndex(table).get(index);
  }

  private byIndex(table: string): Map<number, Row> {
    let rows = this.tables.get(table);
    if (!rows) {
      const frame = this.unwrap(this.fields[table]) ?? { columns: [], index: [], data: [] };
      const { columns, index, data } = conform(FRAME, frame, this.file, table);
      const positions = new Map(columns.map((column, position) => [column, position]));
      rows = new Map(
        index.map((id, at) => [
          id,
          new Row(this, table, id, (column) => data[at]?.[positions.get(column) ?? -1]),
        ]),
      );
      if (rows.size !== data.length)
        throw new InputError('its index does not name each row once', { file: this.file, at: table });
      this.tables.set(table, rows);
    }
    return rows;
  }
}

export class Row {
  readonly net: Net;
  readonly table: string;
  readonly index: number;
  /** Undefined where there is no such column, and null for a missing value. */
  readonly value: (column: string) => unknown;

  constructor(net: Net, table: string, index: number, value: Row['value']) {
    this.net = net;
    this.table = table;
    this.index = index;
    this.value = value;
  }

  get inService(): boolean {
    return this.flag('in_service', true);
  }

  /** As pandapower's user knows the element. */
  get label(): string {
    return `${this.table} ${this.index}`;
  }

  /** Without a default, the value is required. */
  number(column: string, absent?: number): number {
    const value = this.value(column) ?? absent ?? this.refuse(`${column} is missing`);
    return typeof value === 'number' ? value : this.refuse(`${column} must be a number`);
  }

  text(column: string): string {
    const value = this.value(column);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  }

  flag(column: string, absent = false): boolean {
    return Boolean(this.value(column) ?? absent);
  }

  /** From the element's row in the table of results; NaN if there is none. */
  result(column: string): number {
    return this.net.row(`res_${this.table}`, this.index)?.number(column, NaN) ?? NaN;
  }

  refuse(reason: string): never {
    throw new InputError(reason, { file: this.net.file, at: this.label });
  }
}
