// What `import ... from 'gridmend'` gives. docs/command-line.md describes it.
export { readDataset } from '../app/formats/dataset-folder.ts';
export { readModel, writeModel } from '../app/formats/model-file.ts';
export { readCase } from '../app/formats/read-case.ts';
export { InputError, SolveError } from '../app/base/errors.ts';
export { buildNetwork } from '../app/grid/network.ts';
export { nominalLoads, solutionParts } from '../app/grid/solution.ts';
export { quietContext } from '../app/base/crew.ts';
export { trainModel } from '../app/learn/train.ts';
export { createOpfSolver } from '../app/opf/solver.ts';
export { compareMethods } from '../app/study/compare.ts';
export { generateDataset } from '../app/study/generation.ts';
export { restoreScenarios } from '../app/study/restoration.ts';
export { loadBundledCase } from '../native-data/bundled-cases.ts';
export { diskFolder } from './files/disk-folder.ts';
export { withCrew } from './jobs/thread-crew.ts';
