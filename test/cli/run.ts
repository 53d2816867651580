import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildIfStale, TARGETS } from '../../scripts/bundle.ts';

await buildIfStale(['cli']);

/** Starts the built command line, which is what users run. Arguments are separated by spaces. */
export function start(cwd, command, env = {}) {
  const args = [join(TARGETS.cli.folder, 'cli.js'), ...command.split(' ')];
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({
    code,
    ...output,
    json: args.includes('--json') && code !== null ? JSON.parse(output.stdout) : undefined,
  }));
  return { child, output, ended };
}

export const commandsIn = (cwd) => (command, env) => start(cwd, command, env).ended;

/** A dataset's tables by path. Its manifest is left out, since it holds solve times. */
export function tablesOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.json'))
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(files.map((file) => [relative(folder, file), readFileSync(file, 'utf8')]));
}

/** A 0.5 p.u. reactance, which carries at most about 1.2 p.u. */
export const twoBusCase = (loadMw, costs = 'mpc.gencost = [2 0 0 2 20 0];') => `function mpc = two
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 ${loadMw} 0 0 0 1 1 0 230 1 1.1 0.9];
mpc.gen = [1 0 0 300 -300 1 100 1 500 0];
mpc.branch = [1 2 0 0.5 0 0 0 0 0 0 1 -360 360];
${costs}
`;
