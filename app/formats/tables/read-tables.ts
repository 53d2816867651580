import { InputError } from '../../base/errors.ts';
import { isZip, startsWith } from '../bytes/unpack.ts';
import { readCsv } from './read-csv.ts';
import { readXlsx } from './read-xlsx.ts';
import type { Table } from './table.ts';

const CHUNK_BYTES = 2 ** 16;

/** So that a long text is never held whole. */
export function* inChunks(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield bytes.subarray(start, start + CHUNK_BYTES);
}

/** The sheets of a workbook, or the one table of a text file. */
export function readTables(bytes: Uint8Array, file: string): Table[] {
  if (startsWith(bytes, '\xd0\xcf\x11\xe0'))
    throw new InputError('this is an old or password-protected workbook; save it as plain xlsx or CSV', {
      file,
    });
  return isZip(bytes) ? readXlsx(bytes, file) : [readCsv(inChunks(bytes), file)];
}
