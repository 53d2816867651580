// The app in real Electron: the packaged one that GRIDMEND_PACKAGED_APP names, or else the build, if there is a binary.
import { spawn } from 'node:child_process';
import { globSync } from 'node:fs';
import { resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { EXAMPLE_TASKS } from '../../app/api/planning.ts';
import { electronBinary, hasDisplay } from '../../main/cli/electron-binary.ts';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { scratchFolders } from '../support/folders.ts';

const EXAMPLE_MS = 150_000;

const newFolder = scratchFolders();
const packaged = process.env.GRIDMEND_PACKAGED_APP;

/** A packaged app allows no Node inspector, which Playwright's own launcher needs, so Chromium's is used. */
async function launch(executable, args) {
  const own = [`--workspace=${newFolder()}`, `--user-data-dir=${newFolder()}`, '--remote-debugging-port=0'];
  const app = spawn(executable, [...args, ...own], { stdio: ['ignore', 'inherit', 'pipe'] });
  const ended = new Promise((done) => app.once('exit', done).once('error', done));
  onTestFinished(() => void app.kill());
  let said = '';
  const address = await new Promise((found, failed) => {
    app.stderr.on('data', (text) => {
      const listening = /DevTools listening on (ws:\S+)\s/.exec((said += text));
      if (listening) found(listening[1]);
    });
    void ended.then((cause) => failed(new Error(`The app ended (${cause}): ${said}`)));
  });
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  return { page: context.pages()[0] ?? (await context.waitForEvent('page')), ended };
}

it.skipIf(!packaged && !(electronBinary() && hasDisplay()))(
  'real Electron runs every example',
  { timeout: EXAMPLE_TASKS.length * EXAMPLE_MS },
  async () => {
    const found = packaged ? globSync(packaged).map((path) => resolve(path)) : [electronBinary()];
    expect(found, 'the app').toHaveLength(1);
    const { page, ended } = await launch(found[0], packaged ? [] : [PACKAGE_ROOT]);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.getByRole('button').first().waitFor();
    expect(page.url()).toMatch(/^gridmend:\/\/app\//);
    expect(await page.evaluate('[typeof require, typeof process, gridmend.host]')).toEqual([
      'undefined',
      'undefined',
      'electron',
    ]);

    const call = async (...asked) =>
      (await page.evaluate((asked) => globalThis.gridmend.call(...asked), asked)).value;
    for (const task of EXAMPLE_TASKS) {
      const { id: jobId } = await call('runs.example', { task });
      const job = async () => (await call('jobs.list', {})).find(({ id }) => id === jobId);
      await expect
        .poll(async () => (await job()).finishedAt, { timeout: EXAMPLE_MS, interval: 500 })
        .not.toBeNull();
      expect(await job(), task).toMatchObject({ status: 'done', failure: null });
    }
    const runs = await call('runs.list', {});
    expect(runs.length).toBeGreaterThanOrEqual(EXAMPLE_TASKS.length);
    for (const { id, name } of runs) {
      await page.evaluate(`location.hash = '/runs/${id}'`);
      await page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
    }
    expect(errors).toEqual([]);
    await page.close();
    expect(await ended).toBe(0);
  },
);
