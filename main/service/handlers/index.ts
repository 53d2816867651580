import { caseHandlers } from './cases.ts';
import { datasetHandlers } from './datasets.ts';
import type { Handlers } from './handler.ts';
import { itemHandlers } from './items.ts';
import { jobHandlers } from './jobs.ts';
import { modelHandlers } from './models.ts';
import { runHandlers } from './runs.ts';
import { workspaceHandlers } from './workspace.ts';

export const HANDLERS: Handlers<string> = {
  ...workspaceHandlers,
  ...itemHandlers,
  ...caseHandlers,
  ...datasetHandlers,
  ...modelHandlers,
  ...runHandlers,
  ...jobHandlers,
};
