import type { LossPoint } from '../base/crew.ts';
import type { FileRef } from './files.ts';
import type { Failure } from './reply.ts';

/** The calls that reply at once with a Job and then work in the background. */
export const JOB_CALLS = [
  'cases.addBundled',
  'cases.import',
  'cases.addCosts',
  'cases.export',
  'datasets.importFolder',
  'datasets.importFiles',
  'datasets.generate',
  'datasets.merge',
  'datasets.export',
  'datasets.exportSolutions',
  'models.train',
  'models.import',
  'models.export',
  'runs.solve',
  'runs.restore',
  'runs.compare',
  'runs.check',
  'runs.example',
  'runs.export',
  'runs.report',
  'schedules.template',
  'schedules.restore',
  'schedules.restoreAgain',
  'outages.screen',
  'studies.run',
  'studies.export',
  'studies.exportInputs',
] as const;
export type JobCall = (typeof JOB_CALLS)[number];

/** A failed or cancelled job can be resumed: work on many scenarios or hours goes on where it stopped. */
export type JobStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled';

export interface JobProgress {
  stage: string;
  done: number;
  total: number;
  /** Until `done` reaches `total`; null until it can be estimated. */
  secondsLeft: number | null;
  /** The whole loss curve so far, thinned if long. It starts afresh with each model. */
  losses: LossPoint[];
}

/** What a finished job made. */
export interface JobResult {
  caseId?: number;
  datasetId?: number;
  modelId?: number;
  runId?: number;
  /** An export, to be given to `Bridge.save`. It lasts until the app quits. */
  file?: FileRef;
  /** What the user should know of it, such as that an export skipped some hours. */
  note?: string;
}

export interface Job {
  id: number;
  call: JobCall;
  title: string;
  status: JobStatus;
  /** ISO 8601. */
  createdAt: string;
  finishedAt: string | null;
  /** Only while it runs. */
  progress: JobProgress | null;
  result: JobResult | null;
  failure: Failure | null;
}

export function hasEnded({ status }: Job): boolean {
  return status !== 'queued' && status !== 'running';
}
