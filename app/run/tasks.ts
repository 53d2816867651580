import type { Task } from '../base/crew.ts';
import { proxyTask } from '../learn/fit-proxy.ts';
import { fitTask } from '../learn/objective.ts';
import { designTask, readoutTask } from '../learn/regression-tasks.ts';
import { truthTask } from '../learn/true-solutions.ts';
import { generationTask } from './generate/scenario-generator.ts';
import { outageHoursTask } from './outages/hours.ts';
import { outagesTask } from './outages/outages.ts';
import { trialTask } from './plan/bench.ts';
import { restoreTask } from './restore/scenario-restorer.ts';
import { scheduleBlocksTask, scheduleTask } from './schedule/tasks.ts';

/** All that a worker can be asked to do. */
export const TASKS: readonly Task<never, never, unknown>[] = [
  generationTask,
  restoreTask,
  scheduleTask,
  scheduleBlocksTask,
  trialTask,
  outagesTask,
  outageHoursTask,
  fitTask,
  designTask,
  readoutTask,
  proxyTask,
  truthTask,
];
