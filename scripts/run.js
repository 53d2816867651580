// Installs what is missing, then runs the given script under Node 24. This is what lets each npm script
// work in a fresh clone, and it is plain JavaScript because it starts under the system's Node.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readManifest, runUnderSupportedNode } from '../bin/runtime.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

// No package needs its install script. The other flags undo what an outer `npm install -g` or `npm pack` hands down.
const INSTALL =
  'npm install --no-save --ignore-scripts --loglevel=error --no-audit --no-fund --include=dev --include=optional --no-global --no-dry-run --prefix=.';

function isInstalled() {
  const { dependencies, devDependencies } = readManifest();
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = join(ROOT, 'node_modules', name, 'package.json');
    return existsSync(manifest) && readManifest(manifest).version === version;
  });
}

if (!isInstalled()) {
  console.error('Installing dependencies, which can take a few minutes...');
  // npm's output goes to stderr, since stdout may be promised to JSON.
  const { status } = spawnSync(INSTALL, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
runUnderSupportedNode(process.argv.slice(2));

// npm passes a signal to the shell between us, which dies without passing it on.
const shell = process.ppid;
setInterval(() => process.ppid !== shell && process.kill(process.pid, 'SIGTERM'), 500);
