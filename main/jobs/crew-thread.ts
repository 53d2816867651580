import { enableCompileCache, flushCompileCache } from 'node:module';
import { serveTasks } from './serve-tasks.ts';

// Only what is imported from here on comes from the cache.
enableCompileCache();
const { TASKS } = await import('../../app/run/tasks.ts');
// A thread is ended from outside, and so writes no cache as it goes.
flushCompileCache();
serveTasks(TASKS);
