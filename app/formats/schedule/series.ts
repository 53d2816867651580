// A table by element and time, whatever its layout, in a few bytes for each value.
import type { Moment } from './moments.ts';

/** How a table names an element: by one text, or by several columns. */
export interface ElementName {
  /** The whole of it, for messages and the map of names. */
  text: string;
  name?: string;
  bus?: string;
  /** A machine's id or a branch's circuit. */
  id?: string;
  from?: string;
  to?: string;
  /** What the column of names is headed as, or a column beside it says. */
  kind?: 'unit' | 'branch' | 'bus' | 'area' | 'zone';
}

export type Quantity = 'value' | 'charging' | 'status' | 'reactive';

export interface Series {
  element: ElementName;
  quantity: Quantity;
  /** In MW for each unit of the table's. `share` is of the unit's capacity, and `energy` is MWh in the step. */
  measure: Measure;
  values: CompactValues;
  /** How its first cell without a number is written, unless that is empty: `NaN`. */
  absentAs?: string;
  /** Where its name first stands. */
  line: number;
}

export interface Measure {
  scale: number;
  basis: 'power' | 'energy' | 'share';
}

/** The measure of a table that states none. */
export const UNSTATED: Measure = { scale: 1, basis: 'power' };

export interface SeriesTable {
  series: Series[];
  /** By step, in the order met. */
  moments: Moment[];
  /** A date that the title gives. */
  titleDate?: Moment;
}

/** Those that are given, in the order met and times the series' scale. */
export function valuesOf({ values, measure }: Series, { moments }: SeriesTable): number[] {
  return moments.map((_, step) => (values.at(step) ?? NaN) * measure.scale).filter(Number.isFinite);
}

const BLOCK = 256;
/** The codes 0 and 1 stand for a value never given and for an empty cell. */
const FIRST_CODE = 2;
const FIXED_SCALE = 1e4;
const FIXED_ZERO = 2 ** 31;

type Block = Uint8Array | Uint32Array | Float64Array;

/** Numbers by step, kept exactly. Each block is as narrow as its values allow: most are 0, 1 or have few decimals. */
export class CompactValues {
  readonly #blocks: (Block | undefined)[] = [];

  /** Undefined if it was never given, and NaN for an empty cell. */
  at(step: number): number | undefined {
    const block = this.#blocks[Math.floor(step / BLOCK)];
    return block && decode(block, step % BLOCK);
  }

  set(step: number, value: number): void {
    const index = Math.floor(step / BLOCK);
    let block = (this.#blocks[index] ??= new Uint8Array(BLOCK));
    while (!encode(block, step % BLOCK, value)) block = this.#blocks[index] = widened(block);
  }
}

function decode(block: Block, at: number): number | undefined {
  const code = block[at];
  if (block instanceof Float64Array) return code === Infinity ? undefined : code;
  if (code < FIRST_CODE) return code === 0 ? undefined : NaN;
  return block instanceof Uint8Array ? code - FIRST_CODE : (code - FIXED_ZERO) / FIXED_SCALE;
}

/** False if the block is too narrow for the value. */
function encode(block: Block, at: number, value: number): boolean {
  if (block instanceof Float64Array) block[at] = value;
  else if (Number.isNaN(value)) block[at] = 1;
  else {
    const before = block[at];
    block[at] =
      block instanceof Uint8Array ? value + FIRST_CODE : Math.round(value * FIXED_SCALE) + FIXED_ZERO;
    if (decode(block, at) === value) return true;
    block[at] = before;
    return false;
  }
  return true;
}

function widened(block: Block): Block {
  const wider = block instanceof Uint8Array ? new Uint32Array(BLOCK) : new Float64Array(BLOCK).fill(Infinity);
  for (let at = 0; at < BLOCK; at++) {
    const value = decode(block, at);
    if (value !== undefined) encode(wider, at, value);
  }
  return wider;
}
