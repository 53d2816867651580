// A dataset as an output. Its folder is replaced whole, so it must hold nothing but a dataset.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { CHANGES_FILE } from '../../app/formats/dataset-changes.ts';
import {
  datasetFiles,
  type OpenDataset,
  openDataset,
  readManifest,
  streamed,
} from '../../app/formats/dataset-folder.ts';
import { type Folder, pathIn, readWhole } from '../../app/formats/folder.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { SPLITS, type StoredDataset } from '../../app/grid/dataset.ts';
import { FORMULATIONS } from '../../app/opf/result.ts';
import type { GenerationRequest } from '../../app/run/generate/generation.ts';
import type { GenerationSettings } from '../../app/run/generate/plan.ts';
import { type DatasetResult, datasetResult } from '../../app/study/generate/view.ts';
import { folderEntries, writeFolderAtomically } from './atomic.ts';
import { diskFolder } from './disk-folder.ts';
import { isFolder } from './disk.ts';
import { generationFingerprint } from './fingerprint.ts';

/** How a dataset was made, as its manifest records it. */
export type Origin = GenerationSettings & { fingerprint: string };

export const originFor = (request: GenerationRequest): Origin => ({
  ...request.settings,
  fingerprint: generationFingerprint(request),
});

export function originOf(folder: Folder): Origin | undefined {
  const origin = readManifest(folder).generation as Partial<Origin> | undefined;
  return typeof origin?.fingerprint === 'string' ? (origin as Origin) : undefined;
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

/** What the folder holds, if that is the very dataset that was asked for: a scheduler may run a finished task again. */
export async function heldDataset(out: string, origin: Origin): Promise<DatasetResult | undefined> {
  const identity = (own?: Origin): string => JSON.stringify([own?.fingerprint, own?.shard]);
  if (!isFolder(out) || identity(originOf(diskFolder(out))) !== identity(origin)) return undefined;
  const dataset = await openShard(diskFolder(out));
  const [train, test] = [{ length: await dataset.train.count() }, { length: await dataset.test.count() }];
  return datasetResult(out, { ...dataset, train, test });
}

/** Even --force replaces nothing but a dataset: no note, no table that the user has added, and no case on its own. */
export function checkDatasetOutput(out: string, force = false): void {
  const contentsOf = (folder: string): string[] =>
    folderEntries(folder).filter((name) => name !== '.DS_Store');
  const entries = existsSync(out) ? contentsOf(out) : [];
  if (entries.length === 0) return;
  const tables = [...FORMULATIONS, 'loads', ...readManifest(diskFolder(out)).sources].map(
    (name) => `${name}.csv`,
  );
  const splits = SPLITS.filter((split) => isFolder(join(out, split)));
  const own = [...splits, 'dataset.json', ...(entries.length > 1 ? ['case.m'] : [])];
  const [foreign] = [
    ...entries.filter((name) => !own.includes(name)),
    ...splits.flatMap((split) =>
      contentsOf(join(out, split))
        .filter((name) => name !== CHANGES_FILE && !tables.includes(name))
        .map((name) => `${split}/${name}`),
    ),
  ];
  if (foreign !== undefined)
    throw new InputError(
      `the folder holds "${foreign}", which is no part of a dataset that GridMend wrote; choose another`,
      { file: out },
    );
  if (!force)
    throw new InputError('the folder already holds a dataset; choose another, or add --force to replace it', {
      file: out,
    });
}

/** The folder is looked at again, since something may have been put there during a long run. */
export function saveDataset(
  out: string,
  dataset: StoredDataset,
  origin: Origin | undefined,
  force = false,
): void {
  checkDatasetOutput(out, force);
  writeFolderAtomically(out, datasetFiles(dataset, origin && { ...origin }));
}
