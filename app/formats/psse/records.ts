import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';

/** Quoted text, a bare word, a comma, or the slash that starts a comment. */
const TOKEN = /'[^']*'?|"[^"]*"?|[^\s,'"/]+|[,/]/g;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;

/** One line of a RAW file. Fields count from 1, as in the manual; one that is empty or missing takes its default. */
export class RawRecord {
  readonly line: number;
  readonly comment: string = '';
  private readonly file: string;
  private readonly fields: string[] = [];

  constructor(text: string, line: number, file: string) {
    this.line = line;
    this.file = file;
    let afterComma = true;
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token === '/') {
        this.comment = text.slice(index + 1);
        break;
      }
      if (token !== ',') this.fields.push(token);
      else if (afterComma) this.fields.push('');
      afterComma = token === ',';
    }
  }

  get isBlank(): boolean {
    return this.fields.length === 0;
  }

  get endsSection(): boolean {
    return this.fields[0] === '0' && /^(end)?$/i.test(this.fields[1] ?? '');
  }

  get endsFile(): boolean {
    return /^q$/i.test(this.fields[0] ?? '') && this.fields.length === 1;
  }

  isQuoted(position: number): boolean {
    return /^['"]/.test(this.fields[position - 1] ?? '');
  }

  text(position: number): string {
    return (this.fields[position - 1] ?? '').replace(/^(['"])(.*?)\1?$/, '$2').trim();
  }

  /** Without a default, the field is required. */
  number(position: number, absent?: number): number {
    const text = this.text(position);
    if (text === '') return absent ?? this.refuse(`field ${position} is missing`);
    const value = NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
    return Number.isFinite(value)
      ? value
      : this.refuse(`field ${position} is ${quote(text)}, where a number is needed`);
  }

  refuse(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.line });
  }
}
