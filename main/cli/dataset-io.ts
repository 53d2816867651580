import { existsSync } from 'node:fs';
import {
  datasetFiles,
  type OpenDataset,
  openDataset,
  readDataset,
  readManifest,
  streamed,
} from '../../app/formats/dataset-folder.ts';
import { type DatasetOptions, type Folder, pathIn, readWhole } from '../../app/formats/folder.ts';
import { readCase } from '../../app/formats/read-case.ts';
import type { Dataset, DatasetFacts, Split, StoredDataset } from '../../app/grid/dataset.ts';
import { InputError } from '../../app/base/errors.ts';
import type { WorkContext } from '../../app/base/crew.ts';
import { PROXY_SOURCE } from '../../app/learn/settings.ts';
import { countOf, formatCount, formatSeconds } from '../../app/report/format.ts';
import { sourceLabel } from '../../app/report/glossary.ts';
import type { GenerationSettings } from '../../app/run/generate/plan.ts';
import { checkWritable, folderEntries, writeFolderAtomically } from '../files/atomic.ts';
import { facts, setAsideText } from '../../app/report/plain-text.ts';
import type { Outcome } from './output.ts';

/** How a dataset was made, as its manifest records it. */
export type Origin = GenerationSettings & { fingerprint: string };

export interface DatasetOutputOptions {
  out: string;
  force?: boolean;
}

const DATASET_ENTRY = /^(train|test|case\.m|dataset\.json|\.DS_Store)$/;

export function loadDataset(
  folder: Folder,
  wanted: DatasetOptions,
  { report }: WorkContext,
): Promise<Dataset> {
  const onProgress = (done: number, total: number): void =>
    report({ stage: `Reading ${folder.path}`, done, total });
  return readDataset(folder, { ...wanted, onProgress });
}

/** Like `openDataset`, but it also takes a shard in which nothing could be solved, and which has no tables. */
export async function openShard(folder: Folder): Promise<OpenDataset> {
  const hasTables = folder.list('').some((entry) => entry.isFolder);
  if (hasTables || !originOf(folder)) return openDataset(folder, { prices: true });
  const grid = readCase(readWhole(folder, 'case.m'), pathIn(folder, 'case.m'));
  return streamed({
    ...readManifest(folder),
    name: folder.path,
    case: grid,
    train: [],
    test: [],
    warnings: [],
  });
}

export function originOf(folder: Folder): Origin | undefined {
  const origin = readManifest(folder).generation as Partial<Origin> | undefined;
  return typeof origin?.fingerprint === 'string' ? (origin as Origin) : undefined;
}

/** The stored sources, and the proxy if generation was asked for it. */
export function sourcesOf(dataset: Dataset, folder: Folder): string[] {
  const wantsProxy = originOf(folder)?.sources.includes(PROXY_SOURCE);
  return [...new Set([...dataset.sources, ...(wantsProxy ? [PROXY_SOURCE] : [])])];
}

/** Even --force replaces nothing but a dataset. */
export function checkDatasetOutput({ out, force }: DatasetOutputOptions): void {
  checkWritable(out, 'folder');
  const entries = existsSync(out) ? folderEntries(out) : [];
  const foreign = entries.find((name) => !DATASET_ENTRY.test(name));
  if (foreign !== undefined)
    throw new InputError(`the folder holds "${foreign}", which is no part of a dataset; choose another`, {
      file: out,
    });
  if (entries.length > 0 && !force)
    throw new InputError('the folder already holds a dataset; choose another, or add --force to replace it', {
      file: out,
    });
}

export function saveDataset(out: string, dataset: StoredDataset, origin: Origin | undefined): void {
  writeFolderAtomically(out, datasetFiles(dataset, origin && { ...origin }));
}

export function datasetOutcome(
  headline: string,
  out: string,
  dataset: DatasetFacts & Record<Split, { length: number }>,
): Outcome {
  const { train, test, setAside, sources, solveSeconds, warnings } = dataset;
  const times = [...solveSeconds].map(
    ([source, seconds]) => `${sourceLabel(source)} ${formatSeconds(seconds)}`,
  );
  return {
    text: [
      headline,
      facts([
        ['Training', countOf(train.length, 'scenario')],
        ['Test', countOf(test.length, 'scenario')],
        ['Set aside', formatCount(setAside.length)],
        ['Sources', sources.join(', ') || 'none'],
        ['Mean solve', times.join(', ') || null],
      ]),
      setAsideText(setAside),
    ],
    json: {
      out,
      scenarios: train.length + test.length + setAside.length,
      solved: train.length + test.length,
      unsolved: setAside.length,
      train: train.length,
      test: test.length,
      setAside,
      sources,
      solveSeconds: Object.fromEntries(solveSeconds),
    },
    warnings,
  };
}
