import { EXAMPLE_STUDY } from '../../../app/study/example.ts';
import { BUNDLED_ORIGIN, bundledCase } from './cases.ts';
import { describeGeneration, generateResumably } from './generation.ts';
import { newCase, sameOrNewCase, sendDataset } from './new-items.ts';
import { comparisonRun } from './runs.ts';
import { hashOf, type JobWork } from './scope.ts';

/** The whole study in one job: a bundled case, its scenarios, the models and the comparison. */
export const runExample: JobWork<'runs.example'> = async (_request, scope) => {
  const { caseName, generation, comparison: settings } = EXAMPLE_STUDY;
  const grid = await bundledCase(caseName);
  const caseItem = newCase(grid, BUNDLED_ORIGIN);
  const scenarios = await generateResumably(
    `${grid.name} example`,
    { case: grid, settings: generation },
    scope,
  );
  const dataset = await sendDataset(scope, scenarios, describeGeneration(generation));
  const inputs = [
    hashOf('Case', { ...caseItem, ...caseItem.facts }),
    hashOf('Dataset', { ...dataset, ...dataset.facts }),
  ];
  const compared = await comparisonRun(
    { ...scenarios, train: [...scenarios.train], test: [...scenarios.test] },
    { name: 'Example study', settings, inputs },
    scope.context,
  );
  return { ...sameOrNewCase(scope.store, caseItem), dataset, ...compared };
};
