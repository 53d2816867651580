import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../app/base/errors.ts';
import { checkWritable, writeAtomically, writeFolderAtomically } from '../../main/files/atomic.ts';
import { onDisk, readInput } from '../../main/files/disk.ts';
import { scratchFolders } from '../support/folders.ts';

const newFolder = scratchFolders();
const isPosix = process.platform !== 'win32';

describe('reading', () => {
  it('names the file and the cause', () => {
    const folder = newFolder();
    expect(() => readInput(join(folder, 'a.m'))).toThrow(InputError);
    expect(() => readInput(join(folder, 'a.m'))).toThrow('a.m: cannot be read: there is no such file');
    expect(() => readInput(folder)).toThrow('this is a folder');
  });
});

describe('atomic writes', () => {
  it('makes missing folders and leaves no draft', () => {
    const folder = newFolder();
    writeAtomically(join(folder, 'new/out.csv'), 'one');
    writeAtomically(join(folder, 'new/out.csv'), 'two');
    expect(readdirSync(join(folder, 'new'))).toEqual(['out.csv']);
    expect(readFileSync(join(folder, 'new/out.csv'), 'utf8')).toBe('two');
  });

  it.runIf(isPosix)('writes through a link and keeps the permissions', () => {
    const [file, link] = ['file', 'link'].map((name) => join(newFolder(), name));
    writeFileSync(file, 'old', { mode: 0o600 });
    symlinkSync(file, link);
    writeAtomically(link, 'new');
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
  });

  it.runIf(isPosix)('keeps the old file when the system stops a write half way', () => {
    const folder = newFolder();
    const file = join(folder, 'out.csv');
    writeFileSync(file, 'old');
    const module = new URL('../../main/files/atomic.ts', import.meta.url);
    const script = `(await import('${module}')).writeAtomically(process.argv[1], 'x'.repeat(1e6))`;
    const limited = 'ulimit -f 8; exec "$0" --input-type=module -e "$1" "$2"';
    const { stderr } = spawnSync('sh', ['-c', limited, process.execPath, script, file], { encoding: 'utf8' });
    expect(stderr).toContain('out.csv: cannot be written: the file would be larger');
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['out.csv'], 'old']);
  });

  it.runIf(process.platform === 'linux')('says that the disk is full', () => {
    expect(() => writeAtomically('/dev/full', 'x')).toThrow('the disk is full');
  });

  it.runIf(isPosix)('refuses a read-only folder', () => {
    const folder = newFolder();
    chmodSync(dirname(folder), 0o755);
    chmodSync(folder, 0o555);
    // Nothing is read-only to root.
    const user = process.geteuid();
    if (user === 0) process.seteuid('nobody');
    try {
      expect(readdirSync(folder)).toEqual([]);
      expect(() => writeAtomically(join(folder, 'out.csv'), 'x')).toThrow('read-only');
    } finally {
      process.seteuid(user);
    }
  });

  it('does not pass off a fault of ours as a problem with the disk', () => {
    expect(() => onDisk('a', 'read', () => readFileSync(undefined))).toThrow(TypeError);
  });

  it('replaces a folder whole or not at all', () => {
    const parent = newFolder();
    const folder = join(parent, 'data');
    writeFolderAtomically(folder, [['train/a.csv', '1']]);
    function* failing() {
      yield ['b.csv', '2'];
      throw new Error('interrupted');
    }
    expect(() => writeFolderAtomically(folder, failing())).toThrow('interrupted');
    expect(readdirSync(folder)).toEqual(['train']);
    writeFolderAtomically(folder, [['b.csv', '2']]);
    expect([readdirSync(parent), readdirSync(folder)]).toEqual([['data'], ['b.csv']]);
  });

  it('fills an empty folder in place, past the draft of a killed run', () => {
    const folder = newFolder();
    const { ino } = statSync(folder);
    mkdirSync(join(folder, '.gridmend-draft'));
    writeFolderAtomically(folder, [['a.csv', ['1', '2']]]);
    expect([statSync(folder).ino, readdirSync(folder)]).toEqual([ino, ['a.csv']]);
    expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe('12');
  });

  it('refuses beforehand a path that cannot be the output', () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'file'), '');
    expect(() => checkWritable(folder)).toThrow('not a file');
    expect(() => checkWritable(join(folder, 'file'), 'folder')).toThrow('not a folder');
    expect(() => checkWritable(join(folder, 'file/out.csv'))).toThrow('is a file, not a folder');
  });
});
