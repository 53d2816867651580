// Solves the trials of a plan: a few on this thread, and many on all cores.
import type { Task, WorkContext } from '../../base/crew.ts';
import type { Case } from '../../grid/case.ts';
import type { Project } from '../../grid/project.ts';
import type { Bench } from '../../planning/plan/ledger.ts';
import { type Trial, trialOf, type TrialSetup, trialsOf } from '../../planning/plan/trial.ts';
import { scheduleWithProjects } from '../../planning/project-hours.ts';
import { withProjects } from '../../planning/with-projects.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { ScheduledHour } from '../../schedule/schedule.ts';
import type { ContingencyPlan } from '../../secure/move-screen.ts';
import { runStudy } from '../runner.ts';
import { type ScheduleRequest, streamSchedule } from '../schedule/schedule.ts';
import type { Tape } from './tape.ts';

export interface TrialRequest extends Omit<ScheduleRequest, 'model' | 'contingencies'> {
  /** With it, the goal is security. It is asked for each set of projects, since those can be lost too. */
  contingenciesOf?(grid: Case): ContingencyPlan;
}

/** Securing an hour takes about as long as one more solve for every so many contingencies. */
const CONTINGENCIES_PER_SOLVE = 10;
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

/** The request's rules for the case with these projects. A new generator takes no share by participation factors. */
function rulesFor({ contingenciesOf, ...rules }: Omit<TrialRequest, 'schedule'>, grid: Case) {
  const { settings, outages = [] } = contingenciesOf?.(grid) ?? {};
  const participation =
    rules.participation && grid.generators.map((_, row) => rules.participation?.[row] ?? 0);
  return { ...rules, participation, contingencies: settings && { settings, outages } };
}

export function benchOf(
  { schedule, positions = [...schedule.hours.keys()], ...given }: TrialRequest,
  differences: TrialSetup['differences'],
  tape: Tape,
  context: WorkContext,
): Bench {
  const { case: grid, contingenciesOf } = given;
  const { listed, stepHours } = schedule;
  const setupFor = (projects: Project[]): TrialSetup => ({
    rules: { ...rulesFor(given, withProjects(grid, projects)), listed, stepHours },
    ...{ projects, differences },
  });
  const hourAt = (hour: number): ScheduledHour => schedule.hour(positions[hour]);
  const effort =
    grid.buses.length * (1 + (contingenciesOf?.(grid).outages.length ?? 0) / CONTINGENCIES_PER_SOLVE);
  let last: { projects: Project[]; trial: ReturnType<typeof trialsOf> } | undefined;
  let made = 0;
  const report = (): void =>
    context.report({ stage: 'Searching on a few hours', done: ++made, total: Infinity });
  return {
    ...{ grid, hours: positions.length, effort },
    tryOne: (projects, hour) =>
      tape.one(() => {
        if (last?.projects !== projects) last = { projects, trial: trialsOf(setupFor(projects)) };
        report();
        return last.trial(hourAt(hour));
      }),
    tryMany(projects, hours, stage) {
      function* inputs(first: number): Generator<ScheduledHour> {
        for (const hour of hours.slice(first)) yield hourAt(hour);
      }
      const chunkSize = Math.ceil(BUSES_PER_MESSAGE / effort);
      return tape.many(hours.length, (sink) =>
        runStudy(
          { stage, task: trialTask, setup: setupFor(projects), total: hours.length, inputs, chunkSize },
          sink,
          hours.length < Math.min(FEW_HOURS, positions.length) ? { ...context, report } : context,
        ),
      );
    },
  };
}

/** Every hour exactly as `schedule` restores it, with the ramps and minimum times that tie one to the next. */
export function tiedTrials(
  { schedule, ...given }: TrialRequest,
  projects: Project[],
  tape: Tape,
  context: WorkContext,
): Promise<Trial[]> {
  const grid = withProjects(given.case, projects);
  const request = {
    ...rulesFor(given, grid),
    case: grid,
    schedule: scheduleWithProjects(schedule, given.case, grid),
  };
  return tape.many((given.positions ?? schedule.hours).length, ({ held, write }) =>
    streamSchedule(
      request,
      { held, write: ({ result }: RestoredHour, at) => write(trialOf(result), at) },
      context,
    ),
  );
}
