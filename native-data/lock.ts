import { rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { errorCode, StorageError } from './errors.ts';

/** Claims a workspace for this process, and returns the function that gives it up. */
export function lockWorkspace(path: string): () => void {
  const unlock = lockFile(`${path}-lock`);
  if (unlock) return unlock;
  throw new StorageError(
    `${path}: the workspace is open in another GridMend. Use that one, close it, or open another workspace.`,
  );
}

/**
 * Returns the function that gives the lock up, or nothing if another holds it. The lock is an open transaction on an
 * empty file: the system drops it with the process, so it is never stale.
 */
export function lockFile(path: string): (() => void) | undefined {
  const identity = (): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  const lock = new Database(path, { timeout: 0 });
  const opened = identity();
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (errorCode(error) === 'SQLITE_BUSY') return undefined;
    throw error;
  }
  if (opened === undefined || identity() !== opened) {
    // The last holder removed the file just as we opened it, so this lock would stop nobody.
    lock.close();
    return lockFile(path);
  }
  return () => {
    // Windows removes no file that is open; elsewhere it must go before the next holder can lock it.
    if (process.platform === 'win32') lock.close();
    try {
      rmSync(path);
    } catch {
      // A lock file that nobody holds is harmless.
    }
    lock.close();
  };
}
