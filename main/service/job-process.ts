import { enableCompileCache } from 'node:module';
import { serveJobs } from '../jobs/serve-jobs.ts';
import { WORKSPACE_JOBS } from './work/index.ts';

enableCompileCache();
serveJobs(WORKSPACE_JOBS);
