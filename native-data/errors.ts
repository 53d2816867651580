/** The workspace or its disk cannot be used. The message is for the user. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

export const DAMAGED =
  'the workspace is damaged. It was left as it is; open a backup or create a new workspace';
const FULL = 'the disk is full. Nothing was changed; free some space and try again';
const READ_ONLY = 'it cannot be written to, because the file or its folder is read-only. Nothing was changed';

/** By the start of SQLite's or the system's error code. The first match counts. */
const CAUSES: [RegExp, string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, FULL],
  // A quota or a limit on file size reaches SQLite as a failed write.
  [/^SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE|FSYNC)/, `it could not be written, most likely because ${FULL}`],
  [/^(SQLITE_READONLY|SQLITE_PERM|EROFS|EACCES|EPERM)/, READ_ONLY],
  [/^(SQLITE_CORRUPT|SQLITE_NOTADB)/, DAMAGED],
  [/^SQLITE_BUSY/, 'another program is writing to it. Close that program and try again'],
  [/^(SQLITE_CANTOPEN|SQLITE_IOERR|EIO)/, 'the disk did not let it be read or written'],
  [/^(ENOTDIR|EEXIST)/, 'a file stands where its folder should be'],
];

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** A StorageError about `path` if the disk or the database is to blame, and otherwise the error itself. */
export function explainStorageError(error: unknown, path: string): unknown {
  const cause = CAUSES.find(([codes]) => codes.test(errorCode(error)))?.[1];
  return cause ? new StorageError(`${path}: ${cause}.`, { cause: error }) : error;
}
