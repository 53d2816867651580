import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Folder } from '../../app/formats/folder.ts';
import { isFolder, onDisk, readBlock } from './disk.ts';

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

export function* readChunks(path: string): Generator<Uint8Array> {
  for (let position = 0; ;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const size = readBlock(path, chunk, position);
    if (size === 0) return;
    position += size;
    yield chunk.subarray(0, size);
  }
}
