import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { isFolder, onDisk } from './disk.ts';

type Contents = Uint8Array | string;

/** Paths relative to the folder, each with its contents whole or as pieces of text. */
type Files = Iterable<readonly [string, Contents | Iterable<string>]>;

const INNER_DRAFT = '.gridmend-draft';

/** Afterwards the path holds either all of the new contents or whatever it held before. */
export function writeAtomically(path: string, contents: Contents): void {
  // A pipe or a device, such as /dev/null, is written to and must not be replaced.
  if (existsSync(path) && !statSync(path).isFile())
    return onDisk(path, 'written', () => writeFileSync(path, contents));
  viaDraft(path, (draft, target) => {
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    writeFileSync(draft, contents, { mode, flush: true });
    renameSync(draft, target);
  });
}

/** The same for a folder, which is replaced whole. */
export function writeFolderAtomically(path: string, files: Files): void {
  if (isFolder(path) && folderEntries(path).length === 0) return fillEmptyFolder(path, files);
  viaDraft(path, (draft, target) => {
    writeFiles(draft, files);
    if (!isFolder(target)) return renameSync(draft, target);
    const previous = `${draft}.previous`;
    renameSync(target, previous);
    try {
      renameSync(draft, target);
    } catch (error) {
      renameSync(previous, target);
      throw error;
    }
    rmSync(previous, { recursive: true });
  });
}

/** What a folder holds, apart from the draft that a killed run may have left in it. */
export function folderEntries(path: string): string[] {
  return onDisk(path, 'read', () => readdirSync(path)).filter((name) => name !== INNER_DRAFT);
}

/** An empty folder may be a mount point or somebody's working directory, so it is filled rather than replaced. */
function fillEmptyFolder(path: string, files: Files): void {
  const draft = join(path, INNER_DRAFT);
  onDisk(path, 'written', () => {
    try {
      rmSync(draft, { recursive: true, force: true });
      writeFiles(draft, files);
      for (const name of readdirSync(draft)) renameSync(join(draft, name), join(path, name));
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
}

function writeFiles(folder: string, files: Files): void {
  mkdirSync(folder);
  for (const [name, contents] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isWhole = typeof contents === 'string' || contents instanceof Uint8Array;
    const file = openSync(join(folder, name), 'w');
    try {
      for (const piece of isWhole ? [contents] : contents) writeFileSync(file, piece);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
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
    mkdirSync(dirname(target), { recursive: true });
    try {
      write(draft, target);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
}
