// dataset.json: what a dataset knows beyond its tables. A folder without it is just as valid.
import { z } from 'zod';
import type { Dataset } from '../grid/dataset.ts';
import { checkVersion, conform, isObject, type JsonObject, parseJson } from './bytes/json.ts';
import { decodeText } from './bytes/text.ts';
import { entriesIn, type Folder, pathIn, readWhole } from './folder.ts';

export const MANIFEST_FILE = 'dataset.json';
const FORMAT = 'gridmend-dataset';
/** Version 2 added each split's changes.jsonl, and `split` to what is set aside. Version 1 reads as one without them. */
const VERSION = 2;

const DOCUMENT = z.object({
  version: z.literal([1, VERSION]),
  sources: z.array(z.string()).default([]),
  solveSeconds: z.record(z.string(), z.number()).default({}),
  setAside: z
    .array(z.object({ id: z.string(), reason: z.string(), split: z.enum(['train', 'test']).optional() }))
    .default([]),
  generation: z.record(z.string(), z.unknown()).optional(),
});

export interface Manifest extends Pick<Dataset, 'sources' | 'setAside' | 'solveSeconds'> {
  /** The settings with which the scenarios were made. */
  generation?: JsonObject;
}

export function readManifest(folder: Folder): Manifest {
  const file = pathIn(folder, MANIFEST_FILE);
  const document =
    entriesIn(folder, '', 'files').includes(MANIFEST_FILE) &&
    parseJson(decodeText(readWhole(folder, MANIFEST_FILE), file), file);
  // The name is common enough for the file to be another tool's.
  if (!isObject(document) || document.format !== FORMAT)
    return { sources: [], setAside: [], solveSeconds: new Map() };
  checkVersion(document, VERSION, file);
  const { sources, setAside, solveSeconds, generation } = conform(DOCUMENT, document, file);
  return { sources, setAside, solveSeconds: new Map(Object.entries(solveSeconds)), generation };
}

export function manifestText({ sources, setAside, solveSeconds, generation }: Manifest): string {
  const document = {
    format: FORMAT,
    version: VERSION,
    sources,
    generation,
    solveSeconds: Object.fromEntries(solveSeconds),
    setAside,
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
