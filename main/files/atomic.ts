import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import type { Contents } from '../../app/study/study.ts';
import { isFolder, makeFolder, onDisk, renameWhenFree } from './disk.ts';

type Piece = Uint8Array | string;
export type { Contents };

/** Paths relative to the folder, each with its contents. */
export type Files = Iterable<readonly [string, Contents]>;

const INNER_DRAFT = '.gridmend-draft';

/** Afterwards the path holds either all of the new contents or whatever it held before. */
export function writeAtomically(path: string, contents: Contents): void {
  // A pipe or a device, such as /dev/null, is written to and must not be replaced.
  if (existsSync(path) && !statSync(path).isFile())
    return onDisk(path, 'written', () => writeFile(path, contents));
  viaDraft(path, (draft, target) => {
    writeFile(draft, contents, statSync(target, { throwIfNoEntry: false })?.mode);
    renameWhenFree(draft, target, path);
  });
}

/** The same for a folder, which is replaced whole. */
export function writeFolderAtomically(path: string, files: Files): void {
  // An empty folder may be a mount point or somebody's working directory, so it is filled rather than replaced.
  if (isFolder(path) && folderEntries(path).length === 0) return addToFolder(path, files);
  viaDraft(path, (draft, target) => {
    writeFiles(draft, files);
    if (!isFolder(target)) return renameWhenFree(draft, target, path);
    const previous = `${draft}.previous`;
    renameWhenFree(target, previous, path);
    try {
      renameWhenFree(draft, target, path);
    } catch (error) {
      renameWhenFree(previous, target);
      throw error;
    }
    rmSync(previous, { recursive: true });
  });
}

/** What a folder holds, apart from the draft that a killed run may have left in it. */
export function folderEntries(path: string): string[] {
  return onDisk(path, 'read', () => readdirSync(path)).filter((name) => name !== INNER_DRAFT);
}

/** Leaves whatever else the folder holds. No file appears in it until all have been written. */
export function addToFolder(path: string, files: Files): void {
  const draft = join(path, INNER_DRAFT);
  onDisk(path, 'written', () => {
    try {
      makeFolder(path);
      rmSync(draft, { recursive: true, force: true });
      writeFiles(draft, files);
      for (const name of readdirSync(draft)) renameWhenFree(join(draft, name), join(path, name));
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
}

function writeFiles(folder: string, files: Files): void {
  mkdirSync(folder);
  for (const [name, contents] of files) {
    makeFolder(dirname(join(folder, name)));
    writeFile(join(folder, name), contents);
  }
}

export function piecesOf(contents: Contents): Iterable<Piece> {
  return typeof contents === 'string' || contents instanceof Uint8Array ? [contents] : contents;
}

function writeFile(path: string, contents: Contents, mode?: number): void {
  const file = openSync(path, 'w', mode);
  try {
    for (const piece of piecesOf(contents)) writeFileSync(file, piece);
    if (fstatSync(file).isFile()) fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Lets long work fail before it starts rather than when it saves. */
export function checkWritable(path: string, kind: 'file' | 'folder' = 'file'): void {
  if (path === '') throw new InputError(`the name of the output ${kind} is empty`);
  const exists = existsSync(path);
  if (exists && isFolder(path) !== (kind === 'folder'))
    throw new InputError(`cannot be written: this is not a ${kind}`, { file: path });
  let nearest = resolve(path);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  onDisk(path, 'written', () => accessSync(exists ? path : `${nearest}/`, constants.W_OK));
}

/** The draft lies beside its target, since a rename is atomic only within one file system. */
function viaDraft(path: string, write: (draft: string, target: string) => void): void {
  onDisk(path, 'written', () => {
    const target = existsSync(path) ? realpathSync(path) : resolve(path);
    const draft = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}.draft`);
    makeFolder(dirname(target));
    try {
      write(draft, target);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
}
