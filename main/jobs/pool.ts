import type { Fork, ProcessHandle } from './fork.ts';
import type { InputOf, Job, JobOptions, JobTable, OutputOf, PartOf } from './job.ts';
import { JobCancelled, JobCrashed } from './job.ts';
import { type HostMessage, type JobMessage, toError } from './messages.ts';

export interface PoolOptions {
  fork: Fork;
  /** The module that calls `serveJobs`. */
  entry: string;
  /** How many queued jobs run at once. */
  concurrency?: number;
}

interface PendingJob {
  request: HostMessage;
  options: JobOptions<unknown>;
  resolve(output: unknown): void;
  reject(error: unknown): void;
  runner?: Runner;
}

interface Runner {
  handle: ProcessHandle;
  exited: Promise<void>;
  state: 'idle' | 'dying' | PendingJob;
}

const DEFAULT_CONCURRENCY = 2;

/** One for the next job and one as its spare, so that a run of short jobs forks nothing. */
const IDLE_AT_MOST = 2;

/** Runs each job in a process of its own. Cancelling kills the process, since a solver cannot listen. */
export class JobPool<Table extends JobTable> {
  private readonly options: PoolOptions;
  private readonly runners = new Set<Runner>();
  private readonly running = new Set<PendingJob>();
  private queue: PendingJob[] = [];
  private closed = false;

  constructor(options: PoolOptions) {
    this.options = options;
  }

  /** Starts a spare process, so that the next job need not wait for one to load. */
  warmUp(): void {
    if (!this.closed && this.idleRunners().length === 0) this.spawn();
  }

  /** No callback is called before this returns. */
  start<Kind extends keyof Table & string>(
    kind: Kind,
    input: InputOf<Table[Kind]>,
    options: JobOptions<PartOf<Table[Kind]>> = {},
  ): Job<OutputOf<Table[Kind]>> {
    let pending: PendingJob;
    const result = new Promise<unknown>((resolve, reject) => {
      pending = { request: { type: 'run', kind, input }, options, resolve, reject };
      if (this.closed) reject(new JobCancelled());
      else this.queue.push(pending);
    });
    queueMicrotask(() => this.dispatch());
    return {
      result: result as Promise<OutputOf<Table[Kind]>>,
      get pid() {
        return pending.runner?.handle.pid;
      },
      cancel: () => this.abort(pending, new JobCancelled()),
    };
  }

  /** Cancels every job, and resolves when no process is left. */
  async close(): Promise<void> {
    this.closed = true;
    for (const pending of [...this.queue, ...this.running]) this.abort(pending, new JobCancelled());
    for (const runner of this.idleRunners()) retire(runner);
    await Promise.all([...this.runners].map((runner) => runner.exited));
  }

  private dispatch(): void {
    while (!this.closed) {
      const taken = [...this.running].filter((pending) => !pending.options.immediate).length;
      const hasRoom = taken < (this.options.concurrency ?? DEFAULT_CONCURRENCY);
      const next = this.queue.findIndex((pending) => hasRoom || pending.options.immediate);
      if (next < 0) return;
      this.run(this.queue.splice(next, 1)[0]);
    }
  }

  private run(pending: PendingJob): void {
    try {
      pending.runner = this.idleRunners()[0] ?? this.spawn();
      pending.runner.state = pending;
      this.running.add(pending);
      pending.runner.handle.send(pending.request);
      pending.options.onStart?.();
      this.warmUp();
    } catch (error) {
      this.abort(pending, error);
    }
  }

  private spawn(): Runner {
    let markExited: () => void;
    const runner: Runner = {
      state: 'idle',
      exited: new Promise((resolve) => (markExited = resolve)),
      handle: this.options.fork(this.options.entry, {
        message: (message) => this.receive(runner, message as JobMessage),
        exit: (cause) => {
          const { state } = runner;
          runner.state = 'dying';
          this.runners.delete(runner);
          markExited();
          if (typeof state === 'object') this.abort(state, new JobCrashed(cause));
        },
      }),
    };
    this.runners.add(runner);
    runner.handle.send({ type: 'watch', hostPid: process.pid } satisfies HostMessage);
    return runner;
  }

  private receive(runner: Runner, message: JobMessage): void {
    const pending = runner.state;
    if (typeof pending !== 'object') return;
    try {
      if (message.type === 'progress') return pending.options.onProgress?.(message.progress);
      if (message.type === 'part') {
        pending.options.onPart?.(message.part);
        return runner.handle.send({ type: 'part-taken' } satisfies HostMessage);
      }
    } catch (error) {
      return this.abort(pending, error);
    }
    if (message.type === 'done') pending.resolve(message.output);
    else pending.reject(toError(message.failure));
    this.running.delete(pending);
    if (message.reusable && this.idleRunners().length < IDLE_AT_MOST) runner.state = 'idle';
    else retire(runner);
    this.dispatch();
  }

  /** Does nothing to a job that has already ended. */
  private abort(pending: PendingJob, error: unknown): void {
    pending.reject(error);
    this.queue = this.queue.filter((other) => other !== pending);
    if (this.running.delete(pending) && pending.runner) retire(pending.runner);
    this.dispatch();
  }

  private idleRunners(): Runner[] {
    return [...this.runners].filter((runner) => runner.state === 'idle');
  }
}

function retire(runner: Runner): void {
  if (runner.state === 'dying') return;
  runner.state = 'dying';
  runner.handle.kill();
}
