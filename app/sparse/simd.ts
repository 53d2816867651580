// Short loops over pairs of doubles. Each is written once, and becomes WebAssembly text that watr compiles when it is first
// used: with SIMD instructions, or with one instruction for each half where the processor lacks them (SSE4.1 on x86).
import compileText from 'watr/compile';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { run: (...values: number[]) => number } };
  validate(bytes: Uint8Array): boolean;
};

/** An expression for a pair: as one vector, and as its two halves. */
export interface Pair {
  vector: string;
  halves: string[];
}
export interface Variable extends Pair {
  name: string;
}
/** An expression for a byte address. */
export type Address = string;
export type Statement = Record<'vector' | 'scalar', string>;
type Statements = Statement | Statements[];

const PAGE_BYTES = 65536;
const MOST_ARRAYS = 6;
const MOST_PAIRS = 8;
const HALVES = [0, 1];

const variable = (name: string): Variable => ({
  name,
  vector: `(local.get ${name})`,
  halves: HALVES.map((half) => `(local.get ${name}_${half})`),
});

const operation =
  (vector: string, scalar = vector) =>
  (...operands: Pair[]): Pair => ({
    vector: `(f64x2.${vector} ${operands.map((operand) => operand.vector).join(' ')})`,
    halves: HALVES.map((half) => `(f64.${scalar} ${operands.map(({ halves }) => halves[half]).join(' ')})`),
  });
export const [add, subtract, multiply, divide, absolute] = ['add', 'sub', 'mul', 'div', 'abs'].map((name) =>
  operation(name),
);
export const larger = operation('pmax', 'max');

/** Lanes 0 and 1 are the left pair's, and 2 and 3 the right one's. */
function lanes(left: Variable, right: Variable, ...chosen: number[]): Pair {
  const bytes = chosen.flatMap((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte));
  return {
    vector: `(i8x16.shuffle ${bytes.join(' ')} ${left.vector} ${right.vector})`,
    halves: chosen.map((lane) => [...left.halves, ...right.halves][lane]),
  };
}
export const swapped = (value: Variable): Pair => lanes(value, value, 1, 0);
/** The sum of each pair's two halves. */
export const sums = (left: Variable, right: Variable): Pair =>
  add(lanes(left, right, 0, 2), lanes(left, right, 1, 3));

/** Offsets are in bytes. */
export const load = (address: Address, offset = 0): Pair => ({
  vector: `(v128.load offset=${offset} align=8 ${address})`,
  halves: HALVES.map((half) => `(f64.load offset=${offset + 8 * half} ${address})`),
});
export const loadTwice = (address: Address, offset = 0): Pair => ({
  vector: `(v128.load64_splat offset=${offset} ${address})`,
  halves: HALVES.map(() => `(f64.load offset=${offset} ${address})`),
});
/** The address in `array` at the byte offset that a table of 32-bit integers holds. */
export const entry = (array: Address, table: Address, offset = 0): Address =>
  `(i32.add ${array} (i32.load offset=${offset} ${table}))`;

// Both halves are worked out before either is kept, since each may depend on the old value of the other.
export const set = ({ name }: Variable, { vector, halves }: Pair): Statement => ({
  vector: `(local.set ${name} ${vector})`,
  scalar: `${halves.join(' ')} (local.set ${name}_1) (local.set ${name}_0)`,
});
export const store = (address: Address, { vector, halves }: Pair): Statement => ({
  vector: `(v128.store align=8 ${address} ${vector})`,
  scalar: `${address} ${halves[0]} (f64.store offset=8 ${address} ${halves[1]}) (f64.store)`,
});
export const storeFirst = (address: Address, { vector, halves }: Pair): Statement => ({
  vector: `(v128.store64_lane 0 ${address} ${vector})`,
  scalar: `(f64.store ${address} ${halves[0]})`,
});

export interface Scope {
  /** The addresses of the arrays that the kernel is called with. */
  arrays: Address[];
  /** The number that it is called with, twice. */
  number: Variable;
  /** A variable that holds these two, set before the loop, since V8 would build a constant anew in every turn. */
  constant(first: number, second?: number): Variable;
  /** Variables, which start at zero. */
  pairs: Variable[];
}

export interface Loop {
  /** By how many bytes each array's address advances in a turn. The loop ends with the first array. */
  strides: number[];
  turn: Statements;
  /** A pair, whose first half the kernel returns. Without it, the kernel returns its number. */
  result?: Pair;
}

type Numbers = Float64Array | Int32Array;

/** Gives the compiled module of one loop. */
export type Kernel = () => object;

export function kernel(define: (scope: Scope) => Loop): Kernel {
  let module: object | undefined;
  return () => (module ??= new WebAssembly.Module(compile(moduleText(define, hasSimd()))));
}

const compile = (text: string): Uint8Array => compileText(text) as Uint8Array;

let isSimdValid: boolean | undefined;
const hasSimd = (): boolean =>
  (isSimdValid ??= WebAssembly.validate(
    compile('(module (func (result v128) (f64x2.splat (f64.const 0))))'),
  ));

function moduleText(define: (scope: Scope) => Loop, isVector: boolean): string {
  const names = Array.from({ length: MOST_ARRAYS }, (_, index) => `$array${index}`);
  const arrays = names.map((name) => `(local.get ${name})`);
  const variables = Array.from({ length: MOST_PAIRS }, (_, index) => variable(`$pair${index}`));
  const before: Statement[] = [];
  const fixed = (value: Pair): Variable => {
    const own = variable(`$fixed${before.length}`);
    variables.push(own);
    before.push(set(own, value));
    return own;
  };
  const pairs = variables.slice();
  const number = fixed({
    vector: '(f64x2.splat (local.get $number))',
    halves: HALVES.map(() => '(local.get $number)'),
  });
  const constant = (first: number, second = first): Variable =>
    fixed({
      vector: `(v128.const f64x2 ${first} ${second})`,
      halves: [first, second].map((half) => `(f64.const ${half})`),
    });
  const { strides, turn, result = number } = define({ arrays, pairs, number, constant });
  const text = (code: Statements): string =>
    Array.isArray(code) ? code.map(text).join('\n') : code[isVector ? 'vector' : 'scalar'];
  const locals = variables.map(({ name }) =>
    isVector ? `(local ${name} v128)` : `(local ${name}_0 f64) (local ${name}_1 f64)`,
  );
  const advance = strides.map(
    (stride, index) => `(local.set ${names[index]} (i32.add ${arrays[index]} (i32.const ${stride})))`,
  );
  const goesOn = `(i32.lt_u ${arrays[0]} (local.get $end))`;
  return `(module
    (import "arena" "memory" (memory 0))
    (func (export "run") ${names.map((name) => `(param ${name} i32)`).join(' ')} (param $bytes i32) (param $number f64) (result f64)
      (local $end i32) ${locals.join(' ')}
      ${text(before)}
      (local.set $end (i32.add ${arrays[0]} (local.get $bytes)))
      (if ${goesOn} (then (loop $turn
        ${text(turn)}
        ${advance.join(' ')}
        (br_if $turn ${goesOn}))))
      ${isVector ? `(f64x2.extract_lane 0 ${result.vector})` : result.halves[0]}))`;
}

/** Memory that kernels can reach. It never grows, and what is not used of it costs nothing. */
export class Arena {
  private readonly memory: { buffer: ArrayBuffer };
  private used = 0;

  constructor(bytes: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.take(8 * length), length);
  }

  integers(values: ArrayLike<number>): Int32Array {
    const array = new Int32Array(this.memory.buffer, this.take(4 * values.length), values.length);
    array.set(values);
    return array;
  }

  /** The kernel as a call on these arrays, which must be this arena's. */
  bind(compiled: Kernel, ...arrays: Numbers[]): (number?: number) => number {
    if (arrays.some(({ buffer }) => buffer !== this.memory.buffer))
      throw new Error('An array lies outside the arena.');
    const { run } = new WebAssembly.Instance(compiled(), { arena: { memory: this.memory } }).exports;
    const [a, b = 0, c = 0, d = 0, e = 0, f = 0] = arrays.map(({ byteOffset }) => byteOffset);
    const { byteLength } = arrays[0];
    return (number = 0) => run(a, b, c, d, e, f, byteLength, number);
  }

  private take(bytes: number): number {
    const start = this.used;
    this.used += 64 * Math.ceil(bytes / 64);
    return start;
  }
}
