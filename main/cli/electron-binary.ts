import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The `electron` package's folder. Importing the package instead would start its download. */
export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** GRIDMEND_ELECTRON names a binary that was installed some other way. */
export function electronBinary(folder = electronPackage()): string | undefined {
  const binary = process.env.GRIDMEND_ELECTRON || (folder && packagedBinary(folder));
  return binary && existsSync(binary) ? binary : undefined;
}

function packagedBinary(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  return existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8').trim()) : undefined;
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
