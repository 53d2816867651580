import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quietContext } from '../../app/base/crew.ts';
import { studies } from '../../main/studies/library.ts';
import { scratchFolders } from '../support/folders.ts';

const scratch = scratchFolders();

/**
 * A fresh folder with a three-bus case and four hours of dispatch for its generators Gas and Farm. It also has the
 * tables and shards of version 1, or of the version asked for.
 */
export function workFolder(version = 1) {
  const folder = scratch();
  for (const own of new Set([1, version]))
    cpSync(join(import.meta.dirname, `../fixtures/hours-v${own}`), folder, { recursive: true });
  const at = (name) => join(folder, name);
  const text = (name) => readFileSync(at(name), 'utf8');
  const run = (name, options, context = quietContext) =>
    studies[name]({ case: at('case.m'), ...options }, context);
  return {
    at,
    text,
    run,
    write: (name, contents) => (writeFileSync(at(name), contents), at(name)),
    schedule: (options, context) =>
      run('schedule', { dispatch: at('dispatch.csv'), available: at('available.csv'), ...options }, context),
  };
}

/** A table without quoted cells, as an object for each row. */
export function rowsOf(text) {
  const [headings, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(headings.map((heading, at) => [heading, row[at]])));
}
