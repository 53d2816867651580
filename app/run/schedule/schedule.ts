import type { Task, WorkContext } from '../../base/crew.ts';
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { buildStructure } from '../../grid/conditions.ts';
import { HourRestorer, type HourRestorerSetup } from '../../schedule/hour-restorer.ts';
import type { RestoredHour, ScheduleSummary } from '../../schedule/results.ts';
import { type Allowance, ALLOWANCES, type Schedule, type ScheduledHour } from '../../schedule/schedule.ts';
import { switchableShunts } from '../../optimise/shunts.ts';
import { summariseSchedule } from '../../schedule/summary.ts';
import { tapChangers } from '../../optimise/taps.ts';
import { runStudy, type Sink } from '../runner.ts';
import { checkScheduleModel, type ScheduleModel } from './model.ts';

export interface ScheduleRequest {
  case: Case;
  schedule: Schedule;
  allow?: readonly Allowance[];
  model?: ScheduleModel;
  /** The positions of the hours to restore, if not all. */
  positions?: readonly number[];
}

export interface RestoredSchedule {
  summary: ScheduleSummary;
  hours: RestoredHour[];
  warnings: string[];
}

/** A worker is sent hours with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 600;

export const scheduleTask: Task<HourRestorerSetup, ScheduledHour[], RestoredHour[]> = {
  name: 'schedule',
  prepare(setup) {
    const restorer = new HourRestorer(setup);
    return (hours) => hours.map((hour) => restorer.restore(hour));
  },
};

/** Gives the sink each restored hour, in order, from the first that it does not hold. */
export function streamSchedule(
  { case: grid, schedule, allow = [], model, positions }: ScheduleRequest,
  sink: Sink<RestoredHour>,
  context: WorkContext,
): Promise<void> {
  const unknown = allow.find((word) => !ALLOWANCES.includes(word));
  if (unknown !== undefined)
    throw new InputError(`"${unknown}" cannot be allowed; choose from ${ALLOWANCES.join(', ')}`);
  if (model) checkScheduleModel(grid, model);
  const total = (positions ?? schedule.hours).length;
  function* inputs(first: number): Generator<ScheduledHour> {
    for (let index = first; index < total; index++) yield schedule.hour(positions?.[index] ?? index);
  }
  const setup = { case: grid, listed: schedule.listed, allow, solved: model?.hours };
  const chunkSize = Math.ceil(BUSES_PER_MESSAGE / grid.buses.length);
  return runStudy(
    { stage: 'Restoring hours', task: scheduleTask, setup, total, inputs, chunkSize },
    sink,
    context,
  );
}

/** The same in one call, for a study whose results fit in memory. */
export async function restoreSchedule(
  request: ScheduleRequest,
  context: WorkContext,
): Promise<RestoredSchedule> {
  const hours: RestoredHour[] = [];
  await streamSchedule(request, { write: (hour) => void hours.push(hour) }, context);
  const settings = { case: request.case, allow: request.allow ?? [], stepHours: request.schedule.stepHours };
  const summary = summariseSchedule(
    settings,
    hours.map(({ result }) => result),
  );
  return { summary, hours, warnings: scheduleWarnings(request) };
}

/** The case's and the tables' warnings, and what an allowance comes to on this case. */
export function scheduleWarnings({ case: grid, schedule, allow = [] }: ScheduleRequest): string[] {
  const structure = buildStructure(grid);
  const warnings = [...structure.warnings, ...schedule.warnings];
  if (allow.includes('shunts') && switchableShunts(structure).length === 0)
    warnings.push('Shunts may be switched, but the case has none that can be.');
  const changers = allow.includes('taps') ? tapChangers(structure) : undefined;
  if (changers?.length === 0) warnings.push('Taps may be moved, but the case has none that can be.');
  else if (changers && !grid.branches.some((line) => line.tapRange))
    warnings.push('The case gives no tap ranges, so each transformer is given 33 positions from 0.9 to 1.1.');
  return [...new Set(warnings)];
}
