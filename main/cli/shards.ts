import { InputError } from '../../app/base/errors.ts';
import { nameSome } from '../../app/base/wording.ts';
import type { Shard } from '../../app/run/generate/plan.ts';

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
