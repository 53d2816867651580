import { join, resolve } from 'node:path';

/** The modules that a process or thread starts from. The build turns each into NAME.js in a bundle's folder. */
export const ENTRIES = {
  cli: 'main/cli/main.ts',
  electron: 'main/electron/main.ts',
  library: 'main/library.ts',
  'job-process': 'main/service/job-process.ts',
  'crew-thread': 'main/jobs/crew-thread.ts',
  'watchdog-thread': 'main/jobs/watchdog-thread.ts',
} as const;

export type EntryName = keyof typeof ENTRIES;

const isBundled = !import.meta.filename.endsWith('.ts');

/** The checkout, the installed package or the app's archive. */
export const PACKAGE_ROOT = resolve(import.meta.dirname, isBundled ? '../..' : '..');
export const RENDERER_FOLDER = join(PACKAGE_ROOT, 'dist/renderer');
export const APP_ICON = join(PACKAGE_ROOT, 'assets/icon.png');

/** A sandboxed preload must be one CommonJS file, so it exists only once built. */
export const PRELOAD_FILE = join(PACKAGE_ROOT, 'dist/desktop/preload.cjs');

/** Code that runs from the sources starts sources, and a bundle starts its own files. */
export function entryPath(name: EntryName): string {
  return isBundled ? join(import.meta.dirname, `${name}.js`) : join(PACKAGE_ROOT, ENTRIES[name]);
}
