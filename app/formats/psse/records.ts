import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import type { Layout } from './layouts.ts';

/**
 * Quoted text, a bare word, a comma, or the slash that starts a comment. Names such as 'MILLER'S END' hold
 * apostrophes: one does not close the text if a letter follows it, or if another closes it before the next comma.
 */
const TOKEN = /'[^']*(?:'(?=[\p{L}'])[^']*)*(?:'[^',/]*(?='\s*,))?'?|"[^"]*"?|[^\s,'"/]+|[,/]/gu;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;

/** Where the lines come from. Those made from RAWX go by table and row. */
export interface RawSource {
  file: string;
  rows?: (string | undefined)[];
}

/** One line of a RAW file. A field that is empty, missing or not in this revision takes its default. */
export class RawRecord {
  readonly line: number;
  readonly comment: string = '';
  /** Set once the record's section is known. */
  layout: Layout = new Map();
  private readonly source: RawSource;
  private readonly content: string;
  private readonly fields: string[] = [];
  private readonly starts: number[] = [];

  constructor(content: string, line: number, source: RawSource) {
    this.content = content;
    this.line = line;
    this.source = source;
    let afterComma = true;
    for (const { 0: token, index } of content.matchAll(TOKEN)) {
      if (token === '/') {
        this.comment = content.slice(index + 1);
        break;
      }
      if (token !== ',' || afterComma) {
        this.fields.push(token === ',' ? '' : token);
        this.starts.push(index);
      }
      afterComma = token === ',';
    }
  }

  get length(): number {
    return this.fields.length;
  }

  get endsSection(): boolean {
    return this.fields[0] === '0' && /^(end)?$/i.test(this.fields[1] ?? '');
  }

  get endsFile(): boolean {
    return /^q$/i.test(this.fields[0] ?? '') && this.fields.length === 1;
  }

  /** The RAWX table and row, if that is what the user has. */
  get row(): string | undefined {
    return this.source.rows?.[this.line - 1];
  }

  /** A field goes by its name, or by its place from 0. */
  isQuoted(field: string | number): boolean {
    return /^['"]/.test(this.fields[this.placeOf(field)] ?? '');
  }

  text(field: string | number): string {
    return (this.fields[this.placeOf(field)] ?? '').replace(/^(['"])(.*?)\1?$/, '$2').trim();
  }

  /** Without a default, the field is required. */
  number(field: string | number, absent?: number): number {
    const text = this.text(field);
    if (text === '') return absent ?? this.refuse(`${this.describe(field)} is missing`);
    const value = NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
    return Number.isFinite(value)
      ? value
      : this.refuse(`${this.describe(field)} is ${quote(text)}, where a number is needed`);
  }

  /** A machine, load or circuit id. */
  id(field: string): string {
    return this.text(field) || '1';
  }

  get isInService(): boolean {
    return this.number('stat', 1) > 0;
  }

  /** The line with other text in some fields, and every other character as it was. */
  with(changes: ReadonlyMap<string, string>): string {
    const byPlace = new Map([...changes].map(([field, text]) => [this.placeOf(field), text]));
    let [line, copied] = ['', 0];
    for (let place = 0; place < Math.max(this.length, ...[...byPlace.keys()].map((at) => at + 1)); place++) {
      const text = byPlace.get(place);
      if (place >= this.length) {
        line += `,${text ?? ''}`;
        continue;
      }
      line += this.content.slice(copied, this.starts[place]) + (text ?? this.fields[place]);
      copied = this.starts[place] + this.fields[place].length;
    }
    return line + this.content.slice(copied);
  }

  refuse(reason: string): never {
    const { file } = this.source;
    throw new InputError(reason, this.row ? { file, at: this.row } : { file, line: this.line });
  }

  private placeOf(field: string | number): number {
    return typeof field === 'number' ? field : (this.layout.get(field) ?? -1);
  }

  private describe(field: string | number): string {
    if (typeof field === 'number') return `field ${field + 1}`;
    return this.row ? field : `field ${this.placeOf(field) + 1} (${field.toUpperCase()})`;
  }
}

/** The values of a record that is to be written, by field. */
export type Fields = Record<string, string | number | undefined>;

/** With a decimal point where it is not whole, and without the noise of binary fractions. */
export const numberText = (value: number): string =>
  String(Number(value.toPrecision(12)))
    .replace(/^(-?\d)e/, '$1.0e')
    .toUpperCase();

/** RAW has no escapes, so quotes and line ends in a name are replaced. */
export const quoted = (text: string): string => `'${text.replace(/['"]/g, '`').replace(/\p{Cc}/gu, ' ')}'`;

/** Up to the last field that has a value. */
export function recordLine(layout: Layout, fields: Fields, quoteText = quoted): string {
  const values = [...layout.keys()].map((name) => fields[name]);
  return values
    .slice(0, values.findLastIndex((value) => value !== undefined) + 1)
    .map((value) =>
      typeof value === 'string' ? quoteText(value) : value === undefined ? '' : numberText(value),
    )
    .join(',');
}

/** The first of 1 to 99, and then of A0 to ZZ, that is not taken. */
export function freeId(taken: ReadonlySet<string>): string {
  for (let count = 1; ; count++) {
    const id = count < 100 ? String(count) : (count + 260).toString(36).toUpperCase();
    if (!taken.has(id)) return id;
  }
}

/** Each element's own id where RAW can hold it and its place has it once, and otherwise the first free one. */
export function uniqueIds<Element>(
  elements: Element[],
  placeOf: (element: Element) => string,
  idOf: (element: Element) => string | undefined,
): string[] {
  const taken = new Map(elements.map((element) => [placeOf(element), new Set<string>()]));
  const claim = (element: Element, choose: (ids: Set<string>) => string | undefined): string | undefined => {
    const ids = taken.get(placeOf(element)) ?? new Set<string>();
    const id = choose(ids);
    if (id !== undefined) ids.add(id);
    return id;
  };
  const own = elements.map((element) => {
    const id = idOf(element)?.toUpperCase() ?? '';
    return claim(element, (ids) => (/^\w{1,2}$/.test(id) && !ids.has(id) ? id : undefined));
  });
  return elements.map((element, row) => own[row] ?? claim(element, freeId) ?? '');
}

/** On one line, and in ASCII. */
export const asComment = (text: string): string => text.replace(/[^ -~]+/g, ' ');
