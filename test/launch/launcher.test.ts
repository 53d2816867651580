import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { scratchFolders } from '../support/folders.ts';
import { isRunning } from '../support/processes.ts';

const newFolder = scratchFolders();

/** The launcher, under a Node that claims to be Node 20. */
const OLD_NODE = [
  `--import=data:text/javascript,Object.defineProperty(process.versions,'napi',{value:'9'})`,
  join(PACKAGE_ROOT, 'bin/gridmend.js'),
];

describe('the launcher on an old Node', () => {
  it("passes on the command's arguments, output and exit code", () => {
    const { status, stdout } = spawnSync(process.execPath, [...OLD_NODE, 'info', 'no such.m', '--json']);
    expect([status, JSON.parse(stdout).file]).toEqual([2, 'no such.m']);
  });

  it.runIf(process.platform === 'linux').each(['SIGTERM', 'SIGKILL'])(
    'leaves nothing running after %s',
    async (signal) => {
      const command = 'generate pjm5 --count 1000000 --sources dc --workers 1 --out data'.split(' ');
      const launcher = spawn(process.execPath, [...OLD_NODE, ...command], { cwd: newFolder() });
      for await (const text of launcher.stderr.iterator({ destroyOnReturn: false }))
        if (text.includes('Solving')) break;
      const worker = Number(readFileSync(`/proc/${launcher.pid}/task/${launcher.pid}/children`, 'utf8'));
      expect(readlinkSync(`/proc/${worker}/exe`)).toContain('node_modules');
      launcher.kill(signal);
      await once(launcher, 'exit');
      await expect.poll(() => isRunning(worker), { timeout: 8000 }).toBe(false);
    },
  );
});

it('offers the engine as a library', async () => {
  await buildIfStale(['cli']);
  const { buildNetwork, createOpfSolver, loadBundledCase, nominalLoads } = await import('gridmend');
  const network = buildNetwork(loadBundledCase('pjm5'));
  expect(createOpfSolver(network, 'ac').solve(nominalLoads(network)).objective).toBeCloseTo(17552, 0);
});
