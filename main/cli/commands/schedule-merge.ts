import { InputError } from '../../../app/base/errors.ts';
import type { RestoredHour } from '../../../app/schedule/results.ts';
import type { Outcome } from '../output.ts';
import { type RunHeader, RunLog, SHARD_EXTENSION } from '../run-log.ts';
import { checkShards } from '../shards.ts';
import { checkOutageOutputs, type OutageHeader, outageOutcome } from './outages-output.ts';
import {
  checkScheduleOutputs,
  type ScheduleHeader,
  type ScheduleOutputOptions,
  scheduleOutcome,
} from './schedule-output.ts';

/** Joins the shards of `schedule` or `outages`, and writes what the whole run would have. Undefined for any others. */
export async function mergeRuns(
  paths: string[],
  options: ScheduleOutputOptions & { allowMissing?: boolean },
): Promise<Outcome | undefined> {
  const found = paths.map((path) => RunLog.ofShard<RunHeader, unknown>(path));
  if (found.every((log) => !log)) return undefined;
  const parts = found.map((log, position) => {
    const path = paths[position];
    if (!log?.header.shard)
      throw new InputError(`this is no shard's output: there is no ${SHARD_EXTENSION} file beside it`, {
        file: path,
      });
    if (log.held < log.header.total)
      throw new InputError(
        `the shard stopped after ${log.held} of ${log.header.total} ${log.header.item ?? 'hour'}s; run it again to finish it`,
        { file: path },
      );
    return { ...log.header.shard, path, fingerprint: log.header.fingerprint, log };
  });
  parts.sort((first, second) => first.index - second.index);
  const gaps = checkShards(parts, 'command, case, tables, options', options.allowMissing);
  const entries = {
    *[Symbol.iterator]() {
      for (const { log } of parts) yield* log;
    },
  };
  const header = { ...parts[0].log.header, shard: undefined };
  const withGaps = (warnings: string[]): string[] => (gaps ? [gaps, ...warnings] : warnings);
  if (header.command === 'schedule') {
    checkScheduleOutputs(options);
    const run = header as ScheduleHeader;
    return scheduleOutcome(
      { ...run, warnings: withGaps(run.warnings) },
      entries as Iterable<RestoredHour>,
      options,
    );
  }
  checkOutageOutputs(options);
  const run = header as OutageHeader;
  const plan = { ...run.plan, warnings: withGaps(run.plan.warnings) };
  return outageOutcome({ ...run, plan }, entries as Parameters<typeof outageOutcome>[1], options);
}
