import { errorCode } from '../../native-data/errors.ts';
import { lockFile } from '../../native-data/lock.ts';

/**
 * Gives the function that unlocks, or nothing if another process holds the lock. A file system that has no locks, as on
 * some clusters, is no reason to refuse the work.
 */
export function tryLock(path: string): (() => void) | undefined {
  try {
    return lockFile(path);
  } catch (error) {
    if (errorCode(error)?.startsWith('SQLITE_')) return () => undefined;
    throw error;
  }
}
