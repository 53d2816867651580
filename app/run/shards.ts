import { InputError } from '../base/errors.ts';
import { countOf } from '../base/wording.ts';

export interface Shard {
  /** From 1. */
  index: number;
  of: number;
}

/** The shard's own stretch of the items. */
export function shardOf<Item>(items: readonly Item[], shard: Shard | undefined, noun = 'hour'): Item[] {
  if (!shard) return [...items];
  const { index, of } = shard;
  if (!(index >= 1 && index <= of))
    throw new InputError(`there is no shard ${index}/${of}: shards are numbered from 1 to their count`);
  if (of > items.length)
    throw new InputError(`${countOf(items.length, `${noun} is`, `${noun}s are`)} too few for ${of} shards`);
  return items.slice(Math.floor(((index - 1) * items.length) / of), Math.floor((index * items.length) / of));
}
