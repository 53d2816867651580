import { layoutOf } from './layouts.ts';
import { append } from './raw-case.ts';
import type { RawReading } from './read.ts';
import { type Fields, numberText, type RawRecord, recordLine } from './records.ts';
import { LINE_END } from './sections.ts';

/** Decimals written. Flows through a branch of 1e-5 p.u. still follow from voltages to 0.001 MVA. */
const DECIMALS = 10;

/** Changes to the fields of a RAW text, and records to add. The rest of the text stays as it is. */
export class Edits {
  private readonly reading: RawReading;
  private readonly changes = new Map<RawRecord, Map<string, string>>();
  private readonly added = new Map<number, string[]>();

  constructor(reading: RawReading) {
    this.reading = reading;
  }

  /** A field that already says so, or whose default does, is left alone. */
  set(record: RawRecord, field: string, value: number, absent = 0): void {
    const rounded = Number(value.toFixed(DECIMALS));
    if (Math.abs(record.number(field, absent) - rounded) < 10 ** (1 - DECIMALS)) return;
    const text = numberText(rounded);
    const hasPoint = record.text(field).includes('.') && !text.includes('.') && !CODES.includes(field);
    const fields = this.changes.get(record) ?? new Map<string, string>();
    this.changes.set(record, fields.set(field, hasPoint ? `${text}.0` : text));
  }

  setStatus(record: RawRecord, inService: boolean): void {
    if (record.isInService !== inService) this.set(record, 'stat', Number(inService), 1);
  }

  /** A record at the end of its section, under an id that its bus does not use yet. */
  add(section: 'load' | 'fixshunt', idField: string, fields: Fields): void {
    const { file } = this.reading.raw;
    const atBus = file[section].filter(([record]) => record.number('ibus') === fields.ibus);
    const id = freeId(new Set(atBus.map(([record]) => record.id(idField))));
    const end =
      file.ends[section] ?? file.header.refuse(`the file has no section for a new ${section} record`);
    append(this.added, end, recordLine(layoutOf(section, file.revision), { ...fields, [idField]: id }));
  }

  text(): string {
    // Lines and their ends alternate.
    const parts = this.reading.text.split(new RegExp(`(${LINE_END.source})`));
    for (const [record, fields] of this.changes) parts[2 * (record.line - 1)] = record.with(fields);
    for (const [line, records] of this.added)
      parts[2 * (line - 1)] = [...records, parts[2 * (line - 1)]].join(parts[1]);
    return parts.join('');
  }
}

const CODES = ['stat', 'ide', 'ireg', 'nreg', 'cod', 'modsw', 'mdc', 'mode', 'wmod'];

/** The first of 1 to 99, and then of A0 to ZZ, that is not taken. */
export function freeId(taken: ReadonlySet<string>): string {
  for (let count = 1; ; count++) {
    const id = count < 100 ? String(count) : (count + 260).toString(36).toUpperCase();
    if (!taken.has(id)) return id;
  }
}
