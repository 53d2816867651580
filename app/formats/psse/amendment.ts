import { InputError } from '../../base/errors.ts';
import { countOf } from '../../base/wording.ts';
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { layoutOf, type SectionName } from './layouts.ts';
import { append, type RawCase } from './raw-case.ts';
import type { RawReading } from './read.ts';
import { asComment, type Fields, freeId, numberText, type RawRecord, recordLine } from './records.ts';
import { LINE_END } from './sections.ts';

/** Decimals written. Flows through a branch of 1e-5 p.u. still follow from voltages to 0.001 MVA. */
const DECIMALS = 10;

/** Fields that are whole numbers, whatever they were written as. */
const CODE = /^(stat|ide|ireg|nreg|cod|modsw|adjm|mdc|mode|wmod|[ns]\d)$/;
/** MW or MVAr. A smaller difference is rounding. */
export const NEGLIGIBLE = 1e-7;

/** The fields of the settings that a planner wants to know of, by what they are called. */
const SETTINGS = {
  'voltage schedule': ['vs', 'vset', 'acset'],
  'regulated bus number': ['ireg', 'fcreg', 'vsreg'],
  'shunt setting': ['binit'],
  'shunt control': ['vswlo', 'vswhi', 'modsw'],
  'tap ratio': ['windv'],
  'phase shift': ['ang'],
  'transformer control': ['vmi', 'vma', 'cod'],
};

/** An element as it was read and as it is solved, with its records. */
export interface Pair<Element> {
  read: Element;
  now: Element;
  records: RawRecord[];
}

/** Changes to the fields of a RAW text, and records to add. The rest of the text stays as it is. */
export class Amendment {
  readonly raw: RawCase;
  readonly buses: Map<number, Pair<Bus>>;
  /** The bands of devices that did not move follow the solved voltages too. */
  setsAllVoltages = false;
  private readonly reading: RawReading;
  private readonly changes = new Map<RawRecord, Map<string, string>>();
  private readonly takenIds = new Map<string, Set<string>>();
  private readonly added = new Map<number, string[]>();

  constructor(reading: RawReading, solved: Case) {
    this.reading = reading;
    this.raw = reading.raw;
    this.buses = new Map(this.pairs(this.raw.grid.buses, solved.buses).map((bus) => [bus.read.id, bus]));
  }

  pairs<Element extends Bus | Generator | Branch>(read: Element[], now: Element[]): Pair<Element>[] {
    return read.map((element, row) => ({
      read: element,
      now: now[row],
      records: this.raw.records.get(element) ?? [],
    }));
  }

  solvedBus(id: number): Bus {
    return (this.buses.get(id) as Pair<Bus>).now;
  }

  /** The bus whose voltage a record controls, which by default is `own`. */
  controlled(record: RawRecord, field: string, own: Bus): Bus {
    const id = Math.abs(record.number(field, 0));
    return id === record.number('ibus', 0) ? own : (this.buses.get(id)?.now ?? own);
  }

  refuse(reason: string): never {
    throw new InputError(`the solved case cannot be written as RAW: ${reason}`, { file: this.raw.grid.name });
  }

  /** As the field stands after the changes so far. */
  number(record: RawRecord, field: string, absent = 0): number {
    return Number(this.changes.get(record)?.get(field) ?? record.number(field, absent));
  }

  /** A field that already says so, or whose default does, is left alone. */
  set(record: RawRecord, field: string, value: number, absent = 0): void {
    const rounded = Number(value.toFixed(DECIMALS));
    if (Math.abs(this.number(record, field, absent) - rounded) < 10 ** (1 - DECIMALS)) return;
    const text = numberText(rounded);
    const hasPoint = record.text(field).includes('.') && !text.includes('.') && !CODE.test(field);
    const fields = this.changes.get(record) ?? new Map<string, string>();
    this.changes.set(record, fields.set(field, hasPoint ? `${text}.0` : text));
  }

  hasChanged(record: RawRecord, field: string): boolean {
    return this.changes.get(record)?.has(field) ?? false;
  }

  setStatus(record: RawRecord, inService: boolean): void {
    if (record.isInService !== inService) this.set(record, 'stat', Number(inService), 1);
  }

  /** A record at the end of its section, under an id that its bus does not use yet. */
  add(section: 'load' | 'fixshunt', idField: string, fields: Fields): void {
    const { file } = this.raw;
    const atBus = file[section].filter(([record]) => record.number('ibus') === fields.ibus);
    const place = `${section} ${fields.ibus}`;
    const taken = this.takenIds.get(place) ?? new Set(atBus.map(([record]) => record.id(idField)));
    const id = freeId(taken);
    this.takenIds.set(place, taken.add(id));
    this.addLine(section, recordLine(layoutOf(section, file.revision), { ...fields, [idField]: id }));
  }

  addLine(section: SectionName, line: string): void {
    const { ends, header } = this.raw.file;
    append(
      this.added,
      ends[section] ?? header.refuse(`the file has no section for a new ${section} record`),
      line,
    );
  }

  describeSettings(): string {
    const changed = [...this.changes.values()];
    const counts = Object.entries(SETTINGS).flatMap(([name, fields]) => {
      const count = changed.filter((own) => fields.some((field) => own.has(field))).length;
      return count > 0 ? [countOf(count, name)] : [];
    });
    return counts.length > 0
      ? `It changes these settings of the original: ${counts.join(', ')}.`
      : 'It keeps every voltage schedule, tap, shunt and band of the original.';
  }

  /** A remark follows the header as a comment, so that the titles stay. */
  text(remark?: string): string {
    // Lines and their ends alternate.
    const parts = this.reading.text.split(new RegExp(`(${LINE_END.source})`));
    for (const [record, fields] of this.changes) parts[2 * (record.line - 1)] = record.with(fields);
    if (remark) parts[2 * (this.raw.file.header.line - 1)] += ` / ${asComment(remark)}`;
    for (const [line, records] of this.added)
      parts[2 * (line - 1)] = [...records, parts[2 * (line - 1)]].join(parts[1]);
    return parts.join('');
  }
}
