import type { Values } from '../../../app/study/options/option.ts';
import { keepHeapSmall } from '../../files/spool.ts';
import { mergeRuns } from '../../studies/merge-runs.ts';
import type { MERGE } from '../other-commands.ts';
import type { Outcome } from '../output.ts';
import { outcomeOf } from './study.ts';

export type MergeValues = Values<typeof MERGE.options>;

export async function merge(values: MergeValues, quiet: boolean): Promise<Outcome> {
  keepHeapSmall();
  const { shards, allowMissing, ...outputs } = values;
  const merged = await mergeRuns(shards, outputs, allowMissing);
  return merged ? outcomeOf(merged) : (await import('./merge-datasets.ts')).mergeDatasets(values, quiet);
}
