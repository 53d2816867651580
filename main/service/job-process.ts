import { serveJobs } from '../jobs/serve-jobs.ts';
import { WORKSPACE_JOBS } from './work/index.ts';

serveJobs(WORKSPACE_JOBS);
