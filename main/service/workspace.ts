import type { AppEvent } from '../../app/api/bridge.ts';
import type { Replies } from '../../app/api/replies.ts';
import { valueOf } from '../../app/api/reply.ts';
import type { Request } from '../../app/api/requests.ts';
import { explainStorageError } from '../../native-data/errors.ts';
import { Store } from '../../native-data/store.ts';
import { entryPath } from '../entries.ts';
import type { Fork } from '../jobs/fork.ts';
import { JobPool } from '../jobs/pool.ts';
import { unlessStorageFails } from './attempt.ts';
import { GrantedFiles } from './granted-files.ts';
import { JobRunner, type WorkspacePool } from './job-runner.ts';
import type { QueryCall } from './work/index.ts';

export interface WorkspaceOptions {
  create: boolean;
  fork: Fork;
  announce(event: AppEvent): void;
}

/** An open workspace: its store, its files in transit and the processes that work for it. */
export class Workspace {
  readonly store: Store;
  readonly files: GrantedFiles;
  readonly jobs: JobRunner;
  private readonly pool: WorkspacePool;
  private readonly queries = new Map<string, Promise<unknown>>();
  private nextSweep?: NodeJS.Immediate;

  constructor(path: string, { create, fork, announce }: WorkspaceOptions) {
    const store = (this.store = Store.open(path, { create }));
    const files = (this.files = new GrantedFiles(store.path));
    const pool = (this.pool = new JobPool({ fork, entry: entryPath('job-process') }));
    try {
      this.jobs = new JobRunner({ store, files, pool, announce, sweepSoon: () => this.sweepSoon() });
    } catch (error) {
      store.close();
      throw explainStorageError(error, path);
    }
    this.tidyFiles();
    this.sweepSoon();
    pool.warmUp();
  }

  /** Has a job process answer a call that is too heavy for this one but too short to be listed as a job. */
  query<Call extends QueryCall>(call: Call, request: Request<Call>): Promise<Replies[Call]> {
    const key = JSON.stringify([call, request]);
    const assignment = { call, request, files: this.files.pathsIn(request), workspacePath: this.store.path };
    const answer =
      this.queries.get(key) ??
      this.pool
        .start('query', assignment, { immediate: true })
        .result.then(valueOf)
        .finally(() => this.queries.delete(key));
    this.queries.set(key, answer);
    return answer as Promise<Replies[Call]>;
  }

  /** Removes discarded rows between other work, so that no call waits for it. */
  sweepSoon(): void {
    this.nextSweep ??= setImmediate(() => {
      this.nextSweep = undefined;
      if (unlessStorageFails(() => this.store.sweep())) this.sweepSoon();
    });
  }

  /** Resolves when no job process is left and the lock is given up. */
  async close(): Promise<void> {
    const processesEnded = this.pool.close();
    this.jobs.interruptAll();
    await processesEnded;
    clearImmediate(this.nextSweep);
    this.tidyFiles();
    this.store.close();
  }

  private tidyFiles(): void {
    unlessStorageFails(() => this.files.tidy(this.store.jobs.neededFiles()));
  }
}
