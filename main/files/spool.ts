import { randomBytes } from 'node:crypto';
import { appendFileSync, closeSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { decode, encode } from '../../native-data/encoding.ts';
import { onDisk } from './disk.ts';

/** A small study never touches the disk. */
const BYTES_IN_MEMORY = 2 ** 20;

/** For a process that streams. Left to itself, V8 lets garbage grow to four times what is alive before it collects it. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

/** A list that is written once and read often, and that moves to a temporary file when it grows. */
export class Spool<Item> implements Iterable<Item> {
  private readonly path = join(tmpdir(), `gridmend-${randomBytes(8).toString('hex')}.spool`);
  private readonly held: Buffer[] = [];
  private readonly lengths: number[] = [];
  private bytes = 0;
  private file?: number;

  get length(): number {
    return this.held.length + this.lengths.length;
  }

  push(item: Item): void {
    const body = encode(item);
    this.bytes += body.length;
    if (this.bytes <= BYTES_IN_MEMORY) return void this.held.push(Buffer.from(body));
    onDisk(this.path, 'written', () => appendFileSync((this.file ??= this.open()), body));
    this.lengths.push(body.length);
  }

  *[Symbol.iterator](): Generator<Item> {
    for (const body of this.held) yield decode<Item>(body);
    let position = 0;
    for (const length of this.lengths) {
      const body = Buffer.allocUnsafe(length);
      position += onDisk(this.path, 'read', () => readSync(this.file ?? -1, body, { position }));
      yield decode<Item>(body);
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  /** Unlinked while open, the file goes with the process, however that ends. */
  private open(): number {
    const file = openSync(this.path, 'wx+', 0o600);
    rmSync(this.path);
    return file;
  }
}
