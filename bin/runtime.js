// Plain JavaScript, because it runs under whichever Node the system has.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

/** better-sqlite3 crashes on a Node without Node-API 10, and the sources need Node 24's type stripping. */
export const isSupportedNode = Number(process.versions.napi) >= 10 && parseInt(process.versions.node) >= 24;

/** @returns {Record<'dependencies' | 'devDependencies' | 'optionalDependencies' | 'bin', Record<string, string>> & { version: string }} */
export function readManifest(/** @type {string | URL} */ file = new URL('../package.json', import.meta.url)) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** npm installs whichever of the optional Node packages fits this system. */
function bundledNode() {
  const require = createRequire(import.meta.url);
  for (const name of Object.keys(readManifest().optionalDependencies)) {
    const folders = require.resolve.paths(name) ?? [];
    const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
    if (manifest) return join(dirname(manifest), readManifest(manifest).bin.node);
  }
  return undefined;
}

/** Runs a script under a supported Node, passing on signals, and ends this process as the script ends. */
export function runUnderSupportedNode(/** @type {string[]} */ args) {
  const node = isSupportedNode ? process.execPath : bundledNode();
  if (!node) fail('its own copy is not installed. Run "npm install" with optional dependencies');
  const env = { ...process.env, GRIDMEND_LAUNCHER_PID: String(process.pid) };
  const child = spawn(node, args, { stdio: 'inherit', env });
  // A Windows console tells the child itself, and there `kill` would give it no time to close.
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => process.platform !== 'win32' && child.kill(signal));
  child.on('error', (error) => fail(`its own copy did not start (${error.message})`));
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

/** @returns {never} */
function fail(/** @type {string} */ cause) {
  console.error(
    `GridMend needs Node 24 or later, and this is ${process.version}; ${cause}, or upgrade Node.`,
  );
  process.exit(2);
}
