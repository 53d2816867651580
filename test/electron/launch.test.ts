import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readLaunch } from '../../main/electron/launch.ts';

test('a launcher may give files as URLs', () => {
  const [workspace, model] = ['Süd 2030.gridmend', 'a.gmmodel'].map((name) => resolve(name));
  const urls = [workspace, model].map((path) => pathToFileURL(path).href);
  expect(readLaunch(['app', 'sftp://host/other.gridmend', ...urls])).toEqual({ workspace, files: [model] });
});
