import { toError } from './failure.ts';
import type { Fork, ProcessHandle } from './fork.ts';
import type { InputOf, Job, JobOptions, JobTable, OutputOf, PartOf } from './job.ts';
import { JobCancelled, JobCrashed } from './job.ts';
import type { HostMessage, JobMessage } from './messages.ts';

export interface PoolOptions {
  fork: Fork;
  /** The module that calls `serveJobs`. */
  entry: string;
  /** How many queued jobs run at once. */
  concurrency?: number;
}

interface Ticket {
  request: HostMessage;
  options: JobOptions<unknown>;
  resolve(output: unknown): void;
  reject(error: unknown): void;
  runner?: Runner;
}

interface Runner {
  handle: ProcessHandle;
  exited: Promise<void>;
  state: 'idle' | 'dying' | Ticket;
}

const DEFAULT_CONCURRENCY = 2;

/** One for the next job and one as its spare, so that a run of short jobs forks nothing. */
const IDLE_AT_MOST = 2;

/** Runs each job in a process of its own. Cancelling kills the process, since a solver cannot listen. */
export class JobPool<Table extends JobTable> {
  private readonly options: PoolOptions;
  private readonly runners = new Set<Runner>();
  private readonly running = new Set<Ticket>();
  private queue: Ticket[] = [];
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
    let ticket: Ticket;
    const result = new Promise<unknown>((resolve, reject) => {
      ticket = { request: { type: 'run', kind, input }, options, resolve, reject };
      if (this.closed) reject(new JobCancelled());
      else this.queue.push(ticket);
    });
    queueMicrotask(() => this.dispatch());
    return {
      result: result as Promise<OutputOf<Table[Kind]>>,
      get pid() {
        return ticket.runner?.handle.pid;
      },
      cancel: () => this.abort(ticket, new JobCancelled()),
    };
  }

  /** Cancels every job, and resolves when no process is left. */
  async close(): Promise<void> {
    this.closed = true;
    for (const ticket of [...this.queue, ...this.running]) this.abort(ticket, new JobCancelled());
    for (const runner of this.idleRunners()) retire(runner);
    await Promise.all([...this.runners].map((runner) => runner.exited));
  }

  private dispatch(): void {
    while (!this.closed) {
      const taken = [...this.running].filter((ticket) => !ticket.options.immediate).length;
      const hasRoom = taken < (this.options.concurrency ?? DEFAULT_CONCURRENCY);
      const next = this.queue.findIndex((ticket) => hasRoom || ticket.options.immediate);
      if (next < 0) return;
      this.run(this.queue.splice(next, 1)[0]);
    }
  }

  private run(ticket: Ticket): void {
    try {
      ticket.runner = this.idleRunners()[0] ?? this.spawn();
      ticket.runner.state = ticket;
      this.running.add(ticket);
      ticket.runner.handle.send(ticket.request);
      ticket.options.onStart?.();
      this.warmUp();
    } catch (error) {
      this.abort(ticket, error);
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
    runner.handle.send({ type: 'greet', hostPid: process.pid } satisfies HostMessage);
    return runner;
  }

  private receive(runner: Runner, message: JobMessage): void {
    const ticket = runner.state;
    if (typeof ticket !== 'object') return;
    try {
      if (message.type === 'progress') return ticket.options.onProgress?.(message.progress);
      if (message.type === 'part') return ticket.options.onPart?.(message.part);
    } catch (error) {
      return this.abort(ticket, error);
    }
    if (message.type === 'done') ticket.resolve(message.output);
    else ticket.reject(toError(message.failure));
    this.running.delete(ticket);
    if (message.reusable && this.idleRunners().length < IDLE_AT_MOST) runner.state = 'idle';
    else retire(runner);
    this.dispatch();
  }

  /** Does nothing to a job that has already ended. */
  private abort(ticket: Ticket, error: unknown): void {
    ticket.reject(error);
    this.queue = this.queue.filter((other) => other !== ticket);
    if (this.running.delete(ticket) && ticket.runner) retire(ticket.runner);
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
