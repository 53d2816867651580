// How what a job process makes gets into the workspace.
import type { JobResult } from '../../app/api/jobs.ts';
import type { EntryRow } from '../../native-data/entries.ts';
import type { HourRow } from '../../native-data/hours.ts';
import type { Contents, Links, NewItem } from '../../native-data/items.ts';
import type { Checkpoint } from '../../native-data/job-log.ts';
import type { StoredOutage } from '../../native-data/outage-results.ts';
import type { StoredResult } from '../../native-data/results.ts';
import type { StoredScenario } from '../../native-data/scenarios.ts';
import type { Store } from '../../native-data/store.ts';
import { VERSION } from '../version.ts';

/** Bulk that a job sends ahead in small pieces. Only a schedule's hours show before the job is done. */
export type Part =
  | { type: 'scenarios'; rows: StoredScenario[] }
  | { type: 'resumable-run'; fingerprint: string; contents: Partial<Contents> }
  | { type: 'hours'; rows: HourRow[] }
  | { type: 'entries'; rows: EntryRow[] }
  /** What an example has made on its way to its result. */
  | { type: 'made'; made: Made }
  | { type: 'outages'; rows: StoredOutage[] }
  | { type: 'results'; rows: StoredResult[] }
  | { type: 'checkpoints'; rows: Checkpoint[] };

/** What a job gives back: new items, and the ids of the existing ones that they build on. */
export interface Made extends Links {
  case?: NewItem<'case'>;
  dataset?: NewItem<'dataset'>;
  models?: NewItem<'model'>[];
  run?: NewItem<'run'>;
  /** A run that an earlier attempt of the job has already published. */
  runId?: number;
  exportPath?: string;
  note?: string;
}

export function storePart(store: Store, jobId: number, part: Part): void {
  const { items } = store;
  store.atomically(() => {
    switch (part.type) {
      case 'scenarios':
        return store.scenarios.add(items.draft(jobId, 'dataset'), part.rows);
      case 'resumable-run':
        return items.setContents(items.resumableDraft(jobId, part.fingerprint), part.contents);
      case 'hours':
        return store.hours.add(items.draft(jobId, 'run'), part.rows);
      case 'entries':
        return store.entries.add(items.draft(jobId, 'run'), part.rows);
      case 'made':
        return void publish(store, jobId, part.made);
      case 'outages':
        return store.outages.add(items.draft(jobId, 'run'), part.rows);
      case 'results':
        return store.results.add(items.draft(jobId, 'run'), part.rows);
      case 'checkpoints':
        return store.jobs.addCheckpoints(jobId, part.rows);
    }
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
  if (!made.run) return { caseId, datasetId, modelId: models[0], runId: made.runId };
  const runId = items.publish('run', made.run, {
    ...links,
    modelId: made.modelId,
    sourceRunId: made.sourceRunId,
  });
  items.setContents(runId, { models });
  return { caseId, datasetId, runId };
}
