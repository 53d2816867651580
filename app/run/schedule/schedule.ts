import type { WorkContext } from '../../base/crew.ts';
import type { Case } from '../../grid/case.ts';
import { buildStructure } from '../../grid/conditions.ts';
import { hasOperations } from '../../schedule/commitment.ts';
import type { RestoredHour, ScheduleSummary } from '../../schedule/results.ts';
import { checkRules, lossRule, type ScheduleRules } from '../../schedule/rules.ts';
import type { Schedule, ScheduledHour } from '../../schedule/schedule.ts';
import { switchableShunts } from '../../optimise/shunts.ts';
import { summariseSchedule } from '../../schedule/summary.ts';
import { tapChangers } from '../../optimise/taps.ts';
import type { ContingencyPlan } from '../../secure/move-screen.ts';
import type { SecuritySummary } from '../../secure/results.ts';
import { summariseSecurity } from '../../secure/summary.ts';
import { runStudy, type Sink } from '../runner.ts';
import { checkScheduleModel, type ScheduleModel } from './model.ts';
import { hoursPerMessage, scheduleTask } from './tasks.ts';
import { streamTiedHours } from './tied-hours.ts';

export interface ScheduleRequest extends ScheduleRules {
  /** With what `readUnits` adds to its generators, if anything. */
  case: Case;
  schedule: Schedule;
  model?: ScheduleModel;
  /** To secure each hour against, as `planOutages` gives them. Each result is then a `SecuredHour`. */
  contingencies?: ContingencyPlan;
  /** The positions of the hours to restore, if not all. */
  positions?: readonly number[];
}

export interface RestoredSchedule {
  summary: ScheduleSummary & Partial<SecuritySummary>;
  hours: RestoredHour[];
  warnings: string[];
}

/** Gives the sink each restored hour, in order, from the first that it does not hold. */
export function streamSchedule(
  { schedule, model, positions = [...schedule.hours.keys()], ...rules }: ScheduleRequest,
  sink: Sink<RestoredHour>,
  context: WorkContext,
): Promise<void> {
  checkRules(rules.case, rules);
  if (model) checkScheduleModel(rules.case, model);
  const setup = { ...rules, listed: schedule.listed, stepHours: schedule.stepHours, solved: model?.hours };
  if (hasOperations(rules.case)) return streamTiedHours(setup, schedule, positions, sink, context);
  function* inputs(first: number): Generator<ScheduledHour> {
    for (const position of positions.slice(first)) yield schedule.hour(position);
  }
  const study = { stage: 'Restoring hours', task: scheduleTask, setup, total: positions.length, inputs };
  return runStudy({ ...study, chunkSize: hoursPerMessage(setup) }, sink, context);
}

/** The same in one call, for a study whose results fit in memory. */
export async function restoreSchedule(
  request: ScheduleRequest,
  context: WorkContext,
): Promise<RestoredSchedule> {
  const hours: RestoredHour[] = [];
  await streamSchedule(request, { write: (hour) => void hours.push(hour) }, context);
  const settings = { ...request, stepHours: request.schedule.stepHours };
  const results = hours.map(({ result }) => result);
  const summary = {
    ...summariseSchedule(settings, results),
    ...(request.contingencies && summariseSecurity(results, settings.stepHours)),
  };
  return { summary, hours, warnings: scheduleWarnings(request) };
}

/** The case's and the tables' warnings, and what an allowance comes to on this case. */
export function scheduleWarnings(request: ScheduleRequest): string[] {
  const { case: grid, schedule, allow = [], voltageBand } = request;
  const structure = buildStructure(grid);
  const warnings = [...structure.warnings, ...schedule.warnings];
  if (allow.includes('shunts') && switchableShunts(structure).length === 0)
    warnings.push('Shunts may be switched, but the case has none that can be.');
  const changers = allow.includes('taps') ? tapChangers(structure) : undefined;
  if (changers?.length === 0) warnings.push('Taps may be moved, but the case has none that can be.');
  else if (changers && !grid.branches.some((line) => line.tapRange))
    warnings.push('The case gives no tap ranges, so each transformer is given 33 positions from 0.9 to 1.1.');
  if (voltageBand && grid.buses.every(({ vmin, vmax }) => vmin >= voltageBand[0] && vmax <= voltageBand[1]))
    warnings.push(
      "The voltage band changes nothing: it only narrows the case's limits, and those lie within it.",
    );
  if (request.participation && !request.contingencies && lossRule(request) !== 'shared')
    warnings.push('Participation factors share the losses only with --losses shared or --operable.');
  return [...new Set(warnings)];
}
