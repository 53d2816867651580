// Follows the assignments and `if` blocks of a case file. Nothing is executed: what lies beyond plain
// arithmetic makes its target unknown, and the file is refused only if the case depends on that target.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import { LIMITS } from '../limits.ts';
import { Arithmetic } from './arithmetic.ts';
import { COLUMN_NAMES } from './column-names.ts';
import { ExpressionReader, NAME, type Scope } from './expression.ts';
import { splitStatements, type Statement } from './statements.ts';
import { lookUp, matrix, scalar, type Value, type Variables } from './values.ts';

export interface ScriptResult {
  variables: Variables;
  functionName?: string;
  /** The variable that the function returns, if it returns just one. */
  output?: string;
  warnings: string[];
}

/** `waiting` for a later branch of an `if`, or `done` with it; an error where it cannot be told what runs. */
type Block = 'running' | 'waiting' | 'done' | InputError;

const KEYWORD =
  /^(?:function|if|elseif|else|end(?:if|for|while|function)?|for|parfor|while|switch|try|return)\b/;
const ASSIGNMENT = /^[^='"]*(?:[=~<>]=[^='"]*){0,16}(?<![=~<>])=(?!=)/;
/** Commands that may change variables out of sight. A bare name may be a script, which can too. */
const OPAQUE_COMMAND = /^(?:(?:eval|evalc|evalin|assignin|load|run)\b|\w+$)/;
const HARMLESS_COMMAND =
  /^(?:disp|fprintf|warning|clc|clear|close|format|tic|toc|case|otherwise|catch|break|continue)\b/;
const BASE_BUDGET = 5e6;
const BUDGET_PER_CHARACTER = 40;
/** Making an error costs about as much as computing this many cells. */
const FAILURE_COST = 2000;

export function evaluateScript(source: string, file: string): ScriptResult {
  return new Script(source.length, file).run(splitStatements(source, file));
}

class Script {
  private readonly result: ScriptResult = { variables: new Map(), warnings: [] };
  private readonly scope: Scope;
  private readonly blocks: Block[] = [];
  /** Names that have fields. */
  private readonly structs = new Set<string>();
  private readonly skippedLines: number[] = [];
  /** Set after a `return` that may or may not be reached. */
  private doubt: InputError | undefined;
  private reader: ExpressionReader;

  constructor(characters: number, file: string) {
    const arithmetic = new Arithmetic(BASE_BUDGET + BUDGET_PER_CHARACTER * characters, (reason) =>
      this.reader.fail(reason),
    );
    this.scope = { file, variables: this.result.variables, arithmetic };
    this.reader = new ExpressionReader({ text: '', line: 1 }, this.scope);
  }

  run(statements: Iterable<Statement>): ScriptResult {
    for (const statement of statements) {
      this.reader = new ExpressionReader(statement, this.scope);
      const keyword = KEYWORD.exec(statement.text)?.[0];
      if (keyword === 'function' && this.result.functionName !== undefined) break;
      if (keyword === 'return' && this.state() === 'running') break;
      if (keyword) this.control(keyword, statement);
      else this.perform(statement);
    }
    if (this.skippedLines.length > 0)
      this.result.warnings.push(
        `Commands are never run; skipped: ${nameSome('line', 'lines', this.skippedLines)}.`,
      );
    return this.result;
  }

  private state(): 'running' | 'skipping' | InputError {
    const { blocks } = this;
    if (blocks.includes('waiting') || blocks.includes('done')) return 'skipping';
    return blocks.find((block) => block instanceof InputError) ?? this.doubt ?? 'running';
  }

  private control(keyword: string, { text, line }: Statement): void {
    const { blocks } = this;
    this.reader.take(/\w+/y);
    if (keyword === 'function') {
      const header = /^function(?:\s+(\w+)\s*=|\s*\[\s*(\w+)\s*\]\s*=|[^=]*=)?\s*(\w*)/.exec(text) ?? [];
      Object.assign(this.result, { output: header[1] ?? header[2], functionName: header[3] });
    } else if (keyword === 'return') {
      const state = this.state();
      if (state instanceof InputError) this.doubt = state;
    } else if (keyword.startsWith('end')) blocks.pop();
    else if (keyword === 'if') blocks.push(this.condition());
    else if (keyword.startsWith('else')) {
      const previous = blocks.pop() ?? this.reader.fail(`${keyword} without if`);
      if (previous === 'waiting') blocks.push(keyword === 'else' ? 'running' : this.condition());
      else blocks.push(previous === 'running' ? 'done' : previous);
      if (keyword === 'else' && text !== keyword)
        this.perform({ text: text.slice(keyword.length).trim(), line });
    } else
      blocks.push(
        new InputError(`the case is changed in a "${keyword}" block, which is not evaluated`, {
          file: this.scope.file,
          line,
        }),
      );
    if (blocks.length > LIMITS.nesting)
      this.reader.fail(`blocks are nested deeper than the limit of ${LIMITS.nesting}`);
  }

  private condition(): Block {
    if (this.state() === 'skipping') return 'done';
    const value = this.attempt(() => this.reader.value());
    if (value.kind === 'unknown') return value.error;
    return value.kind === 'texts' || (value.data.length > 0 && !value.data.includes(0))
      ? 'running'
      : 'waiting';
  }

  private perform(statement: Statement): void {
    const state = this.state();
    if (state === 'skipping') return;
    this.reader = new ExpressionReader(statement, this.scope);
    const { text } = statement;
    if (!ASSIGNMENT.test(text)) return this.command(statement);
    if (text.startsWith('[')) return this.assignList(text);
    const name = this.reader.expect(NAME);
    if (state !== 'running') this.set(name, { kind: 'unknown', error: state });
    else if (/^[\w.]+\s*=\s*struct(\(\s*\))?$/.test(text)) this.forget(name);
    else
      this.set(
        name,
        this.attempt(() => this.assigned(name)),
      );
  }

  private command({ text, line }: Statement): void {
    if (text === 'define_constants') {
      for (const [name, value] of [...COLUMN_NAMES.values()].flat()) this.set(name, scalar(value));
    } else if (!HARMLESS_COMMAND.test(text) && !this.structs.has(text) && !this.scope.variables.has(text)) {
      if (OPAQUE_COMMAND.test(text))
        this.reader.fail(`${quote(text)} may change the case, and commands are never run`);
      if (/^[-+.\d]/.test(text)) this.reader.fail('these numbers stand outside any table');
      this.skippedLines.push(line);
    }
  }

  /** `[PQ, PV, ...] = idx_bus`, where the position of a name gives its value. */
  private assignList(text: string): void {
    const [left, right] = text.split('=', 2);
    const constants = COLUMN_NAMES.get(right.replace('()', '').trim());
    left.match(/[\w.]+|~/g)?.forEach((name, index) => {
      const known = (): Value =>
        scalar(constants?.[index]?.[1] ?? this.reader.fail(`${quote(right.trim())} is not evaluated`));
      this.set(name, this.attempt(known));
    });
  }

  private assigned(name: string): Value {
    const { reader, scope } = this;
    if (reader.take(/=/y)) return reader.value();
    const target = lookUp(scope.variables, name) ?? matrix(0, 0);
    if (target.kind === 'unknown') return target;
    reader.expect(/\(/y);
    if (target.kind === 'texts') return reader.fail('text cannot be changed by index');
    const subscripts = reader.subscripts(target);
    reader.expect(/=/y);
    const value = reader.value();
    return value.kind === 'matrix'
      ? scope.arithmetic.assign(target, subscripts, value)
      : reader.fail('a table holds numbers, not text');
  }

  private attempt(evaluate: () => Value): Value {
    try {
      return evaluate();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.scope.arithmetic.spend(FAILURE_COST);
      return { kind: 'unknown', error };
    }
  }

  private set(name: string, value: Value): void {
    this.forget(name);
    this.scope.variables.set(name, value);
    if (name.includes('.')) this.structs.add(name.slice(0, name.indexOf('.')));
  }

  private forget(name: string): void {
    const { variables, arithmetic } = this.scope;
    variables.delete(name);
    if (!this.structs.delete(name)) return;
    arithmetic.spend(variables.size);
    for (const field of variables.keys()) if (field.startsWith(`${name}.`)) variables.delete(field);
  }
}
