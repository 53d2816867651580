import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../entries.ts';
import { electronBinary, hasDisplay } from '../electron-binary.ts';

export interface OpenOptions {
  browser?: boolean;
  workspace?: string;
  /** False under --no-launch. */
  launch: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A failure sooner than this is Electron's own: a missing system library, or a sandbox that is not allowed. */
const START_UP_MS = 5000;

export async function open(options: OpenOptions): Promise<void> {
  const workspace = options.workspace && resolve(options.workspace);
  if (!options.browser) {
    const obstacle = await runDesktop(workspace);
    if (!obstacle) return;
    console.error(`${obstacle}, so GridMend runs in the browser instead.`);
  }
  await runInBrowser(workspace, options.launch);
}

/** Resolves when the app has quit, or with the reason why it cannot start. */
async function runDesktop(workspace: string | undefined): Promise<string | undefined> {
  const binary = electronBinary();
  if (!binary) return "Electron's binary is not installed";
  if (!hasDisplay()) return 'Electron has no display here';
  const startedAt = performance.now();
  const app = spawn(binary, [PACKAGE_ROOT, ...(workspace ? [`--workspace=${workspace}`] : [])], {
    stdio: 'inherit',
    // Some editors' terminals set this, and Electron would then be no more than Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const stop = (): boolean => app.kill();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const [code, signal] = await once(app, 'exit');
    if (code === 0 || app.killed) return undefined;
    if (performance.now() - startedAt < START_UP_MS)
      return `Electron did not start (${signal ?? `exit code ${code}`})`;
    process.exitCode = code ?? 1;
    return undefined;
  } catch (error) {
    return `Electron did not start (${(error as Error).message})`;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

async function runInBrowser(workspace: string | undefined, launch: boolean): Promise<void> {
  const { startBrowserHost } = await import('../../browser/host.ts');
  const host = await startBrowserHost({ workspace });
  // The listeners stay: Ctrl+C arrives twice, from the terminal and from the launcher, and must not cut closing short.
  const stopped = new Promise((stop) => STOP_SIGNALS.forEach((signal) => process.on(signal, stop)));
  console.log(host.url);
  console.error('GridMend is running at this address, for this computer only. Ctrl+C stops it.');
  if (launch && hasDisplay()) launchBrowser(host.url);
  await stopped;
  await host.close();
}

function launchBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started: please open the address yourself.'))
    .unref();
}
