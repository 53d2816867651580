import type { AppEvent } from '../../app/api/bridge.ts';
import { hasEnded, type Job, type JobCall } from '../../app/api/jobs.ts';
import { type Failure, valueOf } from '../../app/api/reply.ts';
import type { Request } from '../../app/api/requests.ts';
import { InputError } from '../../app/base/errors.ts';
import type { JobOrder } from '../../native-data/job-log.ts';
import type { Store } from '../../native-data/store.ts';
import type { JobPool } from '../jobs/pool.ts';
import { failureOf, unlessStorageFails } from './attempt.ts';
import type { GrantedFiles } from './granted-files.ts';
import { ProgressMeter } from './progress-meter.ts';
import { type Made, publish, storePart } from './publish.ts';
import type { WORKSPACE_JOBS } from './work/index.ts';

export type WorkspacePool = JobPool<typeof WORKSPACE_JOBS>;

interface RunnerParts {
  store: Store;
  pool: WorkspacePool;
  files: GrantedFiles;
  announce(event: AppEvent): void;
  /** Called when a job has left something to sweep away. */
  sweepSoon(): void;
}

interface ActiveJob {
  job: Job;
  order: JobOrder;
  meter: ProgressMeter;
  nextAnnouncement?: NodeJS.Timeout;
  cancel(): void;
}

const ANNOUNCE_EVERY_MS = 100;

const interrupted = (message: string): Failure => ({ kind: 'interrupted', message });
const CRASHED = interrupted('GridMend stopped unexpectedly before this job was done. It can be resumed.');
const QUIT = interrupted('GridMend was closed before this job was done. It can be resumed.');

/** Runs a workspace's jobs and keeps their records true. A job is said to be done only once that is on disk. */
export class JobRunner {
  private readonly parts: RunnerParts;
  private readonly active = new Map<number, ActiveJob>();
  /** Jobs that ended in this launch. The log lacks their exports, and on a full disk even their end. */
  private readonly ended = new Map<number, Job>();

  constructor(parts: RunnerParts) {
    this.parts = parts;
    const { store } = parts;
    store.atomically(() => {
      store.jobs.recover(CRASHED);
      store.items.discardDrafts();
    });
  }

  list(): Job[] {
    return this.parts.store.jobs.list().map((job) => this.current(job));
  }

  activeJobs(): { title: string; request: unknown }[] {
    return [...this.active.values()].map(({ job, order }) => ({ title: job.title, request: order.request }));
  }

  start<Call extends JobCall>(call: Call, request: Request<Call>, title: string): Job {
    const order = { call, request, files: this.parts.files.pathsIn(request) };
    return this.launch(this.parts.store.jobs.add(order, title), order);
  }

  resume(id: number): Job {
    const { store } = this.parts;
    const stopped = this.get(id);
    if (stopped.status !== 'failed' && stopped.status !== 'cancelled')
      throw new InputError('Only a job that failed or was cancelled can be resumed.');
    const job: Job = { ...stopped, status: 'queued', finishedAt: null, failure: null };
    store.atomically(() => {
      store.items.discardDrafts(id);
      store.jobs.update(job);
    });
    return this.launch(job, store.jobs.order(id));
  }

  cancel(id: number): Job {
    const active = this.active.get(id);
    if (active) this.stop(active, null);
    return this.get(id);
  }

  dismiss(id: number): void {
    if (!hasEnded(this.get(id))) throw new InputError('Cancel the job before you remove it.');
    const { store } = this.parts;
    store.atomically(() => {
      store.items.discardRunDraft(id);
      store.jobs.remove(id);
    });
    this.ended.delete(id);
    this.parts.sweepSoon();
  }

  interruptAll(): void {
    for (const active of [...this.active.values()]) this.stop(active, QUIT);
  }

  private get(id: number): Job {
    return this.current(this.parts.store.jobs.get(id));
  }

  private current(logged: Job): Job {
    const active = this.active.get(logged.id);
    return active ? snapshot(active) : (this.ended.get(logged.id) ?? logged);
  }

  private launch(job: Job, order: JobOrder): Job {
    const { store, pool, files } = this.parts;
    const assignment = { ...order, jobId: job.id, workspacePath: store.path, outputFolder: files.newSlot() };
    const work = pool.start('job', assignment, {
      onStart: () => {
        active.job = { ...job, status: 'running' };
        this.announceSoon(active);
      },
      onProgress: (progress) => {
        active.meter.record(progress);
        this.announceSoon(active);
      },
      onPart: (part) => {
        storePart(store, job.id, part);
        if (part.type === 'made') this.parts.announce({ type: 'changed' });
      },
    });
    const active: ActiveJob = { job, order, meter: new ProgressMeter(), cancel: work.cancel };
    this.active.set(job.id, active);
    const isWanted = (): boolean => this.active.get(job.id) === active;
    work.result
      .then((reply) => isWanted() && this.complete(active, valueOf(reply)))
      .catch((error) => isWanted() && this.stop(active, failureOf(error, store.path)));
    this.parts.announce({ type: 'job', job });
    return job;
  }

  private complete(active: ActiveJob, made: Made): void {
    const { store, files, announce } = this.parts;
    const done = store.atomically(() => {
      const id = active.job.id;
      const kept = made.exportPath ? { file: files.grant(made.exportPath) } : publish(store, id, made);
      const result = made.note ? { ...kept, note: made.note } : kept;
      const job: Job = { ...active.job, status: 'done', finishedAt: new Date().toISOString(), result };
      store.jobs.update(job);
      return job;
    });
    if (!made.exportPath) announce({ type: 'changed' });
    this.end(active, done);
  }

  /** Without a failure, the job was cancelled. */
  private stop(active: ActiveJob, failure: Failure | null): void {
    const { store } = this.parts;
    active.cancel();
    const status = failure ? 'failed' : 'cancelled';
    const job: Job = { ...active.job, status, finishedAt: new Date().toISOString(), failure };
    // If even this cannot be written, the next launch finds the job unfinished and marks it so.
    unlessStorageFails(() =>
      store.atomically(() => {
        store.items.discardDrafts(job.id);
        store.jobs.update(job);
      }),
    );
    this.end(active, job);
  }

  private end(active: ActiveJob, job: Job): void {
    clearTimeout(active.nextAnnouncement);
    this.active.delete(job.id);
    this.ended.set(job.id, job);
    this.parts.announce({ type: 'job', job });
    this.parts.sweepSoon();
  }

  private announceSoon(active: ActiveJob): void {
    active.nextAnnouncement ??= setTimeout(() => {
      active.nextAnnouncement = undefined;
      this.parts.announce({ type: 'job', job: snapshot(active) });
    }, ANNOUNCE_EVERY_MS);
  }
}

function snapshot({ job, meter }: ActiveJob): Job {
  return { ...job, progress: job.status === 'running' ? meter.read() : null };
}
