// Makes, vets and opens the SQLite file of a workspace.
import { accessSync, constants, existsSync, renameSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { DAMAGED, errorCode, StorageError } from './errors.ts';
import { migrate, MIGRATIONS, schemaVersion } from './migrations/index.ts';

/** "GrMd", which tells a workspace from any other SQLite file. */
const APPLICATION_ID = 0x47724d64;

/** Reading all of a larger file would delay every start, so damage to its scenarios is found when they are read. */
const FULLY_CHECKED_BYTES = 256 * 2 ** 20;

/** On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore this. */
const FLUSH_THE_DRIVE = 'fullfsync = ON';

const NOT_A_WORKSPACE = 'this is not a GridMend workspace, or its start is damaged. It was left as it is';

/** Built aside and then renamed, so that a file at `path` is always a whole workspace. */
export function createWorkspaceFile(path: string): void {
  const unfinished = `${path}-new`;
  // A journal left by a workspace that was deleted would be replayed into this one.
  for (const leftover of [unfinished, `${path}-wal`, `${path}-shm`]) rmSync(leftover, { force: true });
  try {
    closing(new Database(unfinished), (database) => {
      database.pragma('journal_mode = MEMORY');
      database.pragma(FLUSH_THE_DRIVE);
      database.pragma('auto_vacuum = INCREMENTAL');
      database.pragma(`application_id = ${APPLICATION_ID}`);
      migrate(database);
    });
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
}

/** Refuses, without changing it, a file that is not a sound workspace of this release or an earlier one. */
export function openWorkspaceFile(path: string): Database.Database {
  accessSync(path, constants.W_OK);
  const fault = findFault(path);
  if (fault) throw new StorageError(`${path}: ${fault}.`);
  const database = new Database(path, { fileMustExist: true });
  try {
    database.pragma('journal_mode = WAL');
    // What has been acknowledged must outlast a power cut, not only a crash.
    database.pragma('synchronous = FULL');
    database.pragma(FLUSH_THE_DRIVE);
    database.pragma(`journal_size_limit = ${16 * 2 ** 20}`);
    database.pragma('foreign_keys = ON');
    migrate(database);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function findFault(path: string): string | undefined {
  // Closing a writable connection would fold a journal into the file; a read-only one would leave a new journal behind.
  const options = { fileMustExist: true, readonly: existsSync(`${path}-wal`) };
  try {
    return closing(new Database(path, options), (database) => {
      if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) return NOT_A_WORKSPACE;
      const version = schemaVersion(database);
      if (version > MIGRATIONS.length)
        return (
          `the workspace was saved by a newer release of GridMend (format ${version}; this release reads up to ` +
          `${MIGRATIONS.length}). It was left as it is; update GridMend to open it`
        );
      const checks = statSync(path).size > FULLY_CHECKED_BYTES ? ['(items)', '(jobs)'] : [''];
      const isSound = checks.every(
        (table) => database.pragma(`quick_check${table}`, { simple: true }) === 'ok',
      );
      return isSound ? undefined : DAMAGED;
    });
  } catch (error) {
    if (errorCode(error) === 'SQLITE_NOTADB') return NOT_A_WORKSPACE;
    throw error;
  }
}

function closing<T>(database: Database.Database, use: (database: Database.Database) => T): T {
  try {
    return use(database);
  } finally {
    database.close();
  }
}
