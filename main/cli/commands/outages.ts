import { basename, dirname } from 'node:path';
import { InputError } from '../../../app/base/errors.ts';
import { readOutageList } from '../../../app/formats/outages/read-list.ts';
import { readPoints } from '../../../app/formats/schedule/points.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { OutageSettings } from '../../../app/outages/outage.ts';
import type { PackedHour } from '../../../app/outages/packed-hour.ts';
import { type OutageOptions, type OutagePlan, planOutages } from '../../../app/outages/plan.ts';
import type { TimedResult } from '../../../app/outages/summary.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import type { Shard } from '../../../app/run/generate/plan.ts';
import { type HourPoints, streamHours } from '../../../app/run/outages/hours.ts';
import { planPoint, streamOutages } from '../../../app/run/outages/outages.ts';
import type { WorkContext } from '../../../app/base/crew.ts';
import type { Sink } from '../../../app/run/runner.ts';
import { diskFolder } from '../../files/disk-folder.ts';
import { Inputs } from '../../files/inputs.ts';
import { keepHeapSmall } from '../../files/spool.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { runFingerprint, RunLog, shardOf } from '../run-log.ts';
import {
  checkOutageOutputs,
  type OutageHeader,
  outageOutcome,
  type OutageOutputOptions,
} from './outages-output.ts';

interface Options extends CommonOptions, OutageOutputOptions, Partial<OutageSettings> {
  list?: string;
  from?: string;
  hours?: string;
  shard?: Shard;
}

interface Run<Entry> extends Pick<OutageHeader, 'plan' | 'intact' | 'total'> {
  stream(sink: Sink<Entry>, context: WorkContext): Promise<void>;
}

export async function outages(caseName: string, options: Options): Promise<Outcome> {
  const { from, hours, shard, out, report, summary } = options;
  checkOutageOutputs(options);
  if (from === undefined && (hours ?? summary) !== undefined)
    throw new InputError(
      `${hours === undefined ? '--summary' : '--hours'} needs --from, which gives the restored hours`,
    );
  keepHeapSmall();
  const inputs = new Inputs();
  const grid = inputs.case(caseName);
  const list =
    options.list === undefined
      ? undefined
      : readOutageList(options.list, inputs.file(options.list).bytes, grid);
  const { stream, ...run }: Run<TimedResult | PackedHour> =
    from === undefined
      ? pointRun(grid, { ...options, list }, shard)
      : hoursRun(planOutages(grid, { ...options, list }), inputs, from, options);
  for (const output of [out, report, summary]) inputs.refuseToOverwrite(output);
  const header: OutageHeader = {
    command: 'outages',
    item: from === undefined ? 'outage' : 'hour',
    fingerprint: runFingerprint(inputs, [run.plan.settings, hours]),
    ...{ shard, inputs: inputs.hashes, ...run },
  };
  const log = RunLog.open<OutageHeader, TimedResult | PackedHour>(
    header,
    shard ? out : (out ?? summary ?? report),
  );
  await log.fill(() =>
    withProgress({ ...options, buses: grid.buses.length }, (context) => stream(log, context)),
  );
  const outcome = await outageOutcome(header, log, options);
  log.release();
  return { ...outcome, json: { ...outcome.json, resumed: log.held } };
}

function pointRun(grid: Case, options: OutageOptions, shard?: Shard): Run<TimedResult> {
  const { intact, ...plan } = planPoint(grid, options);
  const outages = [...shardOf(plan.outages, shard, 'outage')];
  return {
    plan,
    intact,
    total: outages.length,
    stream: (sink, context) => streamOutages({ ...plan, intact, outages }, sink, context),
  };
}

/** The table is read twice, and never held: first for its hours' ids and its hash, then an hour at a time. */
function hoursRun(
  plan: OutagePlan,
  inputs: Inputs,
  path: string,
  { hours: choice, shard }: Options,
): Run<PackedHour> {
  const ids: string[] = [];
  const noteId = (id: string): boolean => ids.push(id) < 0;
  Array.from(readPoints(plan.case, inputs.folder(dirname(path)).chunks(basename(path)), path, noteId));
  const positions = shardOf(choice === undefined ? [...ids.keys()] : selectHours(choice, ids), shard);
  const hours: HourPoints = {
    total: positions.length,
    *read(first) {
      const wanted = new Set(positions.slice(first));
      for (const hour of readPoints(
        plan.case,
        diskFolder(dirname(path)).chunks(basename(path)),
        path,
        (_, at) => wanted.delete(at),
      )) {
        yield hour;
        if (wanted.size === 0) return;
      }
      throw new InputError('was changed by another program while in use', { file: path });
    },
  };
  return { plan, total: hours.total, stream: (sink, context) => streamHours(plan, hours, sink, context) };
}
