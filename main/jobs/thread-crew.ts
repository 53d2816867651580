import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../app/base/errors.ts';
import type { Crew, TaskInstance, Task } from '../../app/base/crew.ts';
import { entryPath } from '../entries.ts';
import { type CrewMessage, explainLackOfMemory, type JobOutcome, toError } from './messages.ts';

export interface CrewOptions {
  /** By default GRIDMEND_WORKERS, or one per core as far as the memory goes. */
  workers?: number;
  /** The size of the case, on which each thread's memory depends. */
  buses?: number;
  /** The module that calls `serveTasks`. */
  entry?: string;
}

/** Left to itself, V8 lets each thread's short-lived objects take over 100 MB. */
const YOUNG_GENERATION_MB = 12;

/** What one thread takes: a base, and for each bus what the largest solvers were measured to need. */
const THREAD_BYTES = { heap: { base: 40e6, perBus: 50e3 }, total: { base: 80e6, perBus: 150e3 } };
/** Electron gives all threads of a process one heap of 4 GB. The rest is for the thread that collects results. */
const SHARED_HEAP_BYTES = 3e9;
const SHARE_OF_MEMORY = 0.6;

/** Lends `work` a crew of threads, each started when first needed and all ended afterwards. */
export async function withCrew<T>(work: (crew: Crew) => Promise<T>, options: CrewOptions = {}): Promise<T> {
  const size = options.workers ?? defaultWorkers(options.buses ?? 0);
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

function defaultWorkers(buses: number): number {
  const setting = process.env.GRIDMEND_WORKERS?.trim();
  if (!setting) return threadsThatFit(buses);
  if (/^[1-9]\d*$/.test(setting)) return Number(setting);
  throw new InputError(`GRIDMEND_WORKERS must be a whole number from 1, not "${setting}"`);
}

export function threadsThatFit(buses: number, { cores, bytes, sharesHeap } = thisMachine()): number {
  const fitting = (room: number, { base, perBus }: typeof THREAD_BYTES.heap): number =>
    Math.floor(room / (base + perBus * buses));
  const byHeap = sharesHeap ? fitting(SHARED_HEAP_BYTES, THREAD_BYTES.heap) : cores;
  return Math.max(1, Math.min(cores, byHeap, fitting(SHARE_OF_MEMORY * bytes, THREAD_BYTES.total)));
}

function thisMachine(): { cores: number; bytes: number; sharesHeap: boolean } {
  return {
    cores: availableParallelism(),
    // A container or a cluster's scheduler may grant less than the machine has.
    bytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
    sharesHeap: 'electron' in process.versions,
  };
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
    this.worker.on('error', (error: Error) => this.fail(explainLackOfMemory(error)));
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
