import type { Scenario, Split } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import { joinBytes, unpack } from './bytes/unpack.ts';
import { LIMITS, tooLarge } from './limits.ts';

/** A folder as the readers see it. Paths are relative to it, with `/` between their parts. */
export interface Folder {
  /** As the user knows it, for messages. */
  path: string;
  /** What a subfolder holds; `''` is the folder itself. */
  list(path: string): { name: string; isFolder: boolean }[];
  /** A file's bytes in order. Each chunk is the reader's to keep. */
  chunks(path: string): Iterable<Uint8Array>;
}

export type { Split };

export interface DatasetOptions {
  /** Read only these sources, and `ac`. */
  sources?: string[];
  /** Read only these splits. */
  splits?: Split[];
  /** Read the prices of the true solutions too. */
  prices?: boolean;
  /** Counts files. */
  onProgress?: (done: number, total: number) => void;
}

const trimmedPath = (folder: Folder): string => folder.path.replace(/[/\\]+$/, '');

/** The name of a file in messages. */
export const pathIn = (folder: Folder, path: string): string => `${trimmedPath(folder)}/${path}`;

export const folderName = (folder: Folder): string => trimmedPath(folder).replace(/.*[/\\]/, '');

/** Paths, in natural order, without the hidden, lock and backup files that systems and editors leave. */
export function entriesIn(folder: Folder, path: string, kind: 'files' | 'folders', pattern = /./): string[] {
  return folder
    .list(path)
    .filter(
      ({ name, isFolder }) =>
        isFolder === (kind === 'folders') && pattern.test(name) && !/^(\.|~\$|__MACOSX)/.test(name),
    )
    .map(({ name }) => (path ? `${path}/${name}` : name))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
}

export function findSplit(folder: Folder, split: string): string | undefined {
  return entriesIn(folder, '', 'folders', new RegExp(`^${split}$`, 'i'))[0];
}

/** A whole file, gunzipped if need be. */
export function readWhole(folder: Folder, path: string, limit = LIMITS.fileBytes): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (const chunk of folder.chunks(path)) {
    size += chunk.length;
    if (size > limit) throw tooLarge('the file', limit, pathIn(folder, path));
    parts.push(chunk);
  }
  return unpack(joinBytes(parts), pathIn(folder, path), limit);
}

/** They may be asked for without being there, since a study makes them: the optimum, the proxy and the tuned DC. */
const MADE_SOURCES = ['ac', 'ml', 'tuned'];

export function wantedSources(available: string[], { sources }: DatasetOptions, folder: Folder): string[] {
  const missing = sources?.find((name) => !available.includes(name) && !MADE_SOURCES.includes(name));
  if (missing !== undefined)
    throw new InputError(
      `there is no source "${missing}"; the dataset has ${available.join(', ') || 'none'}`,
      { file: folder.path },
    );
  return available.filter((name) => sources?.includes(name) ?? true);
}

/** For a set that comes without splits: the last fifth is kept for testing. */
export function splitScenarios(scenarios: Scenario[]): Record<Split, Scenario[]> {
  const cut = scenarios.length - Math.ceil(scenarios.length / 5);
  return { train: scenarios.slice(0, cut), test: scenarios.slice(cut) };
}
