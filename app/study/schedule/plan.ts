import { readParticipation } from '../../formats/outages/participation.ts';
import { readProjectSchedule, withProjectFiles } from '../../formats/projects/read.ts';
import { readScheduleModel } from '../../formats/schedule-model-file.ts';
import { readUnits } from '../../formats/schedule/units.ts';
import type { Case } from '../../grid/case.ts';
import type { SetAside } from '../../outages/outage.ts';
import { type ScheduleModel, trainScheduleModel } from '../../run/schedule/model.ts';
import { type ScheduleRequest, scheduleWarnings } from '../../run/schedule/schedule.ts';
import { shardOf } from '../../run/shards.ts';
import { checkRules } from '../../schedule/rules.ts';
import { selectHours } from '../../schedule/select-hours.ts';
import { withGivenCosts } from '../costs.ts';
import { pick, type Values } from '../options/option.ts';
import { readingOf } from '../options/reading.ts';
import { monitoredCase } from '../screening-inputs.ts';
import { planContingencies } from '../secure-inputs.ts';
import type { Plan } from '../study.ts';
import { type SCHEDULE, SCHEDULE_READING, SCHEDULE_RULES, SCHEDULE_TABLES } from './options.ts';

export type ScheduleValues = Values<typeof SCHEDULE.options>;

export interface ScheduleBasis extends Values<typeof SCHEDULE_RULES> {
  case: Case;
  stepHours: number;
  warnings: string[];
  /** Given if the hours are secured: the contingencies of the list that could not be applied. */
  setAside?: SetAside[];
  /** The model that this run trained. */
  trained?: ScheduleModel;
}

export interface SchedulePlan extends Plan<ScheduleBasis> {
  request: ScheduleRequest & { positions: number[] };
}

export async function planSchedule(values: ScheduleValues): Promise<SchedulePlan> {
  const { project, hours, shard, solve, model: modelFile } = values;
  const base = await withGivenCosts(values.case, values.costs);
  const built = withProjectFiles(base, project);
  const plan = values.secure ? planContingencies(built, values) : undefined;
  const monitored = plan?.case ?? monitoredCase(built, values);
  const grid = values.units ? readUnits(monitored, values.units) : monitored;
  const rules = pick(SCHEDULE_RULES, values);
  checkRules(grid, rules);
  const warnings = [...(plan?.warnings ?? [])];
  const participation =
    values.participation &&
    readParticipation(values.participation, grid, (sentence) => warnings.push(sentence));
  const schedule = await readProjectSchedule(
    built === base ? grid : base,
    grid,
    pick(SCHEDULE_TABLES, values),
    readingOf(pick(SCHEDULE_READING, values)),
  );
  const ids = schedule.hours.map(({ id }) => id);
  const positions = shardOf(hours === undefined ? [...ids.keys()] : selectHours(hours, ids), shard);
  const trained = solve === undefined ? undefined : trainScheduleModel(grid, schedule, solve);
  const model = modelFile ? readScheduleModel(modelFile.bytes, modelFile.name) : trained;
  const contingencies = plan && { settings: plan.settings, outages: plan.outages };
  const request = { ...rules, participation, case: grid, schedule, model, positions, contingencies };
  const basis = {
    ...rules,
    case: grid,
    stepHours: schedule.stepHours,
    warnings: [...new Set([...scheduleWarnings(request), ...warnings])],
    setAside: plan?.setAside,
    trained,
  };
  return { basis, request, total: positions.length, item: 'hour' };
}
