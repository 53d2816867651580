import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fetchElectron } from '../../scripts/fetch-electron.ts';
import { scratchFolders } from '../support/folders.ts';
import { isRunning } from '../support/processes.ts';

const newFolder = scratchFolders();

/** An `electron` package whose installer runs `steps`, with `download()` and `unpack()` to call. */
function packageThat(steps) {
  const folder = newFolder();
  const installer = `
    const fs = require('node:fs');
    process.chdir(__dirname);
    fs.writeFileSync('pid', String(process.pid));
    const download = () => setInterval(() => fs.appendFileSync(require('node:os').tmpdir() + '/zip', 'x'), 20);
    const unpack = () => {
      fs.mkdirSync('dist');
      fs.writeFileSync('dist/electron', '');
      fs.writeFileSync('path.txt', 'electron');
      process.exit();
    };
    ${steps}`;
  writeFileSync(join(folder, 'install.js'), installer);
  return folder;
}

describe.concurrent('fetching Electron', () => {
  it('waits for a slow download as long as it grows', async () => {
    const folder = packageThat('download(); setTimeout(unpack, 4500)');
    expect(await fetchElectron(folder, { stalledMs: 3000, totalMs: 60_000 })).toBeUndefined();
  });

  it('says why when the installer fails', async () => {
    const folder = packageThat('console.error(new TypeError("fetch failed").stack); process.exit(1)');
    expect(await fetchElectron(folder)).toMatch(/could not be fetched \(TypeError: fetch failed\).*proxy/);
  });

  it.each([
    ['stood still', 'setInterval(() => {}, 1000)', { stalledMs: 3000, totalMs: 1e6 }],
    ['took over', 'download()', { stalledMs: 1e6, totalMs: 3000 }],
  ])('ends a download that %s', async (cause, steps, limits) => {
    const folder = packageThat(steps);
    expect(await fetchElectron(folder, limits)).toContain(`the download ${cause} `);
    expect(isRunning(Number(readFileSync(join(folder, 'pid'), 'utf8')))).toBe(false);
  });
});

it("has the installer use npm's proxy, and does not show its password", async () => {
  onTestFinished(vi.unstubAllEnvs);
  for (const name of ['https_proxy', 'HTTPS_PROXY']) vi.stubEnv(name, undefined);
  const proxy = 'http://me:secret@proxy.invalid:8080';
  vi.stubEnv('npm_config_https_proxy', proxy);
  const folder = packageThat(
    `fs.writeFileSync('seen', [process.env.ELECTRON_GET_USE_PROXY, process.env.HTTPS_PROXY].join())`,
  );
  const failure = await fetchElectron(folder);
  expect(readFileSync(join(folder, 'seen'), 'utf8')).toBe(`1,${proxy}`);
  expect(failure).toContain('through your proxy');
  expect(failure).not.toContain('secret');
});
