import { InputError } from '../../app/base/errors.ts';
import { nameSome } from '../../app/base/wording.ts';
import type { Shard } from '../../app/run/shards.ts';
import { isChosen } from '../../app/study/options/check.ts';
import { flagOf, type Given } from '../../app/study/options/option.ts';
import { loadStudy } from '../../app/study/studies.ts';
import type { Study } from '../../app/study/study.ts';
import { type RunHeader, RunLog, SHARD_EXTENSION } from './run-log.ts';
import type { Finished } from './run-on-disk.ts';
import { StudyOutputs } from './study-outputs.ts';

/** Joins the shards of a study, and writes what the whole run would have. Undefined if none is such a shard. */
export async function mergeRuns(
  paths: string[],
  values: Given,
  allowMissing = false,
): Promise<Finished | undefined> {
  const logs = paths.map((path) => RunLog.ofShard(path));
  if (logs.every((log) => !log)) return undefined;
  const parts = logs.map((log, position) => wholeShard(log, paths[position]));
  parts.sort((first, second) => first.index - second.index);
  const gaps = checkShards(parts, 'command, case, tables, options', allowMissing);
  const { header } = parts[0].log;
  const study = await loadStudy(header.command);
  checkOutputsApply(study, header, values);

  const outputs = new StudyOutputs(study, values);
  const sources = parts.flatMap(({ path, log }) => [
    path,
    log.path,
    log.path.slice(0, -SHARD_EXTENSION.length),
  ]);
  await outputs.claim([...sources, ...header.inputs.map(({ name }) => name)]);
  try {
    const entries = {
      *[Symbol.iterator]() {
        for (const { log } of parts) yield* log;
      },
    };
    const result = study.summarise(header.basis, entries);
    if (gaps) result.warnings = [gaps, ...(result.warnings ?? [])];
    const run = { basis: header.basis, entries, result };
    return { study, run, said: await outputs.write(run, header), commandLine: header.commandLine };
  } finally {
    outputs.release();
  }
}

function wholeShard(log: RunLog | undefined, path: string): GivenShard & { log: RunLog } {
  if (!log?.header.shard)
    throw new InputError(`this is no shard's output: there is no ${SHARD_EXTENSION} file beside it`, {
      file: path,
    });
  const { shard, fingerprint, total, item } = log.header;
  if (log.held < total)
    throw new InputError(
      `the shard stopped after ${log.held} of ${total} ${item}s; run it again to finish it`,
      { file: path },
    );
  return { ...shard, path, fingerprint, log };
}

function checkOutputsApply({ name, options }: Study, { chosen }: RunHeader, values: Given): void {
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined || value === false) continue;
    if (!options[key]) throw new InputError(`--${key} does not apply to the shards of ${name}`);
    const { needs } = options[key];
    if (needs && !chosen.includes(needs) && !isChosen(options[needs], values[needs]))
      throw new InputError(`--${key} needs shards that were run with ${flagOf(needs, options[needs])}`);
  }
}

export type GivenShard = Shard & { path: string; fingerprint: string };

/**
 * Refuses shards of different runs, one given twice, and gaps unless they are allowed. `inputs` lists what makes a run.
 * Gives the warning about allowed gaps. The shards are in order.
 */
export function checkShards(shards: GivenShard[], inputs: string, allowMissing = false): string | undefined {
  const [first] = shards;
  const stranger = shards.find(({ fingerprint, of }) => fingerprint !== first.fingerprint || of !== first.of);
  if (stranger)
    throw new InputError(`its ${inputs}, number of shards or release is not that of ${first.path}`, {
      file: stranger.path,
    });
  const twin = shards.find(({ index }, position) => index === shards[position - 1]?.index);
  if (twin) throw new InputError(`shard ${twin.index} is given twice`, { file: twin.path });

  const total = first?.of ?? 0;
  const given = new Set(shards.map(({ index }) => index));
  const missing = Array.from({ length: total }, (_, index) => index + 1).filter((index) => !given.has(index));
  if (missing.length === 0) return undefined;
  const gaps = `Missing of ${total}: ${nameSome('shard', 'shards', missing)}.`;
  if (allowMissing) return gaps;
  throw new InputError(`${gaps} To merge the others, add --allow-missing.`);
}
