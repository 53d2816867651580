import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Folder } from '../../app/formats/folder.ts';
import { isFolder, onDisk } from './disk.ts';

const CHUNK_BYTES = 2 ** 20;

export function diskFolder(root: string): Folder {
  return {
    // A dataset is named after its folder, and `.` is no name.
    path: /^\.*$/.test(basename(root)) ? resolve(root) : root,
    list: (path) => {
      const folder = join(root, path);
      const names = onDisk(folder, 'read', () => readdirSync(folder));
      return names.map((name) => ({ name, isFolder: isFolder(join(folder, name)) }));
    },
    chunks: (path) => readChunks(join(root, path)),
  };
}

/** The file is open only while a chunk is read, so a reader that gives up leaves nothing open. */
function* readChunks(path: string): Generator<Uint8Array> {
  for (let position = 0; ;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const size = onDisk(path, 'read', () => {
      const descriptor = openSync(path, 'r');
      try {
        return readSync(descriptor, chunk, 0, CHUNK_BYTES, position);
      } finally {
        closeSync(descriptor);
      }
    });
    if (size === 0) return;
    position += size;
    yield chunk.subarray(0, size);
  }
}
