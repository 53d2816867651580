// What a job process has to work with: the workspace to read, the user's files, and a way to send things back.
import { basename } from 'node:path';
import {
  type CaseEntry,
  type DatasetEntry,
  type InputHash,
  type RunEntry,
  TRUE_SOURCE,
} from '../../../app/api/items.ts';
import type { JobCall } from '../../../app/api/jobs.ts';
import type { Replies } from '../../../app/api/replies.ts';
import type { CallName, Request } from '../../../app/api/requests.ts';
import type { InputFile } from '../../../app/formats/tables/table.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { Dataset, Scenario } from '../../../app/grid/dataset.ts';
import type { WorkContext } from '../../../app/base/crew.ts';
import { sourceLabel } from '../../../app/report/glossary.ts';
import type { Restoration } from '../../../app/run/restore/results.ts';
import type { Store } from '../../../native-data/store.ts';
import { type Contents, writeAtomically } from '../../files/atomic.ts';
import { readInput } from '../../files/disk.ts';
import type { JobContext } from '../../jobs/job.ts';
import type { Made, Part } from '../publish.ts';
import { runInputs } from '../scenario-view.ts';

export interface WorkScope {
  store: Store;
  context: JobContext<Part> & WorkContext;
  pathOf(token: string): string;
}

export interface JobScope extends WorkScope {
  jobId: number;
  /** Where to write an export of this name. */
  exportPath(name: string, extension?: string): string;
}

export type JobWork<Call extends JobCall> = (request: Request<Call>, scope: JobScope) => Made | Promise<Made>;
export type QueryWork<Call extends CallName> = (
  request: Request<Call>,
  scope: WorkScope,
) => Replies[Call] | Promise<Replies[Call]>;

/** The case goes by the name that the user knows it by. */
export function loadCase({ items }: Store, id: number): { entry: CaseEntry; grid: Case } {
  const entry = items.get('case', id);
  return { entry, grid: { ...items.content(entry, 'case'), name: entry.name } };
}

/** With the solutions of the named sources only, or with all and the prices. */
export function loadDataset(
  store: Store,
  id: number,
  wanted?: string[],
): { entry: DatasetEntry; dataset: Dataset } {
  return store.atomically(() => {
    const entry = store.items.get('dataset', id);
    const sources = sourceNames(entry);
    const split = (name: 'train' | 'test') =>
      store.scenarios.ofSplit(id, name, wanted ?? [...sources, TRUE_SOURCE]);
    const times = [...entry.sources, entry.truth].flatMap((facts) =>
      facts && facts.solveSeconds !== null ? [[facts.source, facts.solveSeconds] as const] : [],
    );
    const dataset: Dataset = {
      name: entry.name,
      case: loadCase(store, entry.caseId).grid,
      sources,
      train: split('train'),
      test: split('test'),
      setAside: store.items.content(entry, 'setAside'),
      solveSeconds: new Map(times),
      warnings: entry.warnings,
    };
    return { entry, dataset };
  });
}

/** A run's results, or that of one scenario, with the scenarios that they came from. */
export function loadRestoration(
  store: Store,
  run: RunEntry,
  only?: string,
): { restoration: Restoration; scenarios: Scenario[] } {
  const outcome = store.items.outcome(run, 'restore');
  const { datasetId, sources, split } = runInputs(run);
  const results = only === undefined ? [...store.results.all(run.id)] : [store.results.named(run.id, only)];
  const scenarios = results.map(({ scenario }) => store.scenarios.named(datasetId, scenario, sources, split));
  return { restoration: { ...outcome.restoration, results }, scenarios };
}

export function sourceNames({ sources }: DatasetEntry): string[] {
  return sources.map(({ source }) => source);
}

export function hashOf(kind: string, { name, sha256 }: InputHash): InputHash {
  return { name: `${kind} ${name}`, sha256 };
}

/** For the default name of a model or run. */
export function sourcesTitle(sources: string[]): string {
  return sources.map(sourceLabel).join(' + ');
}

/** For a run's headline. */
export function firstSentence(verdict: string): string {
  return verdict.split(/(?<=\.) (?=[A-Z\d])/)[0];
}

/** Gives the seconds since it was made. */
export function stopwatch(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

/** By its token, or as the text of a table that the window made. */
export function readGiven({ pathOf }: WorkScope, file: string | { name: string; text: string }): InputFile {
  if (typeof file !== 'string') return { name: file.name, bytes: new TextEncoder().encode(file.text) };
  return { name: basename(pathOf(file)), bytes: readInput(pathOf(file)) };
}

/** Writers tell the format from the file's name. */
export async function exported(
  exportPath: string,
  write: (name: string) => Contents | Promise<Contents>,
): Promise<Made> {
  writeAtomically(exportPath, await write(basename(exportPath)));
  return { exportPath };
}
