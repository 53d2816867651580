import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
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
