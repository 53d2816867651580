// Short loops over pairs of doubles, as WebAssembly SIMD. They are assembled here when first used, so that nothing
// needs a compiler. The numbers are the opcodes of the WebAssembly 2.0 binary format.

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { run: (...values: number[]) => number } };
};

/** Bytes, nested at will. An expression leaves its value on the stack. */
export type Code = (number | Code)[];
/** As code, it gives its value. */
export type Variable = [localGet: number, index: number];

const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];
const PAGE_BYTES = 65536;
const MOST_ARRAYS = 6;
/** The length of the first array and the number come after the arrays' addresses. */
const [LENGTH, NUMBER, END, FIRST_PAIR] = [0, 1, 2, 3].map((index) => MOST_ARRAYS + index);
const MOST_PAIRS = 8;

const variable = (index: number): Variable => [0x20, index];
const unsigned = (value: number): number[] =>
  value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >> 7)];
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const binary =
  (opcode: number) =>
  (left: Code, right: Code): Code => [left, right, simd(opcode)];
/** Lanes 0 and 1 are the left pair's, and 2 and 3 the right one's. */
const lanes = (left: Code, right: Code, ...chosen: number[]): Code => [
  ...[left, right, simd(13)],
  chosen.map((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte)),
];

export const set = ([, index]: Variable, value: Code): Code => [value, 0x21, index];
export const [add, subtract, multiply, divide, larger] = [240, 241, 242, 243, 247].map(binary);
export const absolute = (value: Code): Code => [value, simd(236)];
export const swapped = (value: Variable): Code => lanes(value, value, 1, 0);
const firsts = (left: Code, right: Code): Code => lanes(left, right, 0, 2);
const seconds = (left: Code, right: Code): Code => lanes(left, right, 1, 3);
/** The sum of each pair's two halves. */
export const sums = (left: Variable, right: Variable): Code => add(firsts(left, right), seconds(left, right));

/** Offsets are in bytes, and below 128. */
export const load = (address: Code, offset = 0): Code => [address, simd(0), 3, offset];
export const loadTwice = (address: Code, offset = 0): Code => [address, simd(10), 3, offset];
export const store = (address: Code, value: Code): Code => [address, value, simd(11), 3, 0];
export const storeFirst = (address: Code, value: Code): Code => [address, value, simd(91), 3, 0, 0];
/** The address in `array` at the byte offset that a table of 32-bit integers holds. */
export const entry = (array: Variable, table: Variable, offset = 0): Code => [
  array,
  table,
  0x28,
  2,
  offset,
  0x6a,
];

export interface Scope {
  /** The addresses of the arrays that the kernel is called with. */
  arrays: Variable[];
  /** The number that it is called with, twice. */
  number: Variable;
  /** A variable that holds these two, set before the loop, since V8 would build a constant anew in every turn. */
  constant(first: number, second?: number): Variable;
  /** Variables, which start at zero. */
  pairs: Variable[];
}

export interface Loop {
  /** By how many bytes, at most 63, each array's address advances in a turn. The loop ends with the first array. */
  strides: number[];
  turn: Code;
  /** A pair, whose first half the kernel returns. Without it, the kernel returns its number. */
  result?: Code;
}

type Numbers = Float64Array | Int32Array;

/** Gives the compiled module of one loop. */
export type Kernel = () => object;

export function kernel(define: (scope: Scope) => Loop): Kernel {
  let module: object | undefined;
  return () => (module ??= new WebAssembly.Module(assemble(define)));
}

function assemble(define: (scope: Scope) => Loop): Uint8Array {
  const arrays = Array.from({ length: MOST_ARRAYS }, (_, index) => variable(index));
  const pairs = Array.from({ length: MOST_PAIRS }, (_, index) => variable(FIRST_PAIR + index));
  const fixed: Code[] = [];
  const fix = (value: Code): Variable => {
    const own = variable(FIRST_PAIR + MOST_PAIRS + fixed.length);
    fixed.push(set(own, value));
    return own;
  };
  const number = fix([variable(NUMBER), simd(20)]);
  const constant = (first: number, second = first): Variable =>
    fix([simd(12), [...new Uint8Array(Float64Array.of(first, second).buffer)]]);
  const { strides, turn, result = number } = define({ arrays, pairs, number, constant });
  const advance = strides.map((stride, index) =>
    stride ? set(arrays[index], [arrays[index], 0x41, stride, 0x6a]) : [],
  );
  const goesOn = [arrays[0], variable(END), 0x49];
  const body = [
    [2, 1, I32, MOST_PAIRS + fixed.length, V128],
    fixed,
    set(variable(END), [arrays[0], variable(LENGTH), 0x6a]),
    // if (goesOn) do { turn; advance } while (goesOn); return result[0]
    [goesOn, 0x04, 0x40, 0x03, 0x40, turn, advance, goesOn, 0x0d, 0, 0x0b, 0x0b],
    [result, simd(33), 0, 0x0b],
  ];
  const flat = (code: Code | number): number[] => (typeof code === 'number' ? [code] : code.flatMap(flat));
  const sized = (code: Code): Code => [unsigned(flat(code).length), code];
  const text = (name: string): Code => sized([...name].map((letter) => letter.charCodeAt(0)));
  const sections = {
    type: [1, sized([1, 0x60, sized([arrays.map(() => I32), I32, F64]), sized([F64])])],
    import: [2, sized([1, text('arena'), text('memory'), 2, 0, 0])],
    function: [3, sized([1, 0])],
    export: [7, sized([1, text('run'), 0, 0])],
    code: [10, sized([1, sized(body)])],
  };
  return Uint8Array.from(flat([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, Object.values(sections)]));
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
  bind(compile: Kernel, ...arrays: Numbers[]): (number?: number) => number {
    if (arrays.some(({ buffer }) => buffer !== this.memory.buffer))
      throw new Error('An array lies outside the arena.');
    const { run } = new WebAssembly.Instance(compile(), { arena: { memory: this.memory } }).exports;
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
