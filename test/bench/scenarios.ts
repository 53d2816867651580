import { join } from 'node:path';
import { assembleDataset, streamScenarios } from '../../app/run/generate/generation.ts';
import { DEFAULT_SIGMA } from '../../app/run/generate/plan.ts';
import { Journal } from '../../main/files/journal.ts';
import { codeVersion, SOLVER_CODE } from './code-version.ts';
import { CACHE } from './peers.ts';

/** A generated dataset that is kept on disk under `name`. A stopped run resumes, and a larger count extends it. */
export async function cachedDataset(name, grid, { count, sources }, crew) {
  const journal = new Journal(join(CACHE, 'scenarios', `${name}-${codeVersion(SOLVER_CODE)}`));
  const request = { case: grid, settings: { count, sources, sigma: DEFAULT_SIGMA, seed: 1 } };
  const report = ({ done }) =>
    process.stderr.isTTY && process.stderr.write(`\r${name}: ${done} of ${count} solved `);
  await streamScenarios(
    request,
    { held: journal.count, write: (scenario) => journal.append(scenario) },
    { crew, report },
  );
  return assembleDataset(
    name,
    request,
    [...journal].filter(({ index }) => index < count),
  );
}
