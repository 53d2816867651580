import type { Progress, WorkContext } from '../../app/base/crew.ts';

export interface JobContext<Part = never> extends Pick<WorkContext, 'report'> {
  /** Hands the host a finished piece of the work, which outlives a later cancel or crash. Resolves once it is taken. */
  emit(part: Part): Promise<void>;
}

/** The work of each kind of job, by name. Inputs, parts and outputs are plain data. */
export type JobTable = Record<string, (input: never, context: JobContext<unknown>) => unknown>;

export type InputOf<Work> = Work extends (input: infer Input, context: never) => unknown ? Input : never;
export type OutputOf<Work> = Work extends (...args: never) => infer Output ? Awaited<Output> : never;
export type PartOf<Work> = Work extends (input: never, context: JobContext<infer Part>) => unknown
  ? Part
  : never;

/** If a callback throws, the job is stopped and fails with that error. */
export interface JobOptions<Part> {
  /** For short work that a user waits on: it neither queues nor takes a place from those that do. */
  immediate?: boolean;
  onStart?(): void;
  onProgress?(progress: Progress): void;
  onPart?(part: Part): void;
}

export interface Job<Output> {
  /** Rejects with what the work threw, or with JobCancelled or JobCrashed. */
  readonly result: Promise<Output>;
  /** The process that runs the job; undefined while it is queued. */
  readonly pid: number | undefined;
  cancel(): void;
}

export class JobCancelled extends Error {
  override readonly name = 'JobCancelled';

  constructor() {
    super('The job was cancelled.');
  }
}

export class JobCrashed extends Error {
  override readonly name = 'JobCrashed';

  constructor(cause: string) {
    super(`The job's process stopped unexpectedly: ${cause}.`);
  }
}
