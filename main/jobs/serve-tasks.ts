import { parentPort } from 'node:worker_threads';
import type { Task } from '../../app/base/crew.ts';
import { type CrewMessage, type JobOutcome, toFailure } from './messages.ts';

type AnyTask = Task<never, never, unknown>;
type Run = (input: never) => unknown;

/** Makes this thread a member of a crew. */
export function serveTasks(tasks: readonly AnyTask[]): void {
  const instances = new Map<number, Run>();
  const answer = (outcome: JobOutcome): void => parentPort?.postMessage(outcome);
  parentPort?.on('message', (message: CrewMessage) => {
    if (message.type === 'open') instances.set(message.instance, prepare(tasks, message.task, message.setup));
    else if (message.type === 'close') instances.delete(message.instance);
    else {
      try {
        const run = instances.get(message.instance);
        if (!run) throw new Error('A closed instance was called.');
        answer({ type: 'done', output: run(message.input as never) });
      } catch (error) {
        answer({ type: 'failed', failure: toFailure(error) });
      }
    }
  });
}

/** Opening an instance has no answer, so an error in the set-up is given to each call instead. */
function prepare(tasks: readonly AnyTask[], name: string, setup: unknown): Run {
  try {
    const task = tasks.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`There is no task named "${name}".`);
    return task.prepare(setup as never);
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
