// Each task of the home page as one job, on what ships with the app.
import { EXAMPLE_TITLES, type ExampleTask } from '../../../app/api/planning.ts';
import type { Case } from '../../../app/grid/case.ts';
import { EXAMPLE_STUDY } from '../../../app/run/compare/example.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/run/schedule/example.ts';
import type { Made } from '../publish.ts';
import { BUNDLED_ORIGIN, bundledCase } from './cases.ts';
import { checkRun } from './check.ts';
import { describeGeneration, generateResumably } from './generation.ts';
import { newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { hoursRun } from './outages.ts';
import { comparisonRun, storeRestoration } from './runs.ts';
import { scheduleRun } from './schedules.ts';
import { hashOf, type JobScope, type JobWork, stopwatch } from './scope.ts';

/** As it is stored it breaks a few limits, so there is something to repair. */
const CHECKED_CASE = 'ieee57';
const SCREENED_DAYS = 2;

export const runExample: JobWork<'runs.example'> = ({ task = 'compare' }, scope) =>
  EXAMPLES[task](EXAMPLE_TITLES[task], scope);

const EXAMPLES: Record<ExampleTask, (name: string, scope: JobScope) => Promise<Made>> = {
  async check(name, scope) {
    const grid = await bundledCase(CHECKED_CASE);
    const { made, hash } = exampleCase(grid, scope);
    return { ...made, run: checkRun(grid, name, hash, { repair: true }) };
  },

  schedule: async (name, scope) => (await restoreExample(name, EXAMPLE_SCHEDULE.days, scope)).made,

  async outages(name, scope) {
    const { grid, made } = await restoreExample('Example days', SCREENED_DAYS, scope);
    const scheduleId = scope.store.items.firstRunOf(scope.jobId) as number;
    const screening = { grid, name, inputs: made.run.facts.inputs, scenarios: null };
    const nextRun = await hoursRun(screening, scheduleId, scope.store.hours.positions(scheduleId), scope);
    return { ...made, nextRun };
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

async function restoreExample(name: string, days: number, scope: JobScope) {
  const { case: grid, files } = exampleSchedule(await bundledCase(EXAMPLE_SCHEDULE.caseName), days);
  const { made, hash } = exampleCase(grid, scope);
  const run = await scheduleRun(grid, hash, { files }, { name, allow: EXAMPLE_SCHEDULE.allow }, scope);
  return { grid, made: { ...made, run } };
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
