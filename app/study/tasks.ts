import type { Task } from '../base/crew.ts';
import { LEARNING_TASKS } from '../learn/tasks.ts';
import { generationTask } from './scenario-generator.ts';
import { restoreTask } from './scenario-restorer.ts';

/** All that a worker can be asked to do. */
export const TASKS: readonly Task<never, never, unknown>[] = [generationTask, restoreTask, ...LEARNING_TASKS];
