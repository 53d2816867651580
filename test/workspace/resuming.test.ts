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

function count(path, table) {
  const database = new Database(path, { readonly: true });
  const rows = database.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
  database.close();
  return rows;
}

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
