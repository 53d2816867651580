import { basename, resolve } from 'node:path';
import type { Folder } from '../../../app/formats/folder.ts';
import { type Scenario, SPLITS } from '../../../app/grid/dataset.ts';
import { InputError, SolveError } from '../../../app/base/errors.ts';
import { nameSome } from '../../../app/base/wording.ts';
import type { Shard } from '../../../app/study/generation-plan.ts';
import { Merger } from '../../../app/study/merge.ts';
import { Inputs } from '../../files/inputs.ts';
import { Spool } from '../../files/spool.ts';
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

interface MergeOptions extends CommonOptions, DatasetOutputOptions {
  allowMissing?: boolean;
}

interface Part {
  folder: Folder;
  origin?: Origin;
}

export async function merge(paths: string[], options: MergeOptions): Promise<Outcome> {
  const { out } = options;
  checkDatasetOutput(options);
  const inputs = new Inputs();
  const parts = paths
    .map((path) => inputs.folder(path))
    .map((folder): Part => ({ folder, origin: originOf(folder) }))
    .sort((first, second) => (first.origin?.shard?.index ?? 0) - (second.origin?.shard?.index ?? 0));
  const shards = shardsOfOneRun(parts);
  const gaps = describeGaps(shards);
  if (gaps && !options.allowMissing)
    throw new InputError(`${gaps} To merge the others, add --allow-missing.`);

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

/** Parts that are not shards may come from anywhere. */
function shardsOfOneRun(parts: Part[]): Shard[] {
  const shards = parts.flatMap(({ folder, origin }) =>
    origin?.shard ? [{ ...origin.shard, path: folder.path, fingerprint: origin.fingerprint }] : [],
  );
  const [first] = shards;
  const stranger = shards.find(({ fingerprint, of }) => fingerprint !== first.fingerprint || of !== first.of);
  if (stranger) {
    const differences =
      'case, loads, count, sources, sigma, seed, outages, commitment, number of shards or release';
    throw new InputError(`its ${differences} is not that of ${first.path}`, { file: stranger.path });
  }
  const twin = shards.find(({ index }, position) => index === shards[position - 1]?.index);
  if (twin) throw new InputError(`shard ${twin.index} is given twice`, { file: twin.path });
  return shards;
}

function describeGaps(shards: Shard[]): string | undefined {
  const total = shards[0]?.of ?? 0;
  const given = new Set(shards.map(({ index }) => index));
  const missing = Array.from({ length: total }, (_, index) => index + 1).filter((index) => !given.has(index));
  return missing.length > 0 ? `Missing of ${total}: ${nameSome('shard', 'shards', missing)}.` : undefined;
}
