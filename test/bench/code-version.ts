import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '../..');

/** All that a solved scenario depends on, and all that a trained model and its results do. */
export const SOLVER_CODE = ['base', 'sparse', 'solvers', 'grid', 'opf'].map((folder) => `app/${folder}`);
export const ENGINE_CODE = [
  ...SOLVER_CODE,
  ...['flow', 'optimise', 'restore', 'learn', 'run/restore'].map((folder) => `app/${folder}`),
];

/** A digest of the sources in these folders. It goes into a cache's name, so that no figure outlives its code. */
export function codeVersion(folders: string[]): string {
  const digest = createHash('sha256');
  for (const folder of folders) {
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name) => name.endsWith('.ts')).sort())
      digest.update(readFileSync(join(ROOT, folder, file)));
  }
  return digest.digest('hex').slice(0, 12);
}
