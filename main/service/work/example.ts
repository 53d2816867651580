// Each task of the home page as one job, on what ships with the app.
import { EXAMPLE_TITLES, type ExampleTask } from '../../../app/api/planning.ts';
import type { Case } from '../../../app/grid/case.ts';
import { EXAMPLE_STUDY } from '../../../app/study/example.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/study/schedule-example.ts';
import type { Made } from '../publish.ts';
import { BUNDLED_ORIGIN, bundledCase } from './cases.ts';
import { describeGeneration, generateResumably } from './generation.ts';
import { newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { comparisonRun, storeRestoration } from './runs.ts';
import { scheduleRun } from './schedules.ts';
import { hashOf, type JobScope, type JobWork, stopwatch } from './scope.ts';

export const runExample: JobWork<'runs.example'> = ({ task = 'compare' }, scope) =>
  EXAMPLES[task](EXAMPLE_TITLES[task], scope);

const EXAMPLES: Record<ExampleTask, (name: string, scope: JobScope) => Promise<Made>> = {
  async check() {
    throw new Error('not built');
  },
  async outages() {
    throw new Error('not built');
  },

  async schedule(name, scope) {
    const { case: grid, files } = exampleSchedule(await bundledCase(EXAMPLE_SCHEDULE.caseName));
    const { made, hash } = exampleCase(grid, scope);
    return {
      ...made,
      run: await scheduleRun(grid, hash, { files }, { name, allow: EXAMPLE_SCHEDULE.allow }, scope),
    };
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
