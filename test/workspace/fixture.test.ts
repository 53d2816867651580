import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { startApp } from './support/study.ts';

const newFolder = scratchFolders();

function openFixture(version) {
  const home = newFolder();
  copyFileSync(
    join(import.meta.dirname, `../fixtures/workspace-v${version}.gridmend`),
    join(home, 'workspace.gridmend'),
  );
  return startApp({ home });
}

it('a workspace of version 1 opens, and all that it holds can be used', async () => {
  const app = await openFixture(1);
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

  // It has gained the tables of version 2, and its cases serve the new runs.
  const screened = await app.run('outages.screen', { caseId });
  expect((await app.call('outages.results', { id: screened.runId, offset: 0, limit: 1 })).total).toBe(5);
});

it('a workspace of version 2 opens, and all that it holds can be used', async () => {
  const app = await openFixture(2);
  const [hours, hour, schedule, check, restored] = await app.call('runs.list');
  const view = await app.call('runs.scenario', { id: restored.id, scenario: '1' });
  expect([view.changes.openBranches.length, view.prices.lmp.length]).toEqual([1, 3]);
  expect((await app.call('runs.point', { id: check.id })).generators.on).toEqual(Uint8Array.of(1, 1));
  expect(await app.call('cases.names', { id: schedule.caseId })).toEqual({ Peaker: 'Gen 2' });

  // The stored tables still give the stored hours, and those the stored outages.
  const { runId } = await app.run('runs.repeat', { id: schedule.id });
  const [then, now] = await Promise.all(
    [schedule.id, runId].map((id) => app.call('schedules.figures', { runId: id })),
  );
  expect([then.status.length, now.status]).toEqual([8, then.status]);
  expect(now.movedMw[7]).toBeCloseTo(then.movedMw[7], 1);
  const [first] = (await app.call('outages.results', { id: hour.id, offset: 0, limit: 1, order: 'list' }))
    .rows;
  const { cells } = await app.call('outages.matrix', { id: hours.id });
  const { result } = await app.call('outages.solve', { id: hours.id, outage: 'WEST' });
  for (const stored of [first.maxLoadingPct, cells[0].loadingPct])
    expect(result.maxLoadingPct).toBeCloseTo(stored, 2);
  for (const { id } of [hours, hour, schedule, check])
    expect((await app.run('runs.report', { runId: id, format: 'html' })).file.name).toMatch(/\.html$/);
});

it('a workspace of version 3 opens, and all that it holds can be used', async () => {
  const app = await openFixture(3);
  const runs = Object.fromEntries((await app.call('runs.list')).map((run) => [run.name, run]));
  const { caseId } = runs.base;
  expect(await app.call('cases.projects', { id: caseId })).toMatchObject([{ name: 'second', cost: 40 }]);
  expect((await app.call('studies.case', { id: runs.built.id })).branches).toHaveLength(4);
  expect((await app.call('schedules.figures', { runId: runs.secure.id })).secure).toEqual(
    new Float64Array(8),
  );
  expect(
    (await app.call('outages.solve', { id: runs['one hour'].id, outage: 'branch_1' })).repaired,
  ).toBeDefined();
  for (const { id } of Object.values(runs))
    expect((await app.run('runs.report', { runId: id, format: 'html' })).file.name).toMatch(/\.html$/);
  expect((await app.run('studies.export', { runId: runs.tune.id, output: 'out' })).file.name).toMatch(
    /\.raw$|\.m$/,
  );

  // The kept files, and a model that was deleted, still give the same answers.
  expect(await app.call('models.list')).toEqual([]);
  for (const { id, headline } of [runs.built, runs.restore]) {
    const { runId } = await app.run('runs.repeat', { id });
    expect((await app.call('runs.get', { id: runId })).headline).toBe(headline);
  }
});
