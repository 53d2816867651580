// How what a job process makes gets into the workspace.
import type { JobResult } from '../../app/api/jobs.ts';
import type { Links, NewItem } from '../../native-data/items.ts';
import type { Checkpoint } from '../../native-data/job-log.ts';
import type { StoredResult } from '../../native-data/results.ts';
import type { StoredScenario } from '../../native-data/scenarios.ts';
import type { Store } from '../../native-data/store.ts';
import { VERSION } from '../version.ts';

/** Bulk that a job sends ahead in small pieces. None of it shows before the job is done. */
export type Part =
  | { type: 'scenarios'; rows: StoredScenario[] }
  | { type: 'results'; rows: StoredResult[] }
  | { type: 'checkpoints'; rows: Checkpoint[] };

/** What a job gives back: new items, and the ids of the existing ones that they build on. */
export interface Made extends Links {
  case?: NewItem<'case'>;
  dataset?: NewItem<'dataset'>;
  models?: NewItem<'model'>[];
  run?: NewItem<'run'>;
  exportPath?: string;
}

export function storePart(store: Store, jobId: number, part: Part): void {
  store.atomically(() => {
    if (part.type === 'scenarios') store.scenarios.add(store.items.draft(jobId, 'dataset'), part.rows);
    else if (part.type === 'results') store.results.add(store.items.draft(jobId, 'run'), part.rows);
    else store.jobs.addCheckpoints(jobId, part.rows);
  });
}

/** To be called in the transaction that marks the job done. */
export function publish({ items }: Store, jobId: number, made: Made): JobResult {
  const stamp = { jobId, version: VERSION };
  const caseId = made.case ? items.publish('case', made.case, stamp) : made.caseId;
  // A job may have found its case by content, and so not have kept it from being deleted meanwhile.
  if (caseId !== undefined) items.get('case', caseId);
  const datasetId = made.dataset
    ? items.publish('dataset', made.dataset, { ...stamp, caseId })
    : made.datasetId;
  const links = { ...stamp, caseId, datasetId };
  const models = (made.models ?? []).map((model) => items.publish('model', model, links));
  if (!made.run) return { caseId, datasetId, modelId: models[0] };
  const runId = items.publish('run', made.run, { ...links, modelId: made.modelId });
  items.setContents(runId, { models });
  return { caseId, datasetId, runId };
}
