// What PSS/E's .con, .sub and .mon files share: lines of words, with comments, and blocks that close with END.
import { cannotApply } from './list-builder.ts';

/** An apostrophe closes a text only before a gap, so that 'O'HARA 1' is one name. */
export const QUOTED = String.raw`'[^']*(?:'(?![\s,/]|$)[^']*)*'|"[^"]*"`;

/** Quoted text, a bare word, or the slash that starts a comment. */
const TOKEN = new RegExp(String.raw`${QUOTED}|[^\s,/]+|/`, 'g');

export interface Line {
  number: number;
  words: string[];
  /** The first word, in capitals. */
  keyword: string;
}

export const unquoted = (word: string): string =>
  (word.length > 1 && word[0] === word.at(-1) && `'"`.includes(word[0]) ? word.slice(1, -1) : word).trim();

/** The lines that say something, read one at a time, since a list may have millions. */
export class Lines {
  /** The next one. */
  ahead?: Line;
  private readonly text: string;
  private readonly lineEnds = /\r\n?|\n/g;
  private number = 0;
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.next();
  }

  next(): Line | undefined {
    const line = this.ahead;
    for (this.ahead = undefined; !this.ahead && this.at < this.text.length;) {
      const end = this.lineEnds.exec(this.text);
      const tokens: string[] = this.text.slice(this.at, end?.index).match(TOKEN) ?? [];
      this.at = end ? this.lineEnds.lastIndex : this.text.length;
      this.number++;
      const words = tokens.includes('/') ? tokens.slice(0, tokens.indexOf('/')) : tokens;
      const keyword = words[0]?.toUpperCase();
      // An old editor ends a file with Control-Z.
      if (keyword !== undefined && !/^(COM$|[!#]|@!|\p{Cc}$)/u.test(keyword))
        this.ahead = { number: this.number, words, keyword };
    }
    return line;
  }

  /** The lines up to the next END. A line that starts with `opener`, or the end of the file, leaves the block open. */
  block(opener: RegExp): { body: Line[]; isClosed: boolean } {
    const body: Line[] = [];
    for (let line = this.ahead; line && !opener.test(line.keyword); line = this.ahead) {
      this.next();
      if (line.keyword === 'END') return { body, isClosed: true };
      body.push(line);
    }
    return { body, isClosed: false };
  }
}

/** A statement, read word by word. What does not fit throws as `cannotApply` does. */
export class Words {
  readonly text: string;
  private readonly words: string[];
  private at = 0;

  constructor(words: string[]) {
    this.words = words;
    this.text = words.join(' ');
  }

  get isAtEnd(): boolean {
    return this.at >= this.words.length;
  }

  get isAtNumber(): boolean {
    return /^[-+]?\.?\d/.test(this.words[this.at] ?? '');
  }

  /** Takes the next word if it is one of these, and returns it. */
  take<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const word = this.words[this.at]?.toUpperCase();
    const found = keywords.find((keyword) => keyword === word);
    if (found) this.at++;
    return found;
  }

  need<Keyword extends string>(...keywords: Keyword[]): Keyword {
    return this.take(...keywords) ?? this.reject();
  }

  /** Takes two keywords in a row, or neither. */
  takeBoth(first: string, second: string): boolean {
    const isThere = [first, second].every(
      (keyword, step) => this.words[this.at + step]?.toUpperCase() === keyword,
    );
    if (isThere) this.at += 2;
    return isThere;
  }

  name(): string {
    return unquoted(this.words[this.at++] ?? this.reject());
  }

  number(): number {
    const value = Number(this.name() || NaN);
    return Number.isFinite(value) ? value : this.reject();
  }

  end(): void {
    if (!this.isAtEnd) this.reject();
  }

  reject(): never {
    return cannotApply(`the statement "${this.text}" is not understood`);
  }
}
