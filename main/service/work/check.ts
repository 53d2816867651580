import type { InputHash } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { OutageSettings } from '../../../app/outages/outage.ts';
import { checkStoredCase } from '../../../app/run/check/check.ts';
import type { NewItem } from '../../../native-data/items.ts';
import { firstSentence, hashOf, type JobWork, loadCase, stopwatch } from './scope.ts';

export const check: JobWork<'runs.check'> = ({ caseId, name, settings }, { store, context }) => {
  context.report({ stage: 'Solving the case', done: 0, total: 0 });
  const { entry, grid } = loadCase(store, caseId);
  const run = checkRun(grid, name ?? `${entry.name} checked`, hashOf('Case', entry), settings);
  return { caseId, run };
};

export function checkRun(
  grid: Case,
  name: string,
  caseHash: InputHash,
  asked: Partial<OutageSettings> = {},
): NewItem<'run'> {
  const seconds = stopwatch();
  const { result, point } = checkStoredCase(grid, asked);
  const settings = { ...result.settings, repair: asked.repair ?? false };
  const repaired = result.repair && result.status !== 'feasible' ? ` ${result.repair.verdict}` : '';
  const headline = firstSentence(result.verdict) + repaired;
  return {
    name,
    facts: { kind: 'check', settings, headline, seconds: seconds(), inputs: [caseHash] },
    contents: { outcome: { kind: 'check', check: result }, ...(point && { point }) },
  };
}
