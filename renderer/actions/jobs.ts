import type { Job, JobCall, JobResult } from '../../app/api/jobs.ts';
import type { Request } from '../../app/api/requests.ts';
import { call, finished } from '../bridge/index.ts';
import { itemPath, router } from '../router.ts';
import { useJobs } from '../stores/jobs.ts';
import { sendingDraft } from '../stores/memory.ts';
import { saveFile } from './files.ts';

export const jobPath = ({ id }: Job): string => `/jobs/${id}`;

/** Shows the job's page, which gives way to the result when the job is done. */
async function showJob(job: Job): Promise<void> {
  useJobs().add(job);
  await router.push(jobPath(job));
}

/** Jobs that this page has started and that have not ended, by their request. */
const underWay = new Map<string, Promise<Job>>();

/** Asking again for what is under way, as with a double click, leads to the same job. */
export async function startJob<Name extends JobCall | 'runs.repeat'>(
  name: Name,
  request: Request<Name>,
): Promise<void> {
  const key = JSON.stringify([name, request]);
  let job = underWay.get(key);
  if (!job) {
    const settleDraft = sendingDraft(router.currentRoute.value.path);
    underWay.set(key, (job = call(name, request) as Promise<Job>));
    // A failure is shown by the caller, or on the job's page.
    void job
      .then(finished)
      .then(
        (result) => result && settleDraft(),
        () => undefined,
      )
      .finally(() => underWay.delete(key));
  }
  await showJob(await job);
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
