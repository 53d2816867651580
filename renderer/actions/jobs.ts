import type { Job, JobCall, JobResult } from '../../app/api/jobs.ts';
import type { Request } from '../../app/api/requests.ts';
import { call, finished } from '../bridge/index.ts';
import { itemPath, router } from '../router.ts';
import { useJobs } from '../stores/jobs.ts';
import { saveFile } from './files.ts';

export const jobPath = ({ id }: Job): string => `/jobs/${id}`;

/** Shows the job's page, which gives way to the result when the job is done. */
export async function showJob(job: Job): Promise<void> {
  useJobs().add(job);
  await router.push(jobPath(job));
}

export async function startJob<Name extends JobCall>(name: Name, request: Request<Name>): Promise<void> {
  await showJob((await call(name, request)) as Job);
}

/** The user stays where they are, and gets the file when it is ready. */
export async function exportFile<Name extends JobCall>(name: Name, request: Request<Name>): Promise<void> {
  // A failure is announced with the job's own event.
  const result = await finished((await call(name, request)) as Job).catch(() => null);
  if (result?.file) await saveFile(result.file);
}

export async function cancelJob({ id }: Job): Promise<void> {
  await call('jobs.cancel', { id });
}

export async function resumeJob({ id }: Job): Promise<void> {
  await showJob(await call('jobs.resume', { id }));
}

/** The page of the last thing that a job made. */
export function resultPath(result: JobResult): string | undefined {
  for (const kind of ['run', 'model', 'dataset', 'case'] as const) {
    const id = result[`${kind}Id`];
    if (id !== undefined) return itemPath(kind, id);
  }
  return undefined;
}
