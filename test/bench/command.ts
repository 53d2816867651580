import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { TARGETS } from '../../scripts/bundle.ts';

/** On Linux maxRSS starts at the parent's size, so the process's own high-water mark is read in its place. */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => {
    const usage = process.resourceUsage();
    if (process.platform === 'linux')
      usage.maxRSS = parseInt(readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
    console.error('\\nusage', JSON.stringify(usage));
  });`)}`;

/** A whole command of the built program, as users run it. Exit code 1 is a verdict, and no failure of the run. */
export function measureCommand(words: string[], cwd?: string, bundle = TARGETS.cli.folder) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_USAGE, join(bundle, 'cli.js'), ...words, '--quiet'],
    { cwd, encoding: 'utf8', maxBuffer: 2 ** 29 },
  );
  const seconds = (performance.now() - started) / 1000;
  const usage = /^usage (.*)$/m.exec(stderr)?.[1];
  if (!usage || (status !== 0 && status !== 1)) throw new Error(`gridmend ${words[0]} failed: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage) as NodeJS.ResourceUsage;
  return {
    stdout,
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: (1024 * maxRSS) / 1e6,
  };
}
