import { enableCompileCache } from 'node:module';
import { constants, getPriority, setPriority } from 'node:os';
import { serveJobs } from '../jobs/serve-jobs.ts';
import { WORKSPACE_JOBS } from './work/index.ts';

// Jobs fill every core, and the window must still get one at once. Threads started later inherit this.
try {
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
} catch {
  // Where the system forbids it, jobs run as they are.
}
enableCompileCache();
serveJobs(WORKSPACE_JOBS);
