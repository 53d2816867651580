import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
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
    expect(await fetchElectron(folder, { stalledMs: 3000, totalMs: 60_000 })).toBe(true);
  });

  it('gives up when the installer fails', async () => {
    expect(await fetchElectron(packageThat('process.exit(1)'))).toBe(false);
  });

  it.each([
    ['stands still', 'setInterval(() => {}, 1000)', { stalledMs: 3000, totalMs: 1e6 }],
    ['never ends', 'download()', { stalledMs: 1e6, totalMs: 3000 }],
  ])('ends a download that %s', async (_, steps, patience) => {
    const folder = packageThat(steps);
    expect(await fetchElectron(folder, patience)).toBe(false);
    expect(isRunning(Number(readFileSync(join(folder, 'pid'), 'utf8')))).toBe(false);
  });
});
