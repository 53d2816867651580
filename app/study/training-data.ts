import type { WorkContext } from '../base/crew.ts';
import { readDataset, readManifest } from '../formats/dataset-folder.ts';
import type { DatasetOptions, Folder } from '../formats/folder.ts';
import type { Dataset } from '../grid/dataset.ts';
import { PROXY_SOURCE } from '../learn/settings.ts';

/** Reads only what is wanted. By default the sources are the stored ones, and the proxy if `generate` was asked for it. */
export async function trainingData(
  source: Dataset | Folder,
  wanted: DatasetOptions,
  { report }: WorkContext,
): Promise<{ dataset: Dataset; sources: string[] }> {
  if ('train' in source) return { dataset: source, sources: wanted.sources ?? source.sources };
  const onProgress = (done: number, total: number): void =>
    report({ stage: `Reading ${source.path}`, done, total });
  const dataset = await readDataset(source, { ...wanted, onProgress });
  const asked = readManifest(source).generation?.sources;
  const proxy = Array.isArray(asked) && asked.includes(PROXY_SOURCE) ? [PROXY_SOURCE] : [];
  return { dataset, sources: wanted.sources ?? [...new Set([...dataset.sources, ...proxy])] };
}
