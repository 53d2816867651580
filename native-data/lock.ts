import { existsSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { errorCode, StorageError } from './errors.ts';

/**
 * Claims a workspace for this process, and returns the function that gives it up. The claim is an open
 * transaction on an empty file beside the workspace: the system drops it with the process, so it is never stale.
 */
export function lockWorkspace(path: string): () => void {
  const lockPath = `${path}-lock`;
  const lock = new Database(lockPath, { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (errorCode(error) !== 'SQLITE_BUSY') throw error;
    throw new StorageError(
      `${path}: the workspace is open in another GridMend. Use that one, close it, or open another workspace.`,
    );
  }
  if (!existsSync(lockPath)) {
    // The last holder removed the file just as we opened it, so this lock would stop nobody.
    lock.close();
    return lockWorkspace(path);
  }
  return () => {
    // Windows removes no file that is open; elsewhere it must go before the next holder can lock it.
    if (process.platform === 'win32') lock.close();
    try {
      rmSync(lockPath);
    } catch {
      // A lock file that nobody holds is harmless.
    }
    lock.close();
  };
}
