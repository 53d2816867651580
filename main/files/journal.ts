import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { onDisk } from './disk.ts';

/** Each record is its length and its checksum, four bytes each, and then its bytes. */
const HEADER_BYTES = 8;

/** Finished pieces of long work, appended to a file as they come, so that the work can resume after any stop. */
export class Journal<Entry> {
  readonly path: string;
  /** What earlier runs left, then what this one has added. */
  readonly entries: Entry[] = [];

  constructor(path: string) {
    this.path = path;
    if (existsSync(path)) onDisk(path, 'read', () => this.recover());
  }

  append(entry: Entry): void {
    const body = serialize(entry);
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(body.length, 0);
    header.writeUInt32LE(crc32(body), 4);
    onDisk(this.path, 'written', () => {
      mkdirSync(dirname(this.path), { recursive: true });
      appendFileSync(this.path, Buffer.concat([header, body]));
    });
    this.entries.push(entry);
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }

  /** Reads up to the first record that a crash left torn, and cuts the file there. */
  private recover(): void {
    const file = openSync(this.path, 'r');
    let end = 0;
    try {
      for (let body = readRecord(file, end); body; body = readRecord(file, end)) {
        this.entries.push(deserialize(body));
        end += HEADER_BYTES + body.length;
      }
    } finally {
      closeSync(file);
    }
    truncateSync(this.path, end);
  }
}

function readRecord(file: number, position: number): Buffer | undefined {
  const header = Buffer.alloc(HEADER_BYTES);
  readSync(file, header, { position });
  const length = header.readUInt32LE(0);
  if (length === 0 || position + HEADER_BYTES + length > fstatSync(file).size) return undefined;
  const body = Buffer.alloc(length);
  readSync(file, body, { position: position + HEADER_BYTES });
  return crc32(body) === header.readUInt32LE(4) ? body : undefined;
}
