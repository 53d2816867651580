import { caseHandlers } from './cases.ts';
import { datasetHandlers } from './datasets.ts';
import type { Handlers } from './handler.ts';
import { itemHandlers } from './items.ts';
import { modelHandlers } from './models.ts';
import { planningHandlers } from './planning.ts';
import { runHandlers } from './runs.ts';
import { studyHandlers } from './studies.ts';
import { workspaceHandlers } from './workspace.ts';

export const HANDLERS: Handlers<string> = {
  ...workspaceHandlers,
  ...itemHandlers,
  ...caseHandlers,
  ...datasetHandlers,
  ...modelHandlers,
  ...runHandlers,
  ...planningHandlers,
  ...studyHandlers,

  'jobs.list': (_request, { jobs }) => jobs.list(),
  'jobs.cancel': ({ id }, { jobs }) => jobs.cancel(id),
  'jobs.resume': ({ id }, { jobs }) => jobs.resume(id),
  'jobs.dismiss'({ id }, { jobs }) {
    jobs.dismiss(id);
    return null;
  },
};
