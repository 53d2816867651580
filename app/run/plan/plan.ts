// What to build: the search of app/planning/plan, with its trials on all cores.
import type { Task, WorkContext } from '../../base/crew.ts';
import type { Project } from '../../grid/project.ts';
import { costOf } from '../../grid/project.ts';
import { appraise, verifiedFigures } from '../../planning/plan/appraise.ts';
import { candidateChoices } from '../../planning/plan/choices.ts';
import { choose } from '../../planning/plan/choose.ts';
import { type Bench, Ledger } from '../../planning/plan/ledger.ts';
import { differenceOf } from '../../planning/plan/relief.ts';
import { type Trial, type TrialSetup, trialsOf } from '../../planning/plan/trial.ts';
import type { BuildPlan, UnitCosts } from '../../planning/results.ts';
import { DEFAULT_UNIT_COSTS } from '../../planning/settings.ts';
import { withProjects } from '../../planning/with-projects.ts';
import type { ScheduledHour } from '../../schedule/schedule.ts';
import { runStudy } from '../runner.ts';
import { type ScheduleRequest, scheduleWarnings } from '../schedule/schedule.ts';

export interface PlanRequest extends Omit<ScheduleRequest, 'model'> {
  /** Without them, SVCs and uprates are proposed, at `unitCosts`. */
  candidates?: readonly Project[];
  unitCosts?: UnitCosts;
  /** Weigh each chosen project on every hour, however long that takes. */
  weighAll?: boolean;
}

/** A worker is sent hours with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 1800;

/** A trial of fewer hours has no stage of its own in the progress report. */
const FEW_HOURS = 200;

export const trialTask: Task<TrialSetup, ScheduledHour[], Trial[]> = {
  name: 'plan-trials',
  prepare(setup) {
    const trial = trialsOf(setup);
    return (hours) => hours.map(trial);
  },
};

export async function planProjects(request: PlanRequest, context: WorkContext): Promise<BuildPlan> {
  const { candidates, unitCosts = DEFAULT_UNIT_COSTS, weighAll = false, ...study } = request;
  const { case: grid, schedule, positions = [...schedule.hours.keys()] } = study;
  const choices = candidateChoices(grid, candidates ?? []);
  const differences = choices.map(({ projectAt }) => differenceOf(grid, withProjects(grid, [projectAt(1)])));
  const ledger = new Ledger(benchOf({ ...study, positions }, differences, context), choices);
  const { sizes, rounds, searchedHours } = await choose(ledger, candidates ? undefined : unitCosts);
  const { projects, appraisedHours } = await appraise(ledger, sizes, weighAll);
  const chosen = projects.map(({ name }) => name);
  const about = { goal: 'feasible' as const, stepHours: schedule.stepHours };
  const ids = positions.map((position) => schedule.hours[position].id);
  return {
    ...{
      caseName: grid.name,
      ...about,
      hours: ids.length,
      chosen,
      cost: costOf(projects),
      projects,
      appraisedHours,
    },
    ...verifiedFigures(ledger, sizes, ids, about),
    rejected: candidates?.filter(({ name }) => !chosen.includes(name)) ?? [],
    ...(!candidates && { unitCosts }),
    search: { rounds, hours: searchedHours, solves: ledger.solves },
    warnings: scheduleWarnings(study),
  };
}

function benchOf(
  { schedule, positions, ...given }: ScheduleRequest & { positions: readonly number[] },
  differences: TrialSetup['differences'],
  context: WorkContext,
): Bench {
  const rules = { allow: [], ...given, listed: schedule.listed, stepHours: schedule.stepHours };
  const hourAt = (hour: number): ScheduledHour => schedule.hour(positions[hour]);
  const effort = rules.case.buses.length;
  let last: { projects: Project[]; trial: ReturnType<typeof trialsOf> } | undefined;
  let made = 0;
  const reportSearch = (): void =>
    context.report({ stage: 'Searching on a few hours', done: ++made, total: Infinity });
  return {
    ...{ grid: rules.case, hours: positions.length, effort },
    tryOne(projects, hour) {
      if (last?.projects !== projects) last = { projects, trial: trialsOf({ rules, projects, differences }) };
      reportSearch();
      return last.trial(hourAt(hour));
    },
    async tryMany(projects, hours, stage) {
      const trials: Trial[] = [];
      function* inputs(): Generator<ScheduledHour> {
        for (const hour of hours) yield hourAt(hour);
      }
      const setup = { rules, projects, differences };
      const chunkSize = Math.ceil(BUSES_PER_MESSAGE / effort);
      const write = (trial: Trial): void => void trials.push(trial);
      await runStudy(
        { stage, task: trialTask, setup, total: hours.length, inputs, chunkSize },
        { write },
        hours.length < Math.min(FEW_HOURS, positions.length) ? { ...context, report: reportSearch } : context,
      );
      return trials;
    },
  };
}
