import { InputError, type Place, SolveError } from '../../app/base/errors.ts';

/** An error as plain data, since classes do not survive the way between threads or processes. */
export type Failure =
  | { kind: 'input'; reason: string; place: Place }
  | { kind: 'solve'; message: string }
  | { kind: 'fault'; message: string; stack?: string };

export function toFailure(error: unknown): Failure {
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
