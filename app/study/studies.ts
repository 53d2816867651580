// Every study. A line here gives it a command, a function in the library, and a job in the window.
import { CHECK } from './check/options.ts';
import { COMPARE } from './compare/options.ts';
import { DIFF } from './diff/options.ts';
import { GENERATE } from './generate/options.ts';
import type { Command } from './options/option.ts';
import { OUTAGES } from './outages/options.ts';
import { PLAN } from './plan/options.ts';
import { RESTORE } from './restore/options.ts';
import { SCHEDULE } from './schedule/options.ts';
import { SELECT } from './select/options.ts';
import { SOLVE } from './solve/options.ts';
import type { Study } from './study.ts';
import { TRAIN } from './train/options.ts';
import { TUNE } from './tune/options.ts';

/** Each loads its engine only when it runs, so that a quick command starts quickly. */
export const STUDIES = {
  schedule: { command: SCHEDULE, load: () => import('./schedule/study.ts') },
  check: { command: CHECK, load: () => import('./check/study.ts') },
  outages: { command: OUTAGES, load: () => import('./outages/study.ts') },
  select: { command: SELECT, load: () => import('./select/study.ts') },
  diff: { command: DIFF, load: () => import('./diff/study.ts') },
  plan: { command: PLAN, load: () => import('./plan/study.ts') },
  solve: { command: SOLVE, load: () => import('./solve/study.ts'), ownCalls: true },
  generate: { command: GENERATE, load: () => import('./generate/study.ts'), ownCalls: true },
  compare: { command: COMPARE, load: () => import('./compare/study.ts'), ownCalls: true },
  train: { command: TRAIN, load: () => import('./train/study.ts'), ownCalls: true },
  restore: { command: RESTORE, load: () => import('./restore/study.ts'), ownCalls: true },
  tune: { command: TUNE, load: () => import('./tune/study.ts') },
} satisfies Record<string, { command: Command; load(): Promise<{ study: object }>; ownCalls?: true }>;

export type StudyName = keyof typeof STUDIES;

export const STUDY_NAMES = Object.keys(STUDIES) as StudyName[];

/** The others make datasets and models, or runs of datasets, for which the service has calls of its own. */
export const WORKSPACE_STUDY_NAMES = STUDY_NAMES.filter((name) => !('ownCalls' in STUDIES[name]));

/** For a host, which treats all studies alike. */
export async function loadStudy(name: StudyName): Promise<Study> {
  return (await STUDIES[name].load()).study as unknown as Study;
}
