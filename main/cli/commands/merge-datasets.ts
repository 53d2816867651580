import { basename, resolve } from 'node:path';
import { InputError, SolveError } from '../../../app/base/errors.ts';
import type { Folder } from '../../../app/formats/folder.ts';
import { type Scenario, SPLITS } from '../../../app/grid/dataset.ts';
import { Merger } from '../../../app/run/generate/merge.ts';
import { datasetResult, datasetText } from '../../../app/study/generate/view.ts';
import {
  checkDatasetOutput,
  openShard,
  type Origin,
  originOf,
  saveDataset,
} from '../../files/dataset-folder.ts';
import { Inputs } from '../../files/inputs.ts';
import { Outputs } from '../../files/outputs.ts';
import { Spool } from '../../files/spool.ts';
import { checkShards } from '../../studies/merge-runs.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import type { MergeValues } from './merge.ts';

interface Part {
  folder: Folder;
  origin?: Origin;
}

export async function mergeDatasets(options: MergeValues, quiet: boolean): Promise<Outcome> {
  const { shards, out, force } = options;
  if (options.report ?? options.format ?? options.summary)
    throw new InputError(
      '--summary, --report and --format apply to the shards of schedule and outages, not to datasets',
    );
  const outputs = new Outputs([{ flag: '--out', path: out, kind: 'dataset' }]);
  await outputs.claim(shards);
  try {
    checkDatasetOutput(out, force);
    const outcome = await mergeInto(options, quiet);
    outputs.removeLeftovers();
    return outcome;
  } finally {
    outputs.release();
  }
}

async function mergeInto(
  { shards: paths, out, force, allowMissing }: MergeValues,
  quiet: boolean,
): Promise<Outcome> {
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
    allowMissing,
  );

  const merger = new Merger();
  const spools = { train: new Spool<Scenario>(), test: new Spool<Scenario>() };
  await withProgress({ quiet, workers: 1 }, async ({ report }) => {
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
  saveDataset(
    out,
    merged,
    isWhole && parts[0].origin ? { ...parts[0].origin, shard: undefined } : undefined,
    force,
  );
  if (gaps) merged.warnings.push(gaps);
  const json = datasetResult(out, merged);
  return { text: [...datasetText(json), `The merged dataset is in ${out}.`], json, warnings: json.warnings };
}
