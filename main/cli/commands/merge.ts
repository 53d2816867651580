import { basename, resolve } from 'node:path';
import type { Folder } from '../../../app/formats/folder.ts';
import { type Scenario, SPLITS } from '../../../app/grid/dataset.ts';
import { InputError, SolveError } from '../../../app/base/errors.ts';
import { Merger } from '../../../app/run/generate/merge.ts';
import { Inputs } from '../../files/inputs.ts';
import { keepHeapSmall, Spool } from '../../files/spool.ts';
import {
  checkDatasetOutput,
  datasetOutcome,
  type DatasetOutputOptions,
  openShard,
  type Origin,
  originOf,
  saveDataset,
} from '../dataset-io.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkShards, mergeRuns } from '../../studies/merge-runs.ts';
import { outcomeOf } from './study.ts';

interface MergeOptions extends CommonOptions, DatasetOutputOptions {
  report?: string;
  summary?: string;
  format?: string;
  allowMissing?: boolean;
}

interface Part {
  folder: Folder;
  origin?: Origin;
}

export async function merge(paths: string[], options: MergeOptions): Promise<Outcome> {
  keepHeapSmall();
  const { out, summary, report, format, force, allowMissing } = options;
  const merged = await mergeRuns(paths, { out, summary, report, format, force }, allowMissing);
  return merged ? outcomeOf(merged) : mergeDatasetShards(paths, options);
}

async function mergeDatasetShards(paths: string[], options: MergeOptions): Promise<Outcome> {
  const { out } = options;
  if (options.report ?? options.format ?? options.summary)
    throw new InputError(
      '--summary, --report and --format apply to the shards of schedule and outages, not to datasets',
    );
  checkDatasetOutput(options);
  const inputs = new Inputs();
  const parts = paths
    .map((path) => inputs.folder(path))
    .map((folder): Part => ({ folder, origin: originOf(folder) }))
    .sort((first, second) => (first.origin?.shard?.index ?? 0) - (second.origin?.shard?.index ?? 0));
  // Parts that are not shards may come from anywhere.
  const shards = parts.flatMap(({ folder, origin }) =>
    origin?.shard ? [{ ...origin.shard, path: folder.path, fingerprint: origin.fingerprint }] : [],
  );
  const gaps = checkShards(
    shards,
    'case, loads, count, sources, sigma, seed, outages, commitment',
    options.allowMissing,
  );

  const merger = new Merger();
  const spools = { train: new Spool<Scenario>(), test: new Spool<Scenario>() };
  await withProgress({ ...options, workers: 1 }, async ({ report }) => {
    for (const [done, { folder }] of parts.entries()) {
      report({ stage: 'Reading shards', done, total: parts.length });
      const part = { ...(await openShard(folder)), name: folder.path };
      merger.check(part);
      const ids = { train: [] as string[], test: [] as string[] };
      for (const split of SPLITS) {
        for await (const scenario of part[split].scenarios()) {
          spools[split].push(scenario);
          ids[split].push(scenario.id);
        }
      }
      merger.add(part, ids);
    }
  });
  const merged = { ...merger.facts(basename(resolve(out))), ...spools };
  if (merged.train.length + merged.test.length === 0)
    throw new SolveError('No shard holds a solved scenario.');
  const isWhole = shards.length === parts.length && !gaps;
  saveDataset(out, merged, isWhole && parts[0].origin ? { ...parts[0].origin, shard: undefined } : undefined);
  if (gaps) merged.warnings.push(gaps);
  return datasetOutcome(`The merged dataset is in ${out}.`, out, merged);
}
