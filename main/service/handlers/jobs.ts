import type { Handlers } from './handler.ts';

export const jobHandlers: Handlers<'jobs'> = {
  'jobs.list': (_request, { jobs }) => jobs.list(),
  'jobs.cancel': ({ id }, { jobs }) => jobs.cancel(id),
  'jobs.resume': ({ id }, { jobs }) => jobs.resume(id),
  'jobs.dismiss'({ id }, { jobs }) {
    jobs.dismiss(id);
    return null;
  },
};
