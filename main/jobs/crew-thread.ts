import { TASKS } from '../../app/study/tasks.ts';
import { serveTasks } from './serve-tasks.ts';

serveTasks(TASKS);
