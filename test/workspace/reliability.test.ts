// Mishaps, each on the app in a process of its own.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Store } from '../../native-data/store.ts';
import { scratchFolders } from '../support/folders.ts';
import { isRunning } from '../support/processes.ts';
import { isPosix, launchApp } from './support/app-process.ts';
import { fingerprint } from './support/files.ts';
import { generation, importThreeBuses } from './support/study.ts';

const newFolder = scratchFolders();
const newWorkspace = () => join(newFolder(), 'study.gridmend');
const NOBODY = 65534;

function closedWorkspace() {
  const store = Store.open(newWorkspace(), { create: true });
  store.close();
  return store.path;
}

function query(path, sql) {
  const database = new Database(path, { readonly: true });
  const value = database.prepare(sql).pluck().get();
  database.close();
  return value;
}

const moduleAt = (path) => JSON.stringify(import.meta.resolve(`../../${path}`));

/** Gives what the script prints. `limits` are shell commands to run first. */
function runScript(script, values, limits = '') {
  const node = [process.execPath, '--input-type=module', '-e', script, ...values];
  return execFileSync('sh', ['-c', `${limits} exec "$@"`, 'sh', ...node], {
    encoding: 'utf8',
    cwd: import.meta.dirname,
  });
}

/** A job that is solving, and would go on for many minutes. */
async function startEndlessJob(app) {
  const job = await app.call('datasets.generate', generation(await importThreeBuses(app), 1_000_000));
  await app.progressOf(job, ({ done }) => done > 0);
  return job;
}

const allEnded = (pids, timeout) =>
  vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout, interval: 10 });

describe.skipIf(!isPosix)('reliability', () => {
  it('a killed job process fails its job with the cause, and the job resumes where it stopped', async () => {
    const path = newWorkspace();
    const app = await launchApp(path);
    const request = generation(await importThreeBuses(app), 600, { sources: ['dc'] });
    const job = await app.call('datasets.generate', request);
    const saved = () => query(path, 'SELECT count(*) FROM checkpoints');
    await vi.waitFor(() => expect(saved()).toBeGreaterThan(0), { timeout: 60_000, interval: 10 });
    for (const pid of app.jobProcesses()) process.kill(pid, 'SIGKILL');
    await expect(app.finished(job)).rejects.toMatchObject({
      kind: 'interrupted',
      message: expect.stringContaining('SIGKILL'),
    });
    expect(await app.call('datasets.list')).toEqual([]);

    // A trigger counts what is solved from here on, since checkpoints are swept away once their job is done.
    const before = saved();
    new Database(path)
      .exec(
        'CREATE TABLE solved (one); CREATE TRIGGER tally AFTER INSERT ON checkpoints BEGIN INSERT INTO solved VALUES (1); END',
      )
      .close();
    await app.run('jobs.resume', { id: job.id });
    expect(query(path, 'SELECT count(*) FROM solved')).toBe(600 - before);
    await app.run('datasets.generate', request);
    const [uninterrupted, resumed] = await app.call('datasets.list');
    expect(resumed.sha256).toBe(uninterrupted.sha256);
    await vi.waitFor(() => expect(saved()).toBe(0), { timeout: 60_000 });
  });

  it('jobs give way to the window', async () => {
    const app = await launchApp(newWorkspace());
    await startEndlessJob(app);
    const lowest = Math.max(...app.jobProcesses().map((pid) => getPriority(pid)));
    expect(lowest).toBeGreaterThanOrEqual(constants.priority.PRIORITY_BELOW_NORMAL);
  });

  it('cancel ends the working process within a second, and adds nothing', async () => {
    const app = await launchApp(newWorkspace());
    const job = await startEndlessJob(app);
    const pids = app.jobProcesses();
    const cancelled = app.call('jobs.cancel', { id: job.id });
    await vi.waitFor(() => expect(pids.filter(isRunning)).toHaveLength(pids.length - 1), {
      timeout: 1000,
      interval: 10,
    });
    expect(await cancelled).toMatchObject({ status: 'cancelled', failure: null });
    expect(await app.call('datasets.list')).toEqual([]);
    await app.call('jobs.dismiss', { id: job.id });
    expect(await app.job(job.id)).toBeUndefined();
  });

  it('quitting leaves no process and no stray file, and says why the job stopped', async () => {
    const path = newWorkspace();
    const app = await launchApp(path);
    const job = await startEndlessJob(app);
    const pids = app.jobProcesses();
    expect(pids).not.toEqual([]);
    expect(await app.quit()).toEqual([0, null]);
    expect(pids.filter(isRunning)).toEqual([]);
    expect(readdirSync(dirname(path))).toEqual(['study.gridmend']);
    expect((await (await launchApp(path)).job(job.id)).failure.message).toMatch(/was closed before/);
  });

  it('job processes do not outlive a main process that is killed, and neither does its lock', async () => {
    const path = newWorkspace();
    const app = await launchApp(path);
    const job = await startEndlessJob(app);
    const pids = app.jobProcesses();
    process.kill(app.pid, 'SIGKILL');
    await allEnded(pids, 10_000);
    expect((await (await launchApp(path)).job(job.id)).failure.message).toMatch(/stopped unexpectedly/);
  });

  it('a second instance is told so and changes nothing', async () => {
    const path = newWorkspace();
    const app = await launchApp(path);
    await app.call('cases.list');
    const before = fingerprint(dirname(path));
    await expect(launchApp(path)).rejects.toThrow('open in another GridMend');
    expect(fingerprint(dirname(path))).toEqual(before);
    expect(await importThreeBuses(app)).toBeGreaterThan(0);
  });

  it('a full disk fails the work with that cause, keeps what was there, and the work resumes once there is room', async () => {
    const path = newWorkspace();
    const app = await launchApp(path, { fileLimitKb: 300 });
    const caseId = await importThreeBuses(app);
    const job = await app.call('cases.addBundled', { name: 'pegase1354' });
    const diskIsFull = { kind: 'storage', message: expect.stringContaining('the disk is full') };
    await expect(app.finished(job)).rejects.toMatchObject(diskIsFull);
    await expect(app.run('datasets.generate', generation(caseId, 1_000_000))).rejects.toMatchObject(
      diskIsFull,
    );
    await expect(app.upload('large.csv', Buffer.alloc(3e6))).rejects.toMatchObject(diskIsFull);
    expect(await app.call('cases.list')).toMatchObject([{ id: caseId }]);
    await app.quit();
    expect(query(path, 'PRAGMA integrity_check')).toBe('ok');

    const roomy = await launchApp(path);
    await roomy.run('jobs.resume', { id: job.id });
    expect(await roomy.call('cases.list')).toMatchObject([{ buses: 1354 }, { id: caseId }]);
  });

  it('an export that meets a full disk leaves the earlier file as it was', () => {
    const [source, target] = [join(newFolder(), 'new.csv'), join(newFolder(), 'report.csv')];
    writeFileSync(source, Buffer.alloc(200_000));
    writeFileSync(target, 'earlier');
    const script = `
      const { saveCopy } = await import(${moduleAt('main/electron/save-copy.ts')});
      await saveCopy(...process.argv.slice(1)).catch((error) => console.log(error.message));`;
    expect(runScript(script, [source, target], `trap '' XFSZ; ulimit -f 100;`)).toMatch(
      /report\.csv: the disk is full/,
    );
    expect([readdirSync(dirname(target)), readFileSync(target, 'utf8')]).toEqual([['report.csv'], 'earlier']);
  });

  it('a read-only folder is named as the cause, and nothing changes', () => {
    const path = closedWorkspace();
    const folder = dirname(path);
    chmodSync(dirname(folder), 0o755);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    const before = fingerprint(folder);
    // Permissions do not bind root, so root becomes another user once all that it needs is loaded.
    const script = `
      const { startBrowserHost } = await import(${moduleAt('main/browser/host.ts')});
      new (await import('better-sqlite3')).default(':memory:').close();
      if (process.getuid() === 0) process.setuid(${NOBODY});
      for (const workspace of process.argv.slice(1))
        await startBrowserHost({ workspace, home: ${JSON.stringify(folder)} })
          .then((host) => host.close(), (error) => console.log(error.message));`;
    const refusals = runScript(script, [path, join(folder, 'new.gridmend')])
      .trim()
      .split('\n');
    expect(refusals).toEqual(Array(2).fill(expect.stringContaining('folder is read-only')));
    expect(fingerprint(folder)).toEqual(before);
  });

  it.each([
    ['is damaged', (path) => writeFileSync(path, readFileSync(path).fill(7, 8192, 20_000))],
    ['was saved by a newer release', (path) => new Database(path).exec('PRAGMA user_version = 999').close()],
  ])('a workspace that %s is refused, and nothing changes', async (cause, spoil) => {
    const path = closedWorkspace();
    spoil(path);
    const before = fingerprint(dirname(path));
    await expect(launchApp(path)).rejects.toThrow(
      new RegExp(`^Exit code 2: .*study.gridmend: the workspace ${cause}`),
    );
    expect(fingerprint(dirname(path))).toEqual(before);
  });
});
