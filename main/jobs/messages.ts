// What passes between a host, its job processes and their threads.
import type { Progress } from '../../app/base/crew.ts';
import { InputError, type Place, SolveError } from '../../app/base/errors.ts';

export type HostMessage =
  { type: 'watch'; hostPid: number } | { type: 'run'; kind: string; input: unknown } | { type: 'part-taken' };

export type JobOutcome = { type: 'done'; output: unknown } | { type: 'failed'; failure: Failure };

export type JobMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'part'; part: unknown }
  | (JobOutcome & { reusable: boolean });

export type CrewMessage =
  | { type: 'open'; instance: number; task: string; setup: unknown }
  | { type: 'call'; instance: number; input: unknown }
  | { type: 'close'; instance: number };

/** An error as plain data, since classes do not survive the way between threads or processes. */
export type Failure =
  | { kind: 'input'; reason: string; place: Place }
  | { kind: 'solve'; message: string }
  | { kind: 'fault'; message: string; stack?: string };

export function toFailure(thrown: unknown): Failure {
  const error = explainLackOfMemory(thrown);
  if (error instanceof InputError) return { kind: 'input', reason: error.reason, place: error.place };
  if (error instanceof SolveError) return { kind: 'solve', message: error.message };
  if (error instanceof Error) return { kind: 'fault', message: error.message, stack: error.stack };
  return { kind: 'fault', message: String(error) };
}

export function toError(failure: Failure): Error {
  if (failure.kind === 'input') return new InputError(failure.reason, failure.place);
  if (failure.kind === 'solve') return new SolveError(failure.message);
  const error = new Error(failure.message);
  error.stack = failure.stack ?? error.stack;
  return error;
}

export const OUT_OF_MEMORY =
  'ran out of memory. Close other programs, or set GRIDMEND_WORKERS to use fewer threads, and try again';

/** A full heap ends a thread, and a typed array that cannot be had throws. Neither is a fault in the code. */
export function explainLackOfMemory<Thrown>(error: Thrown): Thrown | SolveError {
  const isLack =
    error instanceof Error && /heap out of memory|^Array buffer allocation failed/.test(error.message);
  return isLack ? new SolveError(`GridMend ${OUT_OF_MEMORY}.`) : error;
}
