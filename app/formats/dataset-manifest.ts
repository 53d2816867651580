// dataset.json: what a dataset knows beyond its tables. A folder without it is just as valid.
import { z } from 'zod';
import type { Dataset, Split } from '../grid/dataset.ts';
import { checkVersion, conform, isObject, type JsonObject, parseJson } from './bytes/json.ts';
import { decodeText } from './bytes/text.ts';
import { entriesIn, type Folder, pathIn, readWhole } from './folder.ts';

export const MANIFEST_FILE = 'dataset.json';
const FORMAT = 'gridmend-dataset';
/**
 * Version 2 added each split's changes.jsonl, and `split` to what is set aside. Version 3 added `caveats`, and is
 * written only where there are some. An earlier version reads as one without them.
 */
const VERSION = 3;
const SPLIT = z.enum(['train', 'test']);

const DOCUMENT = z.object({
  version: z.literal([1, 2, VERSION]),
  sources: z.array(z.string()).default([]),
  solveSeconds: z.record(z.string(), z.number()).default({}),
  setAside: z.array(z.object({ id: z.string(), reason: z.string(), split: SPLIT.optional() })).default([]),
  caveats: z.array(z.object({ text: z.string(), split: SPLIT, ids: z.array(z.string()) })).optional(),
  generation: z.record(z.string(), z.unknown()).optional(),
});

/** One of `Scenario.caveats`, with the scenarios that have it. */
export interface Caveat {
  text: string;
  split: Split;
  ids: string[];
}

export interface Manifest extends Pick<Dataset, 'sources' | 'setAside' | 'solveSeconds'> {
  /** The settings with which the scenarios were made. */
  generation?: JsonObject;
  caveats?: Caveat[];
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
  const { sources, setAside, solveSeconds, generation, caveats } = conform(DOCUMENT, document, file);
  return { sources, setAside, solveSeconds: new Map(Object.entries(solveSeconds)), generation, caveats };
}

export function manifestText({
  sources,
  setAside,
  solveSeconds,
  generation,
  caveats = [],
}: Manifest): string {
  const document = {
    format: FORMAT,
    version: caveats.length > 0 ? VERSION : 2,
    sources,
    generation,
    solveSeconds: Object.fromEntries(solveSeconds),
    setAside,
    ...(caveats.length > 0 && { caveats }),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
