import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../app/base/errors.ts';
import type { Crew, TaskInstance, Task } from '../../app/base/crew.ts';
import { entryPath } from '../entries.ts';
import { toError } from './failure.ts';
import type { CrewMessage, JobOutcome } from './messages.ts';

export interface CrewOptions {
  /** By default GRIDMEND_WORKERS, or one per core. */
  workers?: number;
  /** The module that calls `serveTasks`. */
  entry?: string;
}

/** Left to itself, V8 lets each thread's short-lived objects take over 100 MB. */
const YOUNG_GENERATION_MB = 12;

/** Lends `work` a crew of threads, each started when first needed and all ended afterwards. */
export async function withCrew<T>(work: (crew: Crew) => Promise<T>, options: CrewOptions = {}): Promise<T> {
  const size = options.workers ?? defaultWorkers();
  const threads: CrewThread[] = [];
  let instances = 0;
  try {
    return await work({
      size,
      open(task, setup) {
        const thread = (threads[instances % size] ??= new CrewThread(
          options.entry ?? entryPath('crew-thread'),
        ));
        return thread.open(instances++, task, setup);
      },
    });
  } finally {
    await Promise.all(threads.map((thread) => thread.end()));
  }
}

function defaultWorkers(): number {
  const setting = process.env.GRIDMEND_WORKERS?.trim();
  if (!setting) return availableParallelism();
  if (/^[1-9]\d*$/.test(setting)) return Number(setting);
  throw new InputError(`GRIDMEND_WORKERS must be a whole number from 1, not "${setting}"`);
}

class CrewThread {
  private readonly worker: Worker;
  /** A thread answers in the order of the calls. */
  private readonly waiting: { resolve(output: unknown): void; reject(error: Error): void }[] = [];
  private death?: Error;

  constructor(entry: string) {
    this.worker = new Worker(entry, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB } });
    this.worker.on('message', (answer: JobOutcome) => {
      const call = this.waiting.shift();
      if (answer.type === 'done') call?.resolve(answer.output);
      else call?.reject(toError(answer.failure));
    });
    this.worker.on('error', (error: Error) => this.fail(error));
    this.worker.on('exit', (code) => this.fail(new Error(`A worker thread stopped with code ${code}.`)));
  }

  open<Setup, Input, Output>(
    instance: number,
    task: Task<Setup, Input, Output>,
    setup: Setup,
  ): TaskInstance<Input, Output> {
    this.post({ type: 'open', instance, task: task.name, setup });
    return {
      call: (input) =>
        new Promise((resolve, reject) => {
          if (this.death) throw this.death;
          this.post({ type: 'call', instance, input });
          this.waiting.push({ resolve, reject });
        }),
      close: () => this.post({ type: 'close', instance }),
    };
  }

  /** Calls still waiting are dropped: the work that made them is over, and would leave a rejection unheard. */
  async end(): Promise<void> {
    this.waiting.length = 0;
    await this.worker.terminate();
  }

  private post(message: CrewMessage): void {
    this.worker.postMessage(message);
  }

  private fail(error: Error): void {
    this.death ??= error;
    for (const call of this.waiting.splice(0)) call.reject(this.death);
  }
}
