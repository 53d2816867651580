import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { electronBinary } from '../main/cli/electron-binary.ts';

export interface Patience {
  /** How long the download may stand still. */
  stalledMs: number;
  totalMs: number;
}

const PATIENCE: Patience = { stalledMs: 15_000, totalMs: 300_000 };
const CHECKS_PER_STALL = 5;

/**
 * Runs the `electron` package's own installer, and says whether the binary is there afterwards.
 * The installer would wait for ever on a network that drops its packets, so its files are watched for growth.
 */
export async function fetchElectron(folder: string, { stalledMs, totalMs } = PATIENCE): Promise<boolean> {
  const downloads = mkdtempSync(join(tmpdir(), 'gridmend-electron-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, TMPDIR: downloads, TEMP: downloads, TMP: downloads },
    stdio: 'ignore',
    timeout: totalMs,
    killSignal: 'SIGKILL',
  });
  let bytes = 0;
  let stillChecks = 0;
  const watch = setInterval(() => {
    const bytesNow = bytesUnder(downloads) + bytesUnder(join(folder, 'dist'));
    stillChecks = bytesNow === bytes ? stillChecks + 1 : 0;
    bytes = bytesNow;
    if (stillChecks >= CHECKS_PER_STALL) installer.kill('SIGKILL');
  }, stalledMs / CHECKS_PER_STALL);
  try {
    await once(installer, 'exit');
  } finally {
    clearInterval(watch);
    rmSync(downloads, { recursive: true, force: true });
  }
  return electronBinary(folder) !== undefined;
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
