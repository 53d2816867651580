import { InputError } from '../base/errors.ts';

const MEBIBYTE = 2 ** 20;

/** Far above real use: the largest public cases, of 80,000 buses, take about 30 MiB. */
export const LIMITS = {
  /** A file that is read whole. The tables of a dataset folder are streamed and have no limit. */
  fileBytes: 400 * MEBIBYTE,
  /** What a compressed file or workbook may expand to. */
  expandedBytes: 400 * MEBIBYTE,
  /** One HDF5 file, before and after decompression. */
  hdf5Bytes: 1800 * MEBIBYTE,
  /** Compressed data may not expand by more than this factor, beyond the first `smallBytes`. */
  expansionRatio: 200,
  smallBytes: 32 * MEBIBYTE,
  /** One row of a text table. */
  rowCharacters: 64 * MEBIBYTE,
  /** The contingencies of a .con file, or the rows of any other list. */
  listEntries: 2_000_000,
  /** Brackets, structs and blocks within one another. */
  nesting: 64,
};

export function tooLarge(what: string, limit: number, file: string): InputError {
  return new InputError(`${what} is larger than the limit of ${Math.round(limit / MEBIBYTE)} MiB`, { file });
}

/** How large `packedBytes` of compressed data may become. */
export function expansionLimit(packedBytes: number, ceiling = LIMITS.expandedBytes): number {
  return Math.min(ceiling, LIMITS.smallBytes + LIMITS.expansionRatio * packedBytes);
}
