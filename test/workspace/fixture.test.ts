import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { startApp } from './support/study.ts';

const newFolder = scratchFolders();

it('a workspace of version 1 opens, and all that it holds can be used', async () => {
  const home = newFolder();
  copyFileSync(
    join(import.meta.dirname, '../fixtures/workspace-v1.gridmend'),
    join(home, 'workspace.gridmend'),
  );
  const app = await startApp({ home });

  const [{ id: caseId }] = await app.call('cases.list');
  expect((await app.call('cases.get', { id: caseId })).case.branches[0]).toMatchObject({
    x: 0.1,
    rating: Infinity,
  });
  expect(await app.call('datasets.list')).toMatchObject([{ test: 1 }, { train: 12, test: 3 }]);
  const [compared, restored, solved] = await app.call('runs.list');
  expect((await app.call('runs.get', { id: solved.id })).outcome.solves).toMatchObject([
    { formulation: 'ac' },
    { formulation: 'dc' },
  ]);
  expect((await app.run('runs.report', { runId: compared.id, format: 'html' })).file.name).toMatch(/\.html$/);

  // The stored model and scenarios still give the stored voltages.
  const { runId } = await app.run('runs.repeat', { id: restored.id });
  const [then, now] = await Promise.all(
    [restored.id, runId].map((id) => app.call('runs.scenario', { id, scenario: '5' })),
  );
  then.result.solution.forEach((value, index) => expect(now.result.solution[index]).toBeCloseTo(value, 4));

  const [cancelled] = (await app.call('jobs.list')).filter(({ status }) => status === 'cancelled');
  expect(await app.run('jobs.resume', { id: cancelled.id })).toHaveProperty('datasetId');
});
