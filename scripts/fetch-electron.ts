import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { electronBinary } from '../main/cli/electron-binary.ts';

export interface TimeLimits {
  /** How long the download may stand still. */
  stalledMs: number;
  totalMs: number;
}

const TIME_LIMITS: TimeLimits = { stalledMs: 15_000, totalMs: 300_000 };
const CHECKS_PER_STALL = 5;
const PROXY_SETTINGS = [
  'https_proxy',
  'HTTPS_PROXY',
  'npm_config_https_proxy',
  'npm_config_proxy',
  'http_proxy',
  'HTTP_PROXY',
];

/**
 * Runs the `electron` package's own installer, and gives the reason if the binary is not there afterwards.
 * The installer would wait for ever on a network that drops its packets, so its files are watched for growth.
 */
export async function fetchElectron(
  folder: string,
  { stalledMs, totalMs } = TIME_LIMITS,
): Promise<string | undefined> {
  const downloads = mkdtempSync(join(tmpdir(), 'gridmend-electron-'));
  const proxy = PROXY_SETTINGS.map((name) => process.env[name]).find(Boolean);
  // The installer ignores a proxy unless it is told to look for one, and never reads npm's.
  const viaProxy = proxy ? { ELECTRON_GET_USE_PROXY: '1', HTTPS_PROXY: proxy } : {};
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, ...viaProxy, TMPDIR: downloads, TEMP: downloads, TMP: downloads },
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: totalMs,
    killSignal: 'SIGKILL',
  });
  let errorOutput = '';
  installer.stderr.setEncoding('utf8').on('data', (text: string) => (errorOutput += text));
  let bytes = 0;
  let stillChecks = 0;
  const watch = setInterval(() => {
    const bytesNow = bytesUnder(downloads) + bytesUnder(join(folder, 'dist'));
    stillChecks = bytesNow === bytes ? stillChecks + 1 : 0;
    bytes = bytesNow;
    if (stillChecks >= CHECKS_PER_STALL) installer.kill('SIGKILL');
  }, stalledMs / CHECKS_PER_STALL);
  try {
    await once(installer, 'close');
  } finally {
    clearInterval(watch);
    rmSync(downloads, { recursive: true, force: true });
  }
  if (electronBinary(folder)) return undefined;
  const cause = !installer.killed
    ? (/^\w*Error\b.*/m.exec(errorOutput)?.[0].trim() ??
      `its installer ended with code ${installer.exitCode}`)
    : stillChecks >= CHECKS_PER_STALL
      ? `the download stood still for ${stalledMs / 1000} seconds`
      : `the download took over ${totalMs / 1000} seconds`;
  // The proxy's address is not shown, since it may hold a password.
  const advice = proxy
    ? 'It went through your proxy, which may block github.com'
    : 'Behind a proxy, set HTTPS_PROXY';
  return `Electron could not be fetched (${cause}). ${advice}; ELECTRON_MIRROR names another source.`;
}

/** 0 for a folder that is absent, or that the installer changes while it is being measured. */
function bytesUnder(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    return 0;
  }
}
