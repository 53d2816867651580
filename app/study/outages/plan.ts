import type { WorkContext } from '../../base/crew.ts';
import type { CasePoint } from '../../grid/case-point.ts';
import type { OutageList } from '../../outages/outage.ts';
import type { PackedHour } from '../../outages/packed-hour.ts';
import { type OutagePlan, planOutages } from '../../outages/plan.ts';
import type { IntactResult } from '../../outages/results.ts';
import type { TimedResult } from '../../outages/summary.ts';
import { streamHours } from '../../run/outages/hours.ts';
import { planPoint, streamOutages } from '../../run/outages/outages.ts';
import type { Sink } from '../../run/runner.ts';
import { shardOf } from '../../run/shards.ts';
import { selectHours } from '../../schedule/select-hours.ts';
import type { Values } from '../options/option.ts';
import { screeningOptions } from '../screening-inputs.ts';
import type { Plan } from '../study.ts';
import type { OUTAGES } from './options.ts';

export interface OutageBasis extends OutagePlan {
  /** A run on one point has it, and its entries are outages. Those of any other are hours. */
  intact?: IntactResult;
}

export type OutageEntry = TimedResult | PackedHour;

export interface ScreeningPlan extends Plan<OutageBasis> {
  screen(sink: Sink<OutageEntry>, context: WorkContext): Promise<void>;
}

/** What a workspace holds in place of files: the one point to start from, and a list that it has already read. */
interface Held {
  point?: CasePoint;
  readList?: OutageList;
}

export function planScreening(values: Values<typeof OUTAGES.options> & Held): ScreeningPlan {
  const { case: grid, from, hours: choice, shard, repair } = values;
  const { point, readList } = values;
  const options = { ...screeningOptions(grid, values), ...(readList && { list: readList }), repair };
  if (!from) {
    const basis = planPoint(grid, { ...options, point });
    const outages = shardOf(basis.outages, shard, 'outage');
    return {
      // A shard's file holds its basis, and has no use for the whole of a long list.
      basis: shard ? { ...basis, outages: [] } : basis,
      total: outages.length,
      item: 'outage',
      screen: (sink, context) => streamOutages({ ...basis, outages }, sink, context),
    };
  }
  const basis = planOutages(grid, options);
  const { ids, read, warnings = [] } = from.open(grid);
  basis.warnings.push(...warnings);
  const positions = shardOf(choice === undefined ? [...ids.keys()] : selectHours(choice, ids), shard);
  const hours = { total: positions.length, read: (first: number) => read(positions.slice(first)) };
  return {
    basis,
    total: hours.total,
    item: 'hour',
    screen: (sink, context) => streamHours(basis, hours, sink, context),
  };
}
