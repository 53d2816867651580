import { proxyTask } from './fit-proxy.ts';
import { fitTask } from './fit-task.ts';
import { designTask, readoutTask } from './regression-tasks.ts';

export const LEARNING_TASKS = [fitTask, designTask, readoutTask, proxyTask];
