// The test that kills the app, at its full count: 34 times each during an import, a generation and a training.
import { spawnSync } from 'node:child_process';
import { PACKAGE_ROOT } from '../../main/entries.ts';

const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', 'test/workspace/kills.test.ts'],
  {
    cwd: PACKAGE_ROOT,
    env: { ...process.env, GRIDMEND_KILLS: '34' },
    stdio: 'inherit',
  },
);
process.exitCode = status ?? 1;
