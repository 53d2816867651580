// The built app in real Electron. It is skipped where there is no binary, unless GRIDMEND_REQUIRE_ELECTRON is set.
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { electronBinary, hasDisplay } from '../../main/cli/electron-binary.ts';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { scratchFolders } from '../support/folders.ts';

const newFolder = scratchFolders();
const executablePath = electronBinary();
const canRun = executablePath !== undefined && hasDisplay();

it.skipIf(!canRun && !process.env.GRIDMEND_REQUIRE_ELECTRON)(
  'real Electron runs the example study',
  async () => {
    // Without a path, Playwright would import Electron's package, which starts a download.
    expect(executablePath, "Electron's binary").toBeDefined();
    const app = await _electron.launch({
      executablePath,
      args: [PACKAGE_ROOT, `--workspace=${newFolder()}`, `--user-data-dir=${newFolder()}`],
    });
    onTestFinished(() => app.close());
    const page = await app.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.getByRole('button').first().waitFor();
    expect(page.url()).toMatch(/^gridmend:\/\/app\//);
    expect(await page.evaluate('[typeof require, typeof process, gridmend.host]')).toEqual([
      'undefined',
      'undefined',
      'electron',
    ]);

    const call = async (name) =>
      (await page.evaluate((name) => globalThis.gridmend.call(name, {}), name)).value;
    await call('runs.example');
    const job = async () => (await call('jobs.list'))[0];
    await expect
      .poll(async () => (await job()).finishedAt, { timeout: 150_000, interval: 500 })
      .not.toBeNull();
    expect(await job()).toMatchObject({ status: 'done', failure: null });
    expect(await call('runs.list')).toMatchObject([{ kind: 'compare' }]);
    expect(errors).toEqual([]);
  },
);
