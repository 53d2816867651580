import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import type { Arithmetic, Subscript } from './arithmetic.ts';
import { CONTINUED, type Statement, STRING } from './statements.ts';
import { lookUp, type Matrix, matrix, scalar, type Texts, type Variables } from './values.ts';

export const NAME = /[A-Za-z]\w*(?:\.[A-Za-z]\w*){0,16}/y;
const NUMBER = /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?/y;
const SPACE = /[^\S\n]+/y;
const ROW = /[^;\n\]]*/y;
const NOT_PLAIN = /[^\d.eE+\-, \t]/;
/** From the loosest binding to the tightest. Ranges, signs and powers have rules of their own. */
const OPERATORS = [/\|\|?/y, /&&?/y, /[=~<>]=|[<>]/y, /:/y, /[+-]/y, /\.?[*/]/y];
const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, Inf: Infinity, inf: Infinity, NaN, nan: NaN, true: 1, false: 0 }),
);

export interface Scope {
  file: string;
  variables: Variables;
  arithmetic: Arithmetic;
}

/** Reads one statement from left to right, working out values as it goes. It can only do arithmetic. */
export class ExpressionReader {
  line: number;
  private readonly text: string;
  private readonly scope: Scope;
  private position = 0;
  /** Within square brackets, white space parts cells. */
  private inBrackets = false;
  /** What `end` stands for in the subscript being read. */
  private lastIndex: number | undefined;

  constructor({ text, line }: Statement, scope: Scope) {
    this.text = text;
    this.line = line;
    this.scope = scope;
  }

  fail(reason: string): never {
    throw new InputError(reason, { file: this.scope.file, line: this.line });
  }

  /** Skips white space, and then what the pattern matches if it does. */
  take(pattern: RegExp): string | undefined {
    const space = this.match(SPACE);
    if (space?.includes(CONTINUED)) this.line += space.split(CONTINUED).length - 1;
    return this.match(pattern);
  }

  expect(pattern: RegExp): string {
    return this.take(pattern) ?? this.unexpected();
  }

  /** The rest of the statement. */
  value(): Matrix | Texts {
    const string = this.take(STRING);
    let value: Matrix | Texts;
    if (string !== undefined) value = { kind: 'texts', texts: [unquote(string)] };
    else value = this.take(/\{/y) ? this.cellArray() : this.expression();
    this.expect(/$/y);
    return value;
  }

  /** What follows an opening parenthesis, up to the closing one. */
  subscripts(of?: Matrix): Subscript[] {
    const { inBrackets, lastIndex } = this;
    const subscripts: Subscript[] = [];
    this.inBrackets = false;
    do {
      if (of)
        this.lastIndex = subscripts.length === 0 && of.rows !== 1 ? of.rows : this.lastAlong(of, subscripts);
      subscripts.push(this.take(/:(?=\s*[,)])/y) ? ':' : this.expression());
    } while (this.take(/,/y));
    this.expect(/\)/y);
    Object.assign(this, { inBrackets, lastIndex });
    return subscripts;
  }

  /** In a single row, `x(end)` counts columns and `x(end, 1)` counts rows. */
  private lastAlong(of: Matrix, earlier: Subscript[]): number {
    return earlier.length === 0 && /^[^()]*,/.test(this.text.slice(this.position, this.position + 80))
      ? 1
      : of.columns;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  private unexpected(): never {
    const rest = this.text.slice(this.position, this.position + 80).split('\n')[0];
    return this.fail(rest ? `cannot read ${quote(rest)}` : 'the statement is incomplete');
  }

  private expression(level = 0): Matrix {
    if (level === OPERATORS.length) return this.signed(() => this.power());
    const { arithmetic } = this.scope;
    let left = this.expression(level + 1);
    for (let operator = this.operator(level); operator; operator = this.operator(level)) {
      const right = this.expression(level + 1);
      if (operator !== ':') left = arithmetic.combine(operator, left, right);
      else if (!this.operator(level)) left = arithmetic.range(left.data[0], 1, right.data[0]);
      else left = arithmetic.range(left.data[0], right.data[0], this.expression(level + 1).data[0]);
    }
    return left;
  }

  /** Within square brackets `1 -2` is two cells, while `1 - 2` and `1-2` are one. */
  private operator(level: number): string | undefined {
    const operator = this.take(OPERATORS[level]);
    if (!this.inBrackets || (operator !== '+' && operator !== '-')) return operator;
    if (!/^\s.\S$/.test(this.text.slice(this.position - 2, this.position + 1))) return operator;
    this.position--;
    return undefined;
  }

  private signed(operand: () => Matrix): Matrix {
    const signs = [];
    for (let sign = this.take(/[-+~]/y); sign; sign = this.take(/[-+~]/y)) signs.push(sign);
    const { arithmetic } = this.scope;
    return signs.reduceRight(
      (value, sign) => arithmetic.combine(sign === '~' ? '==' : sign, scalar(0), value),
      operand(),
    );
  }

  private power(): Matrix {
    const { arithmetic } = this.scope;
    let value = this.primary();
    for (;;) {
      const operator = this.match(/\.?'/y) ?? this.take(/\.?\^/y);
      if (operator === undefined) return value;
      if (operator.endsWith("'")) value = arithmetic.transpose(value);
      else
        value = arithmetic.combine(
          operator,
          value,
          this.signed(() => this.primary()),
        );
    }
  }

  private primary(): Matrix {
    const number = this.take(NUMBER);
    if (number !== undefined) return scalar(Number(number.replace(/d/i, 'e')));
    if (this.take(/\[/y)) return this.matrixLiteral();
    if (!this.take(/\(/y)) return this.namedValue(this.expect(NAME));
    const [inner, ...others] = this.subscripts();
    return inner === ':' || others.length > 0 ? this.fail('parentheses must hold one value') : inner;
  }

  private namedValue(name: string): Matrix {
    const { variables, arithmetic } = this.scope;
    if (name === 'end' && this.lastIndex !== undefined) return scalar(this.lastIndex);
    const constant = CONSTANTS.get(name);
    const value = lookUp(variables, name) ?? (constant === undefined ? undefined : scalar(constant));
    if (value?.kind === 'unknown') throw value.error;
    if (value?.kind === 'texts') this.fail(`${name} is text, not a number`);
    const opens = this.inBrackets ? this.match(/\(/y) : this.take(/\(/y);
    if (value) return opens ? arithmetic.select(value, this.subscripts(value)) : value;
    if (!opens) this.fail(`${quote(name)} is neither a number nor a known variable`);
    if (!arithmetic.knows(name)) this.fail(`the function ${quote(name)} is not evaluated`);
    return arithmetic.call(
      name,
      this.subscripts().map((input) => (input === ':' ? this.unexpected() : input)),
    );
  }

  private matrixLiteral(): Matrix {
    const { inBrackets } = this;
    this.inBrackets = true;
    const values: number[] = [];
    const lines: number[] = [];
    let columns = 0;
    for (let closed = false; !closed;) {
      const row = this.plainRow() ?? this.computedRow();
      if (row.data.length > 0) {
        columns ||= row.columns;
        if (row.columns !== columns)
          this.fail(`this row has ${row.columns} values, but the first has ${columns}`);
        for (const value of row.data) values.push(value);
        for (let count = 0; count < row.rows; count++) lines.push(this.line);
      }
      const end = this.expect(/[;\n\]]/y);
      this.line += Number(end === '\n');
      closed = end === ']';
    }
    this.inBrackets = inBrackets;
    return { ...matrix(lines.length, columns, Float64Array.from(values)), lines };
  }

  /** The fast path for a row of nothing but numbers, which is nearly all of any file. */
  private plainRow(): { rows: number; columns: number; data: number[] } | undefined {
    const start = this.position;
    const text = this.match(ROW) ?? '';
    const data = NOT_PLAIN.test(text) ? [NaN] : (text.match(/[^ \t,]+/g) ?? []).map(Number);
    if (!data.includes(NaN)) return { rows: 1, columns: data.length, data };
    this.position = start;
    this.scope.arithmetic.spend(text.length);
    return undefined;
  }

  private computedRow(): Matrix {
    const cells: Matrix[] = [];
    while (this.take(/(?=[;\n\]])/y) === undefined) {
      cells.push(this.expression());
      // Without this, a slip such as `1.0.5` or `2x` would pass for two cells.
      if (!/[\s,;\]]/.test(this.text.slice(this.position - 1, this.position + 1))) this.unexpected();
      this.take(/,/y);
    }
    return this.scope.arithmetic.join(cells);
  }

  /** Only the strings are kept: they are names. */
  private cellArray(): Texts {
    const texts: string[] = [];
    while (!this.take(/\}'?/y)) {
      const string = this.take(STRING);
      if (string === undefined) this.expect(/[-+.\w,;\n]+/y);
      else texts.push(unquote(string));
    }
    return { kind: 'texts', texts };
  }
}

function unquote(literal: string): string {
  return literal.slice(1, -1).replaceAll(literal[0].repeat(2), literal[0]);
}
