// Each task of the home page as one job, on what ships with the app.
import { EXAMPLE_TITLES, type ExampleTask } from '../../../app/api/planning.ts';
import { projectsFile } from '../../../app/api/projects-file.ts';
import { suggestedSettings } from '../../../app/api/run-options.ts';
import type { Case } from '../../../app/grid/case.ts';
import { EXAMPLE_STUDY } from '../../../app/run/compare/example.ts';
import { EXAMPLE_CANDIDATES, EXAMPLE_PLANNING_DAYS, EXAMPLE_PROJECT } from '../../../app/run/plan/example.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/run/schedule/example.ts';
import { SCHEDULE } from '../../../app/study/schedule/options.ts';
import { VERSION } from '../../version.ts';
import type { Made } from '../publish.ts';
import { BUNDLED_ORIGIN, bundledCase } from './cases.ts';
import { describeGeneration, generateResumably } from './generation.ts';
import { newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { comparisonRun, storeRestoration } from './runs.ts';
import { hashOf, type JobScope, type JobWork, stopwatch } from './scope.ts';
import type { StudyRequest } from './studies/inputs.ts';
import { runDeclared } from './studies/run.ts';

/** As it is stored it breaks a few limits, so there is something to repair. */
const CHECKED_CASE = 'ieee57';
const SCREENED_DAYS = 2;
/** A week in which the day that tuning holds out also needs starts, so that the rules have something to catch. */
const TUNED_WEEK = { days: 8, hours: '25..192' };
/** The example's band of voltages is narrow, so it is widened after a contingency, as planners do. */
const EMERGENCY_LIMITS = { voltageMargin: 0.03 };

export const runExample: JobWork<'runs.example'> = ({ task = 'compare' }, scope) =>
  EXAMPLES[task](EXAMPLE_TITLES[task], scope);

const EXAMPLES: Record<ExampleTask, (name: string, scope: JobScope) => Promise<Made>> = {
  async check(name, scope) {
    const caseId = await addCase(await bundledCase(CHECKED_CASE), scope);
    return runDeclared({ study: 'check', caseId, name, settings: { repair: true } }, scope);
  },

  schedule: async (name, scope) =>
    runDeclared({ ...(await exampleDays(EXAMPLE_SCHEDULE.days, scope)), name }, scope),

  async outages(name, scope) {
    const days = await exampleDays(SCREENED_DAYS, scope);
    const from = await step(
      { ...days, name: 'Example days', settings: { ...days.settings, allow: ['start'] } },
      scope,
    );
    return runDeclared(
      { study: 'outages', caseId: days.caseId, name, sourceRunIds: { from }, settings: EMERGENCY_LIMITS },
      scope,
    );
  },

  async secure(name, scope) {
    const days = await exampleDays(1, scope);
    const settings = { ...days.settings, allow: ['start'], hours: '1..12' };
    const from = await step({ ...days, name: 'Example morning', settings }, scope);
    await step(
      {
        study: 'outages',
        caseId: days.caseId,
        name: 'Example morning, screened',
        sourceRunIds: { from },
        settings: EMERGENCY_LIMITS,
      },
      scope,
    );
    return runDeclared(
      {
        study: 'schedule',
        caseId: days.caseId,
        name,
        earlierRunId: from,
        settings: { secure: true, ...EMERGENCY_LIMITS },
      },
      scope,
    );
  },

  async select(name, scope) {
    const { caseId, from } = await committedDays(scope);
    return runDeclared(
      { study: 'select', caseId, name, sourceRunIds: { from }, settings: { count: 6 } },
      scope,
    );
  },

  async diff(name, scope) {
    const { caseId, from: before } = await committedDays(scope);
    const withProject = {
      name: 'Example days with the project',
      files: { project: [projectsFile([EXAMPLE_PROJECT])] },
    };
    const after = await step({ study: 'schedule', caseId, earlierRunId: before, ...withProject }, scope);
    return runDeclared(
      {
        study: 'diff',
        caseId,
        name,
        sourceRunIds: { before, after },
        settings: { screen: 4, ...EMERGENCY_LIMITS },
      },
      scope,
    );
  },

  async plan(name, scope) {
    const { caseId, from } = await committedDays(scope);
    const files = { candidates: [projectsFile(EXAMPLE_CANDIDATES, 'candidates.csv')] };
    return runDeclared({ study: 'plan', caseId, name, earlierRunId: from, files }, scope);
  },

  async tune(name, scope) {
    const days = await exampleDays(TUNED_WEEK.days, scope);
    const from = await step(
      {
        ...days,
        name: 'Example week, allowing start',
        settings: { ...days.settings, allow: ['start'], hours: TUNED_WEEK.hours },
      },
      scope,
    );
    return runDeclared({ study: 'tune', caseId: days.caseId, name, sourceRunIds: { from } }, scope);
  },

  async restore(name, scope) {
    const { made, dataset, inputs } = await exampleDataset(scope);
    const seconds = stopwatch();
    const { sources, hold } = EXAMPLE_STUDY.comparison;
    const settings = { sources: sources.slice(0, 1), method: 'unit' as const, hold };
    const { case: grid, test } = dataset;
    const { restoration, headline } = await storeRestoration(
      {
        case: grid,
        settings,
        total: test.length,
        available: sources,
        scenarios: (first) => test.slice(first),
      },
      inputs,
      scope,
    );
    const facts = {
      kind: 'restore',
      settings,
      scenarios: 'test',
      headline,
      seconds: seconds(),
      inputs,
    } as const;
    return { ...made, run: { name, facts, contents: { outcome: { kind: 'restore', restoration } } } };
  },

  async compare(name, scope) {
    const { made, dataset, inputs } = await exampleDataset(scope);
    const settings = EXAMPLE_STUDY.comparison;
    return { ...made, ...(await comparisonRun(dataset, { name, settings, inputs }, scope.context)) };
  },
};

function exampleCase(grid: Case, { store }: JobScope) {
  const item = newCase(grid, BUNDLED_ORIGIN);
  return { made: sameOrNewCase(store, item), hash: hashOf('Case', { ...item, ...item.facts }) };
}

async function addCase(grid: Case, scope: JobScope): Promise<number> {
  await scope.context.emit({ type: 'made', made: exampleCase(grid, scope).made });
  return exampleCase(grid, scope).made.caseId as number;
}

/** Runs a study on the way to an example's result, unless an earlier example did, and gives its run's id. */
async function step(request: StudyRequest, scope: JobScope): Promise<number> {
  const earlier = scope.store.items
    .list('run')
    .find(
      ({ name, caseId, version }) =>
        name === request.name && caseId === request.caseId && version === VERSION,
    );
  if (earlier) return earlier.id;
  const made = await runDeclared(request, scope);
  await scope.context.emit({ type: 'made', made });
  return made.runId ?? (scope.store.items.runOfJob(scope.jobId) as number);
}

/** The example's schedule as committed. */
async function exampleDays(days: number, scope: JobScope): Promise<StudyRequest> {
  const { case: grid, files } = exampleSchedule(await bundledCase(EXAMPLE_SCHEDULE.caseName), days);
  const tables = Object.entries(files).map(([kind, { name, bytes }]) => [
    kind,
    [{ name, text: new TextDecoder().decode(bytes) }],
  ]);
  return {
    study: 'schedule',
    caseId: await addCase(grid, scope),
    files: Object.fromEntries(tables),
    settings: suggestedSettings(SCHEDULE),
  };
}

/** Some of their hours are not feasible, which the planning examples start from. */
async function committedDays(scope: JobScope): Promise<{ caseId: number; from: number }> {
  const days = await exampleDays(EXAMPLE_PLANNING_DAYS, scope);
  return { caseId: days.caseId, from: await step({ ...days, name: 'Example days as committed' }, scope) };
}

async function exampleDataset(scope: JobScope) {
  const { caseName, generation } = EXAMPLE_STUDY;
  const grid = await bundledCase(caseName);
  const { made, hash } = exampleCase(grid, scope);
  const stored = await generateResumably(`${grid.name} example`, { case: grid, settings: generation }, scope);
  const item = await sendDataset(scope, stored, describeGeneration(generation));
  return {
    made: { ...made, dataset: item },
    dataset: { ...stored, train: [...stored.train], test: [...stored.test] },
    inputs: [hash, hashOf('Dataset', { ...item, ...item.facts })],
  };
}
