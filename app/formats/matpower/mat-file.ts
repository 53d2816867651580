// MAT files of level 5, which is what MATLAB writes with -v6 and -v7: tagged elements, each perhaps compressed.
import { InputError } from '../../base/errors.ts';
import { inflate, startsWith } from '../bytes/unpack.ts';
import { expansionLimit, LIMITS, tooLarge } from '../limits.ts';
import { matrix, type Value, type Variables } from './values.ts';

interface Element {
  type: number;
  bytes: Uint8Array;
}

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const CLASS = { cell: 1, struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15 };

type Getter =
  | 'getInt8'
  | 'getUint8'
  | 'getInt16'
  | 'getUint16'
  | 'getInt32'
  | 'getUint32'
  | 'getFloat32'
  | 'getFloat64'
  | 'getBigInt64'
  | 'getBigUint64';
/** By element type. Doubles are often stored in the narrowest type that holds them. */
const STORAGE: Partial<Record<number, [Getter, size: number]>> = {
  1: ['getInt8', 1],
  2: ['getUint8', 1],
  3: ['getInt16', 2],
  4: ['getUint16', 2],
  5: ['getInt32', 4],
  6: ['getUint32', 4],
  7: ['getFloat32', 4],
  9: ['getFloat64', 8],
  12: ['getBigInt64', 8],
  13: ['getBigUint64', 8],
  17: ['getUint16', 2],
  18: ['getUint32', 4],
};

export const isMatFile = (bytes: Uint8Array): boolean =>
  startsWith(bytes, 'MATLAB ') &&
  ['IM', 'MI'].some((mark) => startsWith(bytes.subarray(HEADER_BYTES - 2), mark));

export function readMatFile(bytes: Uint8Array, file: string): Variables {
  if (startsWith(bytes, 'MATLAB 7.3'))
    throw new InputError("MAT files of version 7.3 are not read; save it with the option '-v7'", { file });
  return new MatReader(bytes, file).variables;
}

class MatReader {
  readonly variables: Variables = new Map();
  private readonly file: string;
  private readonly littleEndian: boolean;

  constructor(bytes: Uint8Array, file: string) {
    this.file = file;
    this.littleEndian = startsWith(bytes.subarray(HEADER_BYTES - 2), 'IM');
    let allowance = expansionLimit(bytes.length);
    for (const element of this.elements(bytes.subarray(HEADER_BYTES))) {
      const expanded =
        element.type === COMPRESSED ? inflate(element.bytes, 'zlib', file, allowance) : undefined;
      allowance -= expanded?.length ?? 0;
      for (const array of expanded ? this.elements(expanded) : [element]) this.store(array, undefined, 0);
    }
  }

  private damaged(): never {
    throw new InputError('the MAT file is damaged or cut short', { file: this.file });
  }

  private *elements(bytes: Uint8Array): Generator<Element, void> {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let offset = 0; offset + 8 <= bytes.length;) {
      // An element of up to four bytes keeps its size in the upper half of its tag.
      const tag = view.getUint32(offset, this.littleEndian);
      const [type, smallSize] = [tag & 0xffff, tag >>> 16];
      const size = smallSize || view.getUint32(offset + 4, this.littleEndian);
      const start = offset + (smallSize ? 4 : 8);
      if (start + size > bytes.length || type === 0) this.damaged();
      yield { type, bytes: bytes.subarray(start, start + size) };
      offset = type === COMPRESSED ? start + size : offset + 8 * Math.ceil((start + size - offset) / 8);
    }
  }

  private numbers({ type, bytes }: Element): Float64Array {
    const [getter, size] = STORAGE[type] ?? this.damaged();
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (8 * (bytes.length / size) > LIMITS.expandedBytes)
      throw tooLarge('a matrix', LIMITS.expandedBytes, this.file);
    return new Float64Array(Math.floor(bytes.length / size)).map((_, at) =>
      Number(view[getter](at * size, this.littleEndian)),
    );
  }

  private text(element: Element): string {
    if (element.type === UTF8) return new TextDecoder().decode(element.bytes);
    return Array.from(this.numbers(element), (code) => String.fromCharCode(code)).join('');
  }

  private array({ type, bytes }: Element) {
    const parts = this.elements(bytes);
    const next = (): Element => parts.next().value ?? this.damaged();
    if (type !== MATRIX) this.damaged();
    const kind = this.numbers(next())[0] & 0xff;
    // Objects, such as MATLAB's newer strings and tables, have no dimensions here.
    if (kind > CLASS.lastNumeric) return undefined;
    const dimensions = this.numbers(next());
    return { kind, dimensions, name: this.text(next()), next, parts };
  }

  /** A struct's fields are stored under dotted names. */
  private store(element: Element, path: string | undefined, depth: number): void {
    if (depth > LIMITS.nesting)
      throw new InputError(`structs are nested deeper than the limit of ${LIMITS.nesting}`, {
        file: this.file,
      });
    const array = element.bytes.length > 0 && this.array(element);
    if (!array) return;
    const name = path ?? array.name;
    if (array.kind !== CLASS.struct) return void this.variables.set(name, this.value(array, name));
    if (array.dimensions.some((size) => size !== 1)) return;
    const [width] = this.numbers(array.next());
    const names = this.text(array.next());
    for (let start = 0; start < names.length; start += width)
      this.store(array.next(), `${name}.${names.slice(start, start + width).split('\0')[0]}`, depth + 1);
  }

  private value(
    { kind, dimensions, next, parts }: NonNullable<ReturnType<MatReader['array']>>,
    name: string,
  ): Value {
    const [rows, columns] = dimensions;
    if (dimensions.includes(0)) return matrix(0, 0);
    if (kind === CLASS.char) return { kind: 'texts', texts: [this.text(next())] };
    const columnMajor = (at: number): number => (at % columns) * rows + Math.floor(at / columns);
    if (kind === CLASS.cell) {
      const texts = Array.from(parts, (part) => this.cellText(part));
      return { kind: 'texts', texts: texts.map((text, at) => texts[columnMajor(at)] ?? text) };
    }
    if (kind < CLASS.firstNumeric || dimensions.length !== 2)
      return {
        kind: 'unknown',
        error: new InputError('this is not a plain matrix', { file: this.file, at: name }),
      };
    const byColumn = this.numbers(next());
    if (byColumn.length !== rows * columns || rows < 0) this.damaged();
    return matrix(
      rows,
      columns,
      byColumn.map((_, at) => byColumn[columnMajor(at)]),
    );
  }

  private cellText(element: Element): string {
    const array = element.bytes.length > 0 && this.array(element);
    return array && array.kind === CLASS.char && !array.dimensions.includes(0) ? this.text(array.next()) : '';
  }
}
