import type { Task } from '../base/crew.ts';
import { proxyTask } from '../learn/fit-proxy.ts';
import { fitTask } from '../learn/objective.ts';
import { designTask, readoutTask } from '../learn/regression-tasks.ts';
import { truthTask } from '../learn/true-solutions.ts';
import { generationTask } from './scenario-generator.ts';
import { outageHoursTask } from './outage-hours.ts';
import { outagesTask } from './outages.ts';
import { restoreTask } from './scenario-restorer.ts';
import { scheduleTask } from './schedule.ts';

/** All that a worker can be asked to do. */
export const TASKS: readonly Task<never, never, unknown>[] = [
  generationTask,
  restoreTask,
  scheduleTask,
  outagesTask,
  outageHoursTask,
  fitTask,
  designTask,
  readoutTask,
  proxyTask,
  truthTask,
];
