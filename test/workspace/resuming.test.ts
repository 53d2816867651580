// Long runs that are stopped half way. A result's own timing shows whether it was kept or worked out again.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it, vi } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { isPosix, launchApp } from './support/app-process.ts';
import { hourId, importWeakCase, NAMES, scheduleTables, uploadSchedule } from './support/schedule.ts';
import { startApp } from './support/study.ts';

const newFolder = scratchFolders();
const HOURS = 1000;
const OFTEN = { timeout: 60_000, interval: 5 };

function reading(path, read) {
  const database = new Database(path, { readonly: true });
  const value = read(database);
  database.close();
  return value;
}

const count = (path, table) =>
  reading(path, (database) => database.prepare(`SELECT count(*) FROM ${table}`).pluck().get());

const someStored = (path, table) => vi.waitFor(() => expect(count(path, table)).toBeGreaterThan(0), OFTEN);

async function startSchedule(app, path) {
  const request = { caseId: await importWeakCase(app), files: await uploadSchedule(app, HOURS) };
  const job = await app.call('schedules.restore', { ...request, reading: { names: NAMES }, allow: [] });
  await someStored(path, 'hours');
  return job;
}

it.runIf(isPosix)(
  'a schedule shows its hours as they come, and goes on after a kill; so do its outages',
  async () => {
    const path = join(newFolder(), 'study.gridmend');
    const killed = await launchApp(path);
    const { id: jobId } = await startSchedule(killed, path);
    await killed.killAll();

    const app = await launchApp(path);
    expect(await app.call('runs.list')).toEqual([]);
    expect((await app.call('schedules.timeline', { jobId })).hours).toHaveLength(HOURS);
    const shown = (await app.call('schedules.figures', { jobId })).status.length;
    expect(shown).toBeLessThan(HOURS);
    const last = await app.call('schedules.hour', { jobId, scenario: hourId(shown - 1) });
    const { caseId, runId } = await app.run('jobs.resume', { id: jobId });
    expect(await app.call('schedules.hour', { runId, scenario: hourId(shown - 1) })).toEqual(last);
    expect((await app.call('runs.get', { id: runId })).outcome.summary).toMatchObject({
      hours: HOURS,
      feasible: HOURS - 1,
    });

    const scenarios = Array.from({ length: 200 }, (_, hour) => hourId(hour + 3));
    const screening = await app.call('outages.screen', {
      caseId,
      sourceRunId: runId,
      scenarios,
      settings: { repair: true },
    });
    await someStored(path, 'checkpoints');
    expect(await app.call('jobs.cancel', { id: screening.id })).toMatchObject({ status: 'cancelled' });
    const { runId: id } = await app.run('jobs.resume', { id: screening.id });
    const { byHour } = (await app.call('runs.get', { id })).outcome.study;
    expect(byHour.map(({ scenario }) => scenario)).toEqual(scenarios);
  },
);

it('a schedule starts afresh if a table has changed, and a dismissed one leaves nothing', async () => {
  const path = join(newFolder(), 'study.gridmend');
  const app = await startApp({ home: newFolder(), workspace: path });
  const stop = async () => app.call('jobs.cancel', { id: (await startSchedule(app, path)).id });
  await app.call('jobs.dismiss', { id: (await stop()).id });
  await vi.waitFor(() => expect(count(path, 'hours') + count(path, 'hour_details')).toBe(0), OFTEN);

  const { id } = await stop();
  for (const name of readdirSync(`${path}-transfers`, { recursive: true }))
    if (name.endsWith('dispatch.csv'))
      writeFileSync(join(`${path}-transfers`, name), scheduleTables(2).dispatch);
  const { runId } = await app.run('jobs.resume', { id });
  expect((await app.call('schedules.figures', { runId })).status).toEqual(['feasible', 'feasible']);
});

it('a restoration goes on from its last stored scenario', async () => {
  const path = join(newFolder(), 'study.gridmend');
  const app = await startApp({ home: newFolder(), workspace: path });
  const { caseId } = await app.run('cases.addBundled', { name: 'pjm5' });
  const rows = Array.from({ length: 1200 }, (_, row) => `${row},${row / 100},170,320,200,300`);
  const file = await app.upload('dc.csv', ['scenario,pg_1,pg_2,pg_3,pg_4,pg_5', ...rows].join('\n'));
  const { datasetId } = await app.run('datasets.importFiles', {
    caseId,
    name: 'DC',
    files: [{ file, powerUnit: 'MW' }],
  });
  const settings = { sources: ['dc'], method: 'unit', hold: 'none' };
  const job = await app.call('runs.restore', { datasetId, settings });
  await someStored(path, 'results');
  expect(await app.call('jobs.cancel', { id: job.id })).toMatchObject({ status: 'cancelled' });
  const firstRow = (database) => database.prepare('SELECT item_id, result FROM results').get();
  const before = reading(path, firstRow);
  const { runId } = await app.run('jobs.resume', { id: job.id });
  expect(reading(path, firstRow)).toEqual({ ...before, item_id: runId });
  const last = await app.call('runs.results', { id: runId, offset: 1199, limit: 5 });
  expect(last).toMatchObject({ total: 1200, rows: [{ scenario: '1199' }] });
});
