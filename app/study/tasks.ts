import type { Task } from '../base/crew.ts';
import { proxyTask } from '../learn/fit-proxy.ts';
import { fitTask } from '../learn/fit-task.ts';
import { designTask, readoutTask } from '../learn/regression-tasks.ts';
import { generationTask } from './generation.ts';
import { restoreTask } from './scenario-restorer.ts';

/** All that a worker can be asked to do. */
export const TASKS: readonly Task<never, never, unknown>[] = [
  generationTask,
  restoreTask,
  fitTask,
  designTask,
  readoutTask,
  proxyTask,
];
