import { InputError } from '../../../app/base/errors.ts';
import { readScheduleModel, writeScheduleModel } from '../../../app/formats/schedule-model-file.ts';
import { readSchedule } from '../../../app/formats/schedule/read.ts';
import type { ScheduleFiles } from '../../../app/formats/schedule/reading.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { RestoredHour } from '../../../app/schedule/results.ts';
import { type Allowance, ALLOWANCES, type Schedule } from '../../../app/schedule/schedule.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import type { Shard } from '../../../app/run/generate/plan.ts';
import { type ScheduleRequest, scheduleWarnings, streamSchedule } from '../../../app/run/schedule/schedule.ts';
import { type ScheduleModel, trainScheduleModel } from '../../../app/run/schedule/model.ts';
import { writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { keepHeapSmall } from '../../files/spool.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { type ReadingOptions, readingOf } from '../reading-options.ts';
import { runFingerprint, RunLog, shardOf } from '../run-log.ts';
import {
  checkScheduleOutputs,
  type ScheduleHeader,
  type ScheduleOutputOptions,
  scheduleOutcome,
} from './schedule-output.ts';

type RunOptions = CommonOptions & ScheduleOutputOptions & { hours?: string; shard?: Shard };

type ScheduleOptions = RunOptions &
  ReadingOptions &
  Partial<Record<'commitment' | 'loads' | 'flows' | 'outages' | 'names', string>> & {
    dispatch: string;
    available?: string[];
    allow?: Allowance[];
    model?: string;
    solve?: number;
    saveModel?: string;
  };

export async function schedule(caseName: string, options: ScheduleOptions): Promise<Outcome> {
  checkScheduleOutputs(options);
  keepHeapSmall();
  const inputs = new Inputs();
  const grid = inputs.case(caseName);
  const files: ScheduleFiles = {
    dispatch: inputs.file(options.dispatch),
    available: options.available?.map((path) => inputs.file(path)),
  };
  for (const kind of ['commitment', 'loads', 'flows', 'outages', 'names'] as const)
    if (options[kind] !== undefined) files[kind] = inputs.file(options[kind]);
  const reading = readingOf(options);
  const allow = ALLOWANCES.filter((word) => options.allow?.includes(word));
  const hourly = await readSchedule(grid, files, reading);
  const request = { case: grid, schedule: hourly, allow, model: modelFor(grid, hourly, inputs, options) };
  return runSchedule(request, inputs, { roles: Object.keys(files), reading, solve: options.solve }, options);
}

function modelFor(
  grid: Case,
  hourly: Schedule,
  inputs: Inputs,
  { model, solve, saveModel }: ScheduleOptions,
): ScheduleModel | undefined {
  if (solve === undefined) {
    if (saveModel !== undefined)
      throw new InputError('--save-model needs --solve N, the number of hours to learn from');
    return model === undefined ? undefined : readScheduleModel(inputs.file(model).bytes, model);
  }
  inputs.refuseToOverwrite(saveModel);
  const trained = trainScheduleModel(grid, hourly, solve);
  if (saveModel !== undefined) writeAtomically(saveModel, writeScheduleModel(trained));
  return trained;
}

/** `origin` is whatever, besides the contents of the inputs, decided the schedule. */
export async function runSchedule(
  request: ScheduleRequest,
  inputs: Inputs,
  origin: unknown,
  options: RunOptions,
): Promise<Outcome> {
  const { out, report, shard } = options;
  const {
    case: grid,
    schedule: { hours, stepHours },
    allow = [],
  } = request;
  for (const output of [out, report]) inputs.refuseToOverwrite(output);
  const ids = hours.map(({ id }) => id);
  const positions = shardOf(
    options.hours === undefined ? [...ids.keys()] : selectHours(options.hours, ids),
    shard,
  );
  const header: ScheduleHeader = {
    command: 'schedule',
    fingerprint: runFingerprint(inputs, [origin, allow, options.hours]),
    shard,
    total: positions.length,
    ...{ case: grid, allow, stepHours, inputs: inputs.hashes, warnings: scheduleWarnings(request) },
  };
  const log = RunLog.open<ScheduleHeader, RestoredHour>(header, shard ? out : (out ?? report));
  await log.fill(() =>
    withProgress({ ...options, buses: grid.buses.length }, (context) =>
      streamSchedule({ ...request, positions }, log, context),
    ),
  );
  const outcome = await scheduleOutcome(header, log, options);
  log.release();
  return { ...outcome, json: { ...outcome.json, resumed: log.held } };
}
