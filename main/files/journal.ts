import { appendFileSync, existsSync, rmSync, statSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../app/base/errors.ts';
import { decode, encode, isEncoded } from '../../native-data/encoding.ts';
import { makeFolder, onDisk, readBlock } from './disk.ts';

/** Each record is its length and its checksum, four bytes each, and then its bytes. */
const HEADER_BYTES = 8;
const BLOCK_BYTES = 2 ** 20;

/**
 * Finished pieces of long work, appended to a file as they come, so that the work can resume after any stop.
 * Iterating reads them back from the disk, in order; none is kept in memory.
 */
export class Journal<Entry> implements Iterable<Entry> {
  readonly path: string;
  private size = 0;
  private records = 0;
  private hasTornEnd = false;

  /** Keeps what earlier runs left, up to the first record that is torn or in another encoding. Reading changes nothing. */
  constructor(path: string) {
    this.path = path;
    if (!existsSync(path)) return;
    const fileSize = onDisk(path, 'read', () => statSync(path).size);
    for (const body of readRecords(path, fileSize)) {
      this.size += HEADER_BYTES + body.length;
      this.records++;
    }
    this.hasTornEnd = this.size < fileSize;
  }

  get count(): number {
    return this.records;
  }

  [Symbol.iterator](): Generator<Entry> {
    return this.from(0);
  }

  /** The records before `first` are not decoded. */
  *from(first: number): Generator<Entry> {
    let unread = this.records;
    for (const body of readRecords(this.path, this.size)) {
      if (this.records - unread-- >= first) yield decode<Entry>(body);
    }
    if (unread > 0) throw new InputError('was changed by another program while in use', { file: this.path });
  }

  append(entry: Entry): void {
    const body = encode(entry);
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(body.length, 0);
    header.writeUInt32LE(crc32(body), 4);
    onDisk(this.path, 'written', () => {
      if (this.size === 0) makeFolder(dirname(this.path));
      if (this.hasTornEnd) truncateSync(this.path, this.size);
      this.hasTornEnd = false;
      appendFileSync(this.path, Buffer.concat([header, body]));
    });
    this.size += HEADER_BYTES + body.length;
    this.records++;
  }

  remove(): void {
    rmSync(this.path, { force: true });
    this.size = this.records = 0;
    this.hasTornEnd = false;
  }
}

/** The sound records in the first `size` bytes. Each is a view that the next one overwrites. */
function* readRecords(path: string, size: number): Generator<Buffer> {
  let block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, size));
  let blockStart = 0;
  let blockEnd = 0;
  const bytesAt = (start: number, length: number): Buffer | undefined => {
    if (start + length > size) return undefined;
    if (start + length > blockEnd) {
      if (length > block.length) block = Buffer.allocUnsafe(length);
      blockStart = start;
      blockEnd = start + readBlock(path, block, start);
    }
    return start + length > blockEnd
      ? undefined
      : block.subarray(start - blockStart, start - blockStart + length);
  };
  for (let at = 0, header; (header = bytesAt(at, HEADER_BYTES));) {
    const checksum = header.readUInt32LE(4);
    const body = bytesAt(at + HEADER_BYTES, header.readUInt32LE(0));
    if (!body || !isEncoded(body) || crc32(body) !== checksum) return;
    at += HEADER_BYTES + body.length;
    yield body;
  }
}
