import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { InputHash } from '../../app/api/items.ts';
import { writeCaseFile } from '../../app/formats/case-file.ts';
import { type Folder, pathIn } from '../../app/formats/folder.ts';
import { isPypsaFolder } from '../../app/formats/pypsa/csv-folder.ts';
import { openCase } from '../../app/formats/read-case.ts';
import type { Case } from '../../app/grid/case.ts';
import { InputError } from '../../app/base/errors.ts';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { diskFolder, readChunks } from './disk-folder.ts';
import { isFolder, readInput, sha256 } from './disk.ts';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export function readNamed(path: string): NamedBytes {
  return { name: path, bytes: readInput(path) };
}

export const isPypsaPath = (path: string): boolean => isFolder(path) && isPypsaFolder(diskFolder(path));

/** Reads the inputs of one run, and keeps the hash of each for its report. */
export class Inputs {
  private readonly hashByName = new Map<string, string>();

  get hashes(): InputHash[] {
    return [...this.hashByName].map(([name, sha256]) => ({ name, sha256 }));
  }

  /** A program may give the bytes in place of a path. */
  file(given: string | NamedBytes): NamedBytes {
    const file = typeof given === 'string' ? readNamed(given) : given;
    this.hashByName.set(file.name, sha256(file.bytes));
    return file;
  }

  /** A file that is too large to hold. It is hashed now, and read again each time that its chunks are asked for. */
  stream(path: string): () => Iterable<Uint8Array> {
    const hash = createHash('sha256');
    for (const chunk of readChunks(path)) hash.update(chunk);
    this.hashByName.set(path, hash.digest('hex'));
    return () => readChunks(path);
  }

  /** A file goes before a bundled case of the same name. */
  async case(pathOrName: string | Case): Promise<Case> {
    if (typeof pathOrName !== 'string') {
      this.hashByName.set(`case ${pathOrName.name}`, sha256(writeCaseFile(pathOrName)));
      return pathOrName;
    }
    if (isPypsaPath(pathOrName)) return openCase(this.folder(pathOrName));
    const isFile = existsSync(pathOrName) && !isFolder(pathOrName);
    const bundled = isFile ? undefined : loadBundledCase(pathOrName);
    if (bundled) {
      this.hashByName.set(`bundled case ${bundled.name}`, sha256(writeCaseFile(bundled)));
      return bundled;
    }
    if (existsSync(pathOrName)) return openCase(isFile ? this.file(pathOrName) : this.folder(pathOrName));
    const names = BUNDLED_CASES.map(({ name }) => name).join(', ');
    throw new InputError(`there is no such file, nor such a bundled case (${names})`, { file: pathOrName });
  }

  /** Each file is hashed as it streams past, if it is read to its end. */
  folder(path: string): Folder {
    if (existsSync(path) && !isFolder(path))
      throw new InputError('a dataset is a folder, not a file', { file: path });
    const folder = diskFolder(path);
    const { hashByName } = this;
    return {
      ...folder,
      *chunks(file) {
        const hash = createHash('sha256');
        for (const chunk of folder.chunks(file)) {
          hash.update(chunk);
          yield chunk;
        }
        hashByName.set(pathIn(folder, file), hash.digest('hex'));
      },
    };
  }
}
