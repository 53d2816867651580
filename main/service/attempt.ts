import { type Failure, FailureError, type Reply } from '../../app/api/reply.ts';
import { InputError, SolveError } from '../../app/base/errors.ts';
import { explainStorageError, StorageError } from '../../native-data/errors.ts';
import { JobCancelled, JobCrashed } from '../jobs/job.ts';
import { explainLackOfMemory } from '../jobs/messages.ts';
import { withoutSlots } from './granted-files.ts';

/** `path` is the workspace's, on which a fault of the disk is blamed. */
export function failureOf(thrown: unknown, path: string): Failure {
  const error = explainStorageError(explainLackOfMemory(thrown), path);
  const message = withoutSlots(error instanceof Error ? error.message : String(error), path);
  if (error instanceof FailureError) return { kind: error.kind, message };
  if (error instanceof InputError) return { kind: 'input', message };
  if (error instanceof SolveError) return { kind: 'solve', message };
  if (error instanceof StorageError) return { kind: 'storage', message };
  if (error instanceof JobCrashed || error instanceof JobCancelled) return { kind: 'interrupted', message };
  console.error(error);
  return { kind: 'internal', message: `GridMend met an unexpected error: ${message}` };
}

/** Does the work and never throws. */
export async function attempt<Value>(
  path: string,
  work: () => Value | Promise<Value>,
): Promise<Reply<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: failureOf(error, path) };
  }
}

/** For a write that is only a convenience, such as a cache: a full or read-only disk must not fail its caller. */
export function unlessStorageFails<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    if (explainStorageError(error, '') instanceof StorageError) return undefined;
    throw error;
  }
}
