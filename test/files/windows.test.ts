// The file system here has the habits of Windows: a root cannot be made, and a file that is open cannot be replaced.
import fs, { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { saveCopy } from '../../main/electron/save-copy.ts';
import { writeAtomically, writeFolderAtomically } from '../../main/files/atomic.ts';
import { Journal } from '../../main/files/journal.ts';
import { Home } from '../../main/service/home.ts';
import { Store } from '../../native-data/store.ts';
import { scratchFolders } from '../support/folders.ts';

const drive = { root: '', refusals: 0 };
const { mkdirSync, renameSync } = fs;
const refuse = (syscall) => {
  throw Object.assign(new Error('operation not permitted'), { code: 'EPERM', syscall });
};

const newFolder = scratchFolders();
const onDrive = (name) => join(drive.root, name);
beforeEach(() => {
  Object.assign(drive, { root: newFolder(), refusals: 0 });
  vi.spyOn(fs, 'mkdirSync').mockImplementation((path, options) =>
    path === drive.root ? refuse('mkdir') : mkdirSync(path, options),
  );
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) =>
    drive.refusals-- > 0 ? refuse('rename') : renameSync(from, to),
  );
  syncBuiltinESMExports();
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
});
afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});
const claimWindows = () => vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');

it("saves to a drive's root", () => {
  writeAtomically(onDrive('a.csv'), ['in ', Buffer.from('pieces')].values());
  writeFolderAtomically(onDrive('b'), [['c.csv', '']]);
  new Journal(onDrive('c.partial')).append(1);
  const workspace = new Home({ home: drive.root }).freeWorkspacePath('d');
  Store.open(workspace, { create: true }).close();
  expect(readdirSync(drive.root).sort()).toEqual(['a.csv', 'b', 'c.partial', 'd.gridmend']);
  expect(readFileSync(onDrive('a.csv'), 'utf8')).toBe('in pieces');
});

it('waits for a virus scanner to let go', async () => {
  claimWindows();
  drive.refusals = 3;
  writeAtomically(onDrive('a.csv'), 'new');
  drive.refusals = 2;
  await saveCopy(onDrive('a.csv'), onDrive('b.csv'));
  expect(readFileSync(onDrive('b.csv'), 'utf8')).toBe('new');
});

it('names the file that Excel holds, and leaves it as it was', () => {
  writeFileSync(onDrive('a.csv'), 'old');
  claimWindows();
  drive.refusals = Infinity;
  expect(() => writeAtomically(onDrive('a.csv'), 'new')).toThrow(
    /a\.csv: cannot be replaced.*Close it there/,
  );
  expect(readdirSync(drive.root)).toEqual(['a.csv']);
  expect(readFileSync(onDrive('a.csv'), 'utf8')).toBe('old');
});
