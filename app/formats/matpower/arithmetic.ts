import { type Matrix, matrix, scalar } from './values.ts';

type Operation = (left: number, right: number) => number;
/** `:` selects a whole dimension. */
export type Subscript = Matrix | ':';

const ARITHMETIC = new Map<string, Operation>([
  ['+', (left, right) => left + right],
  ['-', (left, right) => left - right],
  ['*', (left, right) => left * right],
  ['/', (left, right) => left / right],
  ['^', (left, right) => left ** right],
]);

const LOGIC = new Map<string, (left: number, right: number) => boolean>([
  ['==', (left, right) => left === right],
  ['~=', (left, right) => left !== right],
  ['<', (left, right) => left < right],
  ['<=', (left, right) => left <= right],
  ['>', (left, right) => left > right],
  ['>=', (left, right) => left >= right],
  ['&', (left, right) => left !== 0 && right !== 0],
  ['|', (left, right) => left !== 0 || right !== 0],
]);

const MATH_NAMES = [
  'sqrt',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'exp',
  'log',
  'abs',
  'floor',
  'ceil',
] as const;
const ELEMENTWISE = new Map<string, (value: number) => number>(MATH_NAMES.map((name) => [name, Math[name]]));

/** The matrix operations that case files use, within a budget that bounds the time and memory of one file. */
export class Arithmetic {
  private budget: number;
  private readonly fail: (reason: string) => never;

  constructor(budget: number, fail: (reason: string) => never) {
    this.budget = budget;
    this.fail = fail;
  }

  spend(cells: number): void {
    if (!(cells <= this.budget)) this.fail('this takes more computation than a case file is allowed');
    this.budget -= cells;
  }

  build(rows: number, columns: number, at: (row: number, column: number) => number): Matrix {
    if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0))
      this.fail('a size must be a whole number');
    this.spend(Math.max(rows, 1) * Math.max(columns, 1));
    const result = matrix(rows, columns);
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) result.data[row * columns + column] = at(row, column);
    return result;
  }

  combine(operator: string, left: Matrix, right: Matrix): Matrix {
    const [leftIsOne, rightIsOne] = [left.data.length === 1, right.data.length === 1];
    const isAlgebra = { '*': !leftIsOne && !rightIsOne, '/': !rightIsOne, '^': !leftIsOne || !rightIsOne };
    if (isAlgebra[operator as keyof typeof isAlgebra])
      this.fail(`${operator} between matrices is not evaluated`);
    const symbol = operator.replace(/^[.&|](?=.)/, '');
    const operation =
      ARITHMETIC.get(symbol) ?? LOGIC.get(symbol) ?? this.fail(`${operator} is not evaluated`);
    const [rows, columns] = (['rows', 'columns'] as const).map((side) => {
      if (left[side] !== right[side] && left[side] !== 1 && right[side] !== 1)
        this.fail(`the two sides of ${operator} differ in size`);
      return left[side] === 1 ? right[side] : left[side];
    });
    const result = this.build(rows, columns, (row, column) =>
      Number(operation(spread(left, row, column), spread(right, row, column))),
    );
    return { ...result, logical: LOGIC.has(symbol) };
  }

  transpose(value: Matrix): Matrix {
    return {
      ...this.build(value.columns, value.rows, (row, column) => spread(value, column, row)),
      logical: value.logical,
    };
  }

  range(first: number, step: number, last: number): Matrix {
    const count = step === 0 ? 0 : Math.max(0, Math.floor((last - first) / step + 1e-10) + 1);
    return this.build(1, count, (_, column) => first + column * step);
  }

  knows(name: string): boolean {
    return ELEMENTWISE.has(name) || ['size', 'length', 'find', 'zeros', 'ones'].includes(name);
  }

  call(name: string, inputs: Matrix[]): Matrix {
    const [first, second] = inputs;
    const elementwise = ELEMENTWISE.get(name);
    if (elementwise && inputs.length === 1)
      return this.build(first.rows, first.columns, (row, column) => elementwise(spread(first, row, column)));
    if (name === 'size' && inputs.length === 2)
      return scalar(second.data[0] === 1 ? first.rows : first.columns);
    if (name === 'length' && inputs.length === 1)
      return scalar(first.data.length && Math.max(first.rows, first.columns));
    if (name === 'find' && inputs.length === 1 && Math.min(first.rows, first.columns) === 1) {
      const found = this.positions({ ...first, logical: true }, Infinity);
      return this.build(found.length, 1, (row) => found[row] + 1);
    }
    if ((name === 'zeros' || name === 'ones') && inputs.length === 2)
      return this.build(first.data[0], second.data[0], () => Number(name === 'ones'));
    return this.fail(`this use of ${name} is not evaluated`);
  }

  select(source: Matrix, subscripts: Subscript[]): Matrix {
    const [rows, columns] = this.area(source, subscripts);
    if (rows.some((row) => row >= source.rows) || columns.some((column) => column >= source.columns))
      this.fail(`an index lies outside the ${source.rows} by ${source.columns} table`);
    return this.build(rows.length, columns.length, (row, column) =>
      spread(source, rows[row], columns[column]),
    );
  }

  /** A copy of the target with the selected cells replaced. It grows as needed, and `[]` deletes rows. */
  assign(target: Matrix, subscripts: Subscript[], value: Matrix): Matrix {
    const [rows, columns] = this.area(target, subscripts);
    if (value.rows === 0 && value.columns === 0 && subscripts[1] === ':')
      return this.withoutRows(target, new Set(rows));
    const isVector = Math.min(rows.length, columns.length) <= 1;
    const fits =
      value.data.length === rows.length * columns.length && (isVector || value.rows === rows.length);
    if (value.data.length !== 1 && !fits) this.fail('the two sides of = differ in size');
    this.spend(rows.length * columns.length);
    const extent = (indices: number[], size: number): number =>
      indices.reduce((most, index) => Math.max(most, index + 1), size);
    const [height, width] = [extent(rows, target.rows), extent(columns, target.columns)];
    const result = this.build(height, width, (row, column) =>
      row < target.rows && column < target.columns ? target.data[row * target.columns + column] : 0,
    );
    let next = 0;
    for (const row of rows)
      for (const column of columns)
        result.data[row * width + column] = value.data[next++ % value.data.length];
    return { ...result, lines: target.lines };
  }

  /** Side by side. */
  join(parts: Matrix[]): Matrix {
    const filled = parts.filter((part) => part.data.length > 0);
    if (filled.some((part) => part.rows !== filled[0].rows))
      this.fail('the parts of this row differ in height');
    const owners = filled.flatMap((part) => {
      this.spend(part.data.length);
      return Array.from({ length: part.columns }, (_, column) => ({ part, column }));
    });
    return this.build(filled[0]?.rows ?? 0, owners.length, (row, at) =>
      spread(owners[at].part, row, owners[at].column),
    );
  }

  private withoutRows(target: Matrix, deleted: Set<number>): Matrix {
    const kept = this.positions(':', target.rows).filter((row) => !deleted.has(row));
    const result = this.build(kept.length, target.columns, (row, column) =>
      spread(target, kept[row], column),
    );
    return { ...result, lines: target.lines?.filter((_, row) => !deleted.has(row)) };
  }

  private area(source: Matrix, subscripts: Subscript[]): [number[], number[]] {
    const [first, second] = subscripts;
    if (subscripts.length === 2)
      return [this.positions(first, source.rows), this.positions(second, source.columns)];
    if (subscripts.length === 1 && source.rows === 1) return [[0], this.positions(first, source.columns)];
    if (subscripts.length === 1 && source.columns === 1) return [this.positions(first, source.rows), [0]];
    return this.fail('a table needs two indices, a row and a column');
  }

  private positions(subscript: Subscript, size: number): number[] {
    this.spend(subscript === ':' ? size : subscript.data.length);
    if (subscript === ':') return Array.from({ length: size }, (_, index) => index);
    const values = Array.from(subscript.data);
    if (subscript.logical) return values.flatMap((value, index) => (value ? [index] : []));
    if (!values.every((value) => Number.isInteger(value) && value > 0))
      this.fail('an index must be a whole number from 1');
    return values.map((value) => value - 1);
  }
}

/** A cell, where a single row or column stands for any number of them. */
function spread({ rows, columns, data }: Matrix, row: number, column: number): number {
  return data[(rows === 1 ? 0 : row) * columns + (columns === 1 ? 0 : column)];
}
