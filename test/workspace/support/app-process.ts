import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../../main/entries.ts';
import { buildIfStale, TARGETS } from '../../../scripts/bundle.ts';
import { isRunning } from '../../support/processes.ts';
import { connect } from './connection.ts';

/** These tests use process groups, signals and resource limits. */
export const isPosix = process.platform !== 'win32';

/** Saves each of the many processes from stripping and compiling the sources again. */
export const QUICK_START = {
  NODE_COMPILE_CACHE: join(PACKAGE_ROOT, '.cache/compiled'),
  GRIDMEND_WORKERS: '1',
};

let built;

/**
 * Runs the built `gridmend open` as the leader of a process group. Rejects with its exit code and message if it
 * refuses to start. `fileLimitKb` stands in for a disk that fills up: no file can grow past it.
 */
export async function launchApp(workspace, { fileLimitKb } = {}) {
  await (built ??= buildIfStale(['cli']));
  const limit = fileLimitKb ? `trap '' XFSZ; ulimit -S -f ${2 * fileLimitKb};` : '';
  const node = [process.execPath, '--import', import.meta.resolve('./count-writes.ts')];
  const open = [
    join(TARGETS.cli.folder, 'cli.js'),
    'open',
    '--browser',
    '--no-launch',
    '--workspace',
    workspace,
  ];
  const child = spawn('sh', ['-c', `${limit} exec "$@"`, 'sh', ...node, ...open], {
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    env: { ...process.env, ...QUICK_START, GRIDMEND_HOME: `${dirname(workspace)}-home` },
  });
  const errorOutput = text(child.stderr);
  const exited = once(child, 'exit');
  const killAll = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    return exited;
  };
  onTestFinished(killAll);
  const url = await Promise.race([once(child.stdout, 'data'), exited.then(() => [''])]).then(([line]) =>
    String(line).trim(),
  );
  if (!url) throw new Error(`Exit code ${child.exitCode}: ${await errorOutput}`);

  return {
    ...(await connect(url)),
    pid: child.pid,
    exited,
    killAll,
    quit: () => child.kill('SIGTERM') && exited,
    jobProcesses: () => groupMembers(child.pid).filter((pid) => pid !== child.pid),
    /** How many SQL writes there have been. With `dieAfter`, the app is killed that many writes from now. */
    async countWrites(dieAfter) {
      child.send({ dieAfter });
      return (await once(child, 'message'))[0].writes;
    },
  };
}

function groupMembers(leader) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=', '-o', 'pgid='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .flatMap(([pid, group]) => (group === leader && isRunning(pid) ? [pid] : []));
}
