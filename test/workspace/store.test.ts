import { copyFileSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { migrate, MIGRATIONS, schemaVersion } from '../../native-data/migrations/index.ts';
import { Store } from '../../native-data/store.ts';
import { openWorkspaceFile } from '../../native-data/workspace-file.ts';
import { scratchFolders } from '../support/folders.ts';
import { fingerprint } from './support/files.ts';

const newFolder = scratchFolders();
const newPath = () => join(newFolder(), 'study.gridmend');

function open(path = newPath()) {
  const store = Store.open(path, { create: true });
  onTestFinished(() => store.close());
  return store;
}

function scenario(position) {
  const vector = (offset) =>
    Float64Array.from({ length: 500 }, (_, index) => (index === 3 ? NaN : position + offset + index / 7));
  const sources = new Map([
    ['socp', vector(1)],
    ['__proto__', vector(2)],
  ]);
  return {
    position,
    id: `s${position}`,
    split: position % 2 ? 'test' : 'train',
    loadMw: 1,
    loadMvar: 2,
    loads: vector(0),
    truth: vector(3),
    sources,
  };
}

/** Gives the ids of a job and of its unpublished dataset. */
function draftDataset(store, count) {
  const { id: jobId } = store.jobs.add({ call: 'datasets.importFolder', request: {}, files: {} }, 'Import');
  const id = store.items.draft(jobId, 'dataset');
  store.atomically(() =>
    store.scenarios.add(
      id,
      Array.from({ length: count }, (_, position) => scenario(position)),
    ),
  );
  return { jobId, id };
}

function closedWorkspace() {
  const store = Store.open(newPath(), { create: true });
  draftDataset(store, 20);
  store.close();
  return store.path;
}

function expectRefusal(path, message) {
  const before = fingerprint(dirname(path));
  expect(() => Store.open(path, { create: true })).toThrow(message);
  expect(fingerprint(dirname(path))).toEqual(before);
}

describe('the store', () => {
  it('gives back scenarios bit for bit, each vector in a buffer of its own', () => {
    const store = open();
    const { id } = draftDataset(store, 4);
    const [, read] = store.scenarios.ofSplit(id, 'test', ['socp', '__proto__']);
    const { loads, truth, sources } = scenario(3);
    expect(read).toEqual({ id: 's3', loads, truth, sources });
    expect(read.loads.buffer.byteLength).toBe(loads.byteLength);
    expect([...store.scenarios.named(id, 's2', ['socp']).sources.keys()]).toEqual(['socp']);
  });

  it('tells apart a training and a test scenario of one name', () => {
    const store = open();
    const { id } = draftDataset(store, 2);
    store.scenarios.add(id, [{ ...scenario(2), id: 's1' }]);
    const names = store.scenarios.names(id, 'all');
    expect(names).toEqual(['s0', 's1 (train)', 's1']);
    expect(names.map((name) => store.scenarios.named(id, name, []).loads[0])).toEqual([0, 2, 1]);
  });

  it('shows an item only once it is published', () => {
    const store = open();
    const { jobId, id } = draftDataset(store, 2);
    expect(store.items.list('dataset')).toEqual([]);
    expect(() => store.items.get('dataset', id)).toThrow('not in this workspace');
    const name = `'); DROP TABLE items; -- Zürich, "Nord"`;
    store.items.publish(
      'dataset',
      { name, facts: { limit: Infinity }, contents: {} },
      { jobId, version: '1' },
    );
    expect(store.items.list('dataset')).toMatchObject([{ id, name, limit: Infinity }]);
  });

  it('sweeps away what was discarded in small steps, and gives the space back', () => {
    const store = open();
    const [kept, dropped] = [draftDataset(store, 2), draftDataset(store, 300)];
    store.items.discardDrafts(dropped.jobId);
    let steps = 0;
    while (store.sweep()) steps++;
    expect(steps).toBeGreaterThan(10);
    expect(store.scenarios.list(kept.id, 0, 10)).toHaveLength(2);
    expect(statSync(store.path).size).toBeLessThan(200_000);
  });

  it('leaves one file when it is closed', () => {
    expect(Object.keys(fingerprint(dirname(closedWorkspace())))).toEqual(['study.gridmend']);
  });

  it.skipIf(process.platform === 'win32')('is locked under every name that leads to it', () => {
    const link = newPath();
    symlinkSync(open().path, link);
    expect(() => Store.open(link)).toThrow('open in another GridMend');

    const [ahead, target] = [newPath(), newPath()];
    symlinkSync(target, ahead);
    open(ahead);
    expect(() => Store.open(target, { create: true })).toThrow('open in another GridMend');
  });

  it("has macOS flush the drive's own cache", () => {
    const database = openWorkspaceFile(closedWorkspace());
    expect(database.pragma('fullfsync', { simple: true })).toBe(1);
    database.close();
  });
});

describe('a file that cannot be used is refused and left as it is', () => {
  it.each([
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2), 'is damaged'],
    ['with pages overwritten', (bytes) => bytes.fill(0x55, 5 * 4096, 30 * 4096), 'is damaged'],
    ['with its start overwritten', (bytes) => bytes.fill(0, 0, 100), 'not a GridMend workspace'],
    ['empty', () => '', 'not a GridMend workspace'],
    ['some text', () => 'scenario,pd_1\n1,2\n', 'not a GridMend workspace'],
  ])('%s', (_name, damage, message) => {
    const path = closedWorkspace();
    writeFileSync(path, damage(readFileSync(path)));
    expectRefusal(path, message);
  });

  it("another program's database", () => {
    const path = newPath();
    new Database(path).exec('CREATE TABLE notes (text)').close();
    expectRefusal(path, 'not a GridMend workspace');
  });

  it('from a newer release', () => {
    const path = closedWorkspace();
    new Database(path).exec(`PRAGMA user_version = ${MIGRATIONS.length + 1}`).close();
    expectRefusal(path, 'newer release');
  });

  it('from a newer release that crashed, leaving the new version only in its journal', () => {
    const [original, path] = [closedWorkspace(), newPath()];
    const newer = new Database(original).exec(`PRAGMA user_version = ${MIGRATIONS.length + 1}`);
    for (const suffix of ['', '-wal']) copyFileSync(original + suffix, path + suffix);
    newer.close();
    const before = fingerprint(dirname(path));
    expect(() => Store.open(path)).toThrow('newer release');
    expect(fingerprint(dirname(path))).toMatchObject(before);
  });
});

describe('migrations', () => {
  it('run only the steps that are pending', () => {
    const database = new Database(closedWorkspace());
    migrate(database, [...MIGRATIONS, 'ALTER TABLE items ADD COLUMN note TEXT']);
    expect(schemaVersion(database)).toBe(MIGRATIONS.length + 1);
    expect(database.prepare('SELECT kind, note FROM items').all()).toEqual([{ kind: 'dataset', note: null }]);
    database.close();
  });

  it('leave the version and the data as they were if a step fails', () => {
    const database = new Database(closedWorkspace());
    expect(() => migrate(database, [...MIGRATIONS, 'DELETE FROM solutions', 'NOT SQL'])).toThrow('syntax');
    expect(schemaVersion(database)).toBe(MIGRATIONS.length);
    expect(database.prepare('SELECT count(*) FROM solutions').pluck().get()).toBe(60);
    database.close();
  });
});
