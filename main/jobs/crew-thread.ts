import { TASKS } from '../../app/run/tasks.ts';
import { serveTasks } from './serve-tasks.ts';

serveTasks(TASKS);
