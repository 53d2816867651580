import { proxyTask } from './fit-proxy.ts';
import { fitTask } from './objective.ts';
import { designTask, readoutTask } from './regression-tasks.ts';
import { truthTask } from './true-solutions.ts';

export const LEARNING_TASKS = [fitTask, designTask, readoutTask, proxyTask, truthTask];
