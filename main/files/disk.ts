import { createHash } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readFileSync, readSync, renameSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../app/base/errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of this path is a file, not a folder',
  EEXIST: 'part of this path is a file, not a folder',
  EISDIR: 'this is a folder, not a file',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EROFS: 'the folder is read-only',
  EBUSY: 'another program has it open',
  ENAMETOOLONG: 'the name is too long',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
};

const DENIED = {
  read: 'permission is denied',
  written: 'permission is denied; the folder is read-only, or another program has the file open',
};

/** Some three seconds in all. */
const [FIRST_WAIT_MS, LAST_WAIT_MS] = [25, 1600];

/** Runs file operations on `path`, turning the system's error codes into messages for the user. */
export function onDisk<T>(path: string, access: 'read' | 'written', operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === undefined || (syscall === undefined && !(code in CAUSES))) throw error;
    const cause = code === 'EACCES' || code === 'EPERM' ? DENIED[access] : (CAUSES[code] ?? message);
    throw new InputError(`cannot be ${access}: ${cause}`, { file: path });
  }
}

export function readInput(path: string): Uint8Array {
  return onDisk(path, 'read', () => readFileSync(path));
}

/** Fills the block from a position, and gives the bytes read. A reader that gives up thus leaves no file open. */
export function readBlock(path: string, block: Uint8Array, position: number): number {
  return onDisk(path, 'read', () => {
    const file = openSync(path, 'r');
    try {
      return readSync(file, block, { position });
    } finally {
      closeSync(file);
    }
  });
}

/** On Windows, making a drive's root fails although it exists, even with `recursive`. */
export function makeFolder(path: string): void {
  if (!isFolder(path)) mkdirSync(path, { recursive: true });
}

/** Windows refuses a rename while a program has either file open. A virus scanner lets go soon; Excel does not. */
export function renameWhenFree(from: string, to: string, shownAs = to): void {
  for (const ms of waitsToRename(from, to, shownAs))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** The same for a process that must go on answering. */
export async function renameWhenFreeAsync(from: string, to: string): Promise<void> {
  for (const ms of waitsToRename(from, to, to)) await setTimeout(ms);
}

/** Tries the rename, and after each refusal gives the time to wait before the next try. */
function* waitsToRename(from: string, to: string, shownAs: string): Generator<number> {
  for (let ms = FIRST_WAIT_MS; ; ms *= 2) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (process.platform !== 'win32' || !['EPERM', 'EACCES', 'EBUSY'].includes(code)) throw error;
    }
    if (ms > LAST_WAIT_MS)
      throw new InputError(
        'cannot be replaced: it is read-only, or open in another program such as Excel. Close it there and try again',
        { file: shownAs },
      );
    yield ms;
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function sha256(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex');
}
