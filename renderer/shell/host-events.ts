import type { AppEvent } from '../../app/api/bridge.ts';
import type { Job } from '../../app/api/jobs.ts';
import { jobPath } from '../actions/jobs.ts';
import { bridge } from '../bridge/index.ts';
import { router } from '../router.ts';
import { useJobs } from '../stores/jobs.ts';
import { useLibrary } from '../stores/library.ts';
import { forgetPages } from '../stores/memory.ts';
import { useNotices } from '../stores/notices.ts';
import { usePreferences } from '../stores/preferences.ts';
import { useShell } from '../stores/shell.ts';
import { COMMAND_ACTIONS } from './commands.ts';

const refreshAll = () => Promise.all([useLibrary().refresh(), useJobs().refresh()]);

function announceEnd(job: Job): void {
  if (job.result?.note) return useNotices().warn(job.result.note);
  if (router.currentRoute.value.path === jobPath(job)) return;
  const { message = '' } = job.failure ?? {};
  // A reader's message begins with the file's name, which an import's title ends in.
  const namesItself = job.title.endsWith(message.split(/[:,]/)[0]);
  if (job.status === 'failed') useNotices().complain(namesItself ? message : `${job.title}: ${message}`);
  else if (job.status === 'done' && !job.result?.file) useNotices().tell(`Done: ${job.title}`);
}

async function handle(event: AppEvent): Promise<unknown> {
  switch (event.type) {
    case 'job':
      useJobs().update(event.job);
      return announceEnd(event.job);
    case 'changed':
      return useLibrary().refresh();
    case 'workspace':
      await router.replace('/');
      forgetPages();
      return refreshAll();
    case 'command':
      return COMMAND_ACTIONS[event.command]();
    case 'connection':
      useShell().isConnected = event.connected;
      return event.connected && refreshAll();
  }
}

/** Fills the stores, and keeps them in step with the host from then on. */
export async function followHost(): Promise<void> {
  bridge.subscribe((event) => void handle(event));
  await Promise.all([usePreferences().load(), refreshAll()]);
}
