import { accessSync, constants, existsSync, lstatSync, mkdirSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Database from 'better-sqlite3';
import { Entries } from './entries.ts';
import { explainStorageError, StorageError } from './errors.ts';
import { Hours } from './hours.ts';
import { Items } from './items.ts';
import { JobLog } from './job-log.ts';
import { lockWorkspace } from './lock.ts';
import { OutageResults } from './outage-results.ts';
import { Results } from './results.ts';
import { Scenarios } from './scenarios.ts';
import { sweepStep } from './sweep.ts';
import { createWorkspaceFile, openWorkspaceFile } from './workspace-file.ts';

/** One workspace file. A single process may write to it; its job processes only read. */
export class Store {
  readonly path: string;
  readonly items: Items;
  readonly scenarios: Scenarios;
  readonly results: Results;
  readonly hours: Hours;
  readonly outages: OutageResults;
  readonly entries: Entries;
  readonly jobs: JobLog;
  private readonly database: Database.Database;
  private readonly unlock?: () => void;

  private constructor(path: string, database: Database.Database, unlock?: () => void) {
    this.path = path;
    this.database = database;
    this.unlock = unlock;
    this.items = new Items(database);
    this.scenarios = new Scenarios(database);
    this.results = new Results(database);
    this.hours = new Hours(database);
    this.outages = new OutageResults(database);
    this.entries = new Entries(database);
    this.jobs = new JobLog(database);
  }

  /** Throws a StorageError, having changed nothing, if the workspace cannot be used. */
  static open(givenPath: string, { create = false } = {}): Store {
    let unlock: (() => void) | undefined;
    try {
      const path = followLinks(resolve(givenPath));
      // On Windows, making a drive's root fails although it exists.
      if (create && !existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      if (!create && !existsSync(path)) throw new StorageError(`${path}: there is no such workspace.`);
      accessSync(dirname(path), constants.W_OK);
      unlock = lockWorkspace(path);
      if (!existsSync(path)) createWorkspaceFile(path);
      return new Store(realpathSync(path), openWorkspaceFile(path), unlock);
    } catch (error) {
      unlock?.();
      throw explainStorageError(error, givenPath);
    }
  }

  static openToRead(path: string): Store {
    return new Store(path, new Database(path, { readonly: true, fileMustExist: true }));
  }

  /** All of `work`'s writes happen or none does, and all its reads see one state. */
  atomically<T>(work: () => T): T {
    return this.database.transaction(work)();
  }

  /** Does a few milliseconds of tidying; false when there is no more to do. */
  sweep(): boolean {
    return sweepStep(this.database);
  }

  /** Copies a few pages at a time, so the workspace stays in use. */
  async backUp(path: string): Promise<void> {
    await this.database.backup(path);
  }

  close(): void {
    this.database.close();
    this.unlock?.();
  }
}

const LINKS_AT_MOST = 40;

/** Every link to a workspace must lead to the same lock, also while the workspace is yet to be made. */
function followLinks(path: string, followed = 0): string {
  if (existsSync(path)) return realpathSync(path);
  if (!existsSync(dirname(path)) || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
    return path;
  if (followed === LINKS_AT_MOST) throw new StorageError(`${path}: the link leads round in a circle.`);
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)), followed + 1);
}
