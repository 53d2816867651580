import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { scratchFolders } from '../support/folders.ts';
import { start } from './run.ts';

const newFolder = scratchFolders();
const PATIENCE = { timeout: 60_000 };
await buildIfStale(['renderer']);

/** Runs `gridmend open` where Electron is the given shell script, or absent, and the browser only takes notes. */
function open(folder, electron, flags = '') {
  const script = (name, body) => writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  if (electron) script('electron', electron);
  for (const opener of ['xdg-open', 'open']) script(opener, 'echo "$1" > opened');
  const env = {
    GRIDMEND_ELECTRON: join(folder, 'electron'),
    DISPLAY: ':0',
    PATH: folder,
    ELECTRON_RUN_AS_NODE: '1',
  };
  const run = start(folder, `open --workspace space ${flags}`.trim(), env);
  onTestFinished(() => run.child.kill());
  return run;
}

async function addressOf({ output }) {
  await expect.poll(() => output.stdout, PATIENCE).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\S+\n$/);
  return output.stdout.trim();
}

describe.runIf(process.platform !== 'win32')('open', () => {
  it('starts Electron on the app and the workspace', async () => {
    const folder = newFolder();
    const { code, stdout } = await open(folder, 'echo "$@" $ELECTRON_RUN_AS_NODE').ended;
    expect(code).toBe(0);
    expect(stdout).toContain(`${PACKAGE_ROOT} --workspace=/`);
    expect(stdout).toMatch(/\/space\n$/);
  });

  it.each([
    [undefined, "Electron's binary is not installed"],
    ['exit 127', 'Electron did not start (exit code 127)'],
  ])('falls back on the browser, and says why (%s)', async (electron, reason) => {
    const folder = newFolder();
    const run = open(folder, electron);
    const address = await addressOf(run);
    expect(await (await fetch(address)).text()).toContain('<script');
    const opened = join(folder, 'opened');
    await expect
      .poll(() => existsSync(opened) && readFileSync(opened, 'utf8').trim(), PATIENCE)
      .toBe(address);
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ code: 0, stderr: expect.stringContaining(reason) });
    expect(readdirSync(join(folder, 'space')).join()).toContain('.gridmend');
  });

  it('refuses a workspace that is open already', async () => {
    const folder = newFolder();
    await addressOf(open(folder, undefined, '--browser --no-launch'));
    expect(await open(folder, undefined, '--browser').ended).toMatchObject({ code: 2, stdout: '' });
    expect(existsSync(join(folder, 'opened'))).toBe(false);
  });
});
