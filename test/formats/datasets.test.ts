import { gzipSync } from 'node:zlib';
import * as h5wasm from 'h5wasm';
import { describe, expect, test } from 'vitest';
import { datasetFiles, readDataset, readManifest } from '../../app/formats/dataset-folder.ts';
import { ASSUMED_LOADS } from '../../app/grid/dataset.ts';
import { diskFolder } from '../../main/files/disk-folder.ts';
import { readDatasetAt } from '../support/read.ts';
import { dataset, opfDataExample } from './examples.ts';
import { changedDataset } from './changed-dataset.ts';
import { fixturePath, memoryFolder, rounded } from './helpers.ts';

const filesOf = (own) =>
  Object.fromEntries(Array.from(datasetFiles(own), ([path, pieces]) => [path, [...pieces].join('')]));
const files = filesOf(dataset);
const readWith = (changes, options) => {
  const changed = Object.entries({ ...files, ...changes }).filter(([, contents]) => contents !== undefined);
  return readDataset(memoryFolder(Object.fromEntries(changed)), options);
};

describe('the dataset folder', () => {
  test('round-trips, read in chunks that cut rows and characters', async () => {
    expect(rounded(await readWith({}))).toEqual(rounded(dataset));
  });

  test('version 1 opens', async () => {
    const path = fixturePath('dataset-v1');
    expect(rounded(await readDatasetAt(path))).toEqual(rounded({ ...dataset, name: 'dataset-v1' }));
    expect(readManifest(diskFolder(path)).generation).toEqual({ seed: 1 });
  });

  test('version 2 opens, with its changes and prices', async () => {
    const found = await readDataset(diskFolder(fixturePath('dataset-v2')), { prices: true });
    expect(rounded(found)).toEqual(rounded({ ...changedDataset, name: 'dataset-v2' }));
  });

  test('version 3 opens, with the caveats of its scenarios, and they round-trip', async () => {
    const found = await readDatasetAt(fixturePath('dataset-v3'));
    for (const { train, test: tested } of [found, await readWith(filesOf(found))])
      expect([...train, ...tested].filter(({ caveats }) => caveats)).toMatchObject([
        { id: dataset.test[0].id, caveats: [ASSUMED_LOADS] },
      ]);
  });

  test('round-trips changes and prices', async () =>
    expect(rounded(await readWith(filesOf(changedDataset), { prices: true }))).toEqual(
      rounded(changedDataset),
    ));

  test('reads long tables in any order, and refuses a scenario that comes twice', async () => {
    const train = Array.from({ length: 120 }, (_, at) => ({ ...dataset.train[at % 2], id: String(at) }));
    const long = filesOf({ ...dataset, train });
    const [header, ...rows] = long['train/qc.csv'].trimEnd().split('\n');
    const withRows = (lines) => readWith({ ...long, 'train/qc.csv': [header, ...lines].join('\n') });
    expect(rounded((await withRows(rows.toReversed())).train)).toEqual(rounded(train));
    await expect(withRows([...rows, rows[0]])).rejects.toThrow('line 122: scenario "0" is already on line 2');
  });

  test('never takes a table for a source without a word', async () => {
    const stray = await readWith({ 'train/notes.csv': 'who,when\nme,today' });
    expect(stray).toMatchObject({
      sources: dataset.sources,
      warnings: [expect.stringContaining('train/notes.csv: Left out')],
    });
    const added = { 'train/mine.csv': files['train/qc.csv'], 'test/mine.csv': files['test/qc.csv'] };
    expect(await readWith(added)).toMatchObject({
      sources: [...dataset.sources, 'mine'],
      warnings: [expect.stringContaining('Taken as the source "mine"')],
    });
    expect(await readWith(added, { sources: ['mine'] })).toMatchObject({ sources: ['mine'], warnings: [] });
  });

  test('needs neither its manifest nor true solutions, and passes over stray files', async () => {
    const found = await readWith({
      'dataset.json': undefined,
      'test/ac.csv': undefined,
      'test/._ac.csv': 'x',
      'test/notes.txt': 'x',
    });
    expect(found).toMatchObject({
      sources: ['my model', 'qc'],
      setAside: [],
      warnings: [],
      test: [{ id: 'Zürich' }],
    });
    expect(found.test[0].truth).toBeUndefined();
  });

  test('matches rows by scenario, and reports those that it cannot', async () => {
    const [header, first, second] = files['train/qc.csv'].split('\n');
    const found = await readWith({
      'train/qc.csv': undefined,
      'train/QC.csv.gz': gzipSync([header, second, first.replace(/^1/, '8')].join('\n')),
    });
    expect(found.train.map(({ sources }) => sources.has('qc'))).toEqual([false, true]);
    expect(found.warnings).toEqual([
      'train/QC.csv.gz: Left out, for want of loads: scenario 8.',
      'train/QC.csv.gz: No solution for scenario 1.',
    ]);
  });

  test('reads only what is asked for', async () => {
    const found = await readWith(
      { 'train/qc.csv': 'broken', 'test/my model.csv': 'broken' },
      { sources: ['qc', 'ml'], splits: ['test'] },
    );
    expect(found).toMatchObject({ sources: ['qc'], train: [] });
    await expect(readWith({}, { sources: ['sdp'] })).rejects.toThrow(
      'there is no source "sdp"; the dataset has qc, my model',
    );
  });

  test.each([
    [{ 'case.m': undefined }, 'this is not a dataset'],
    [{ 'test/loads.csv': undefined }, 'memory/set/test: loads.csv is missing'],
    [{ 'test/qc.csv': files['test/qc.csv'].slice(0, -60) }, 'memory/set/test/qc.csv, line 2: this row has'],
    [
      { 'train/changes.jsonl': '\n{"scenario": 1, "openBranches": [2]}' },
      'changes.jsonl, line 2: the case has no branch 2 in service',
    ],
    [{ 'train/changes.jsonl': '{"scenario": 1, "outages": [1]}' }, 'changes.jsonl, line 1: Unrecognized key'],
    [{ 'dataset.json': files['dataset.json'].replace('"version": 2', '"version": 4') }, 'a newer release'],
  ])('is refused with its cause (%#)', (changes, message) =>
    expect(readWith(changes)).rejects.toThrow(message),
  );
});

test('an OPFData example with an outage is set aside', async () => {
  const outage = opfDataExample();
  outage.grid.edges.ac_line = { senders: [], receivers: [], features: [] };
  const examples = [outage, opfDataExample(), opfDataExample()].map((example, at) => [
    `example_${at}.json`,
    JSON.stringify(example),
  ]);
  const found = await readDataset(memoryFolder(Object.fromEntries(examples)));
  expect(found).toMatchObject({
    train: [{ id: '1' }],
    test: [{ id: '2' }],
    setAside: [{ id: '0', reason: expect.stringContaining('outage') }],
  });
});

describe('PGLearn', async () => {
  const { FS } = await h5wasm.ready;
  const hdf5 = (datasets) => {
    const file = new h5wasm.File('/made.h5', 'w');
    for (const [name, rows] of Object.entries(datasets))
      file.create_dataset({
        name,
        data: rows.flat(),
        shape: Array.isArray(rows[0]) ? [rows.length, rows[0].length] : [rows.length],
      });
    file.close();
    return FS.readFile('/made.h5');
  };
  const thrice = (row) => [row, row, row];
  // One transformer: x = 0.1, tap 1.25, and 0.02 of charging at each end.
  const data = {
    base_mva: 100,
    ref_bus: 1,
    vnom: [110, 110],
    vmin: [0.9, 0.9],
    vmax: [1.1, 1.1],
    gs: [0, 0],
    bs: [0, 0],
    bus_gens: [[1], []],
    bus_loads: [[], [1, 2]],
    pd: [0.3, 0.2],
    qd: [0.1, 0],
    pgmin: [0],
    pgmax: [2],
    qgmin: [null],
    qgmax: [1],
    c0: [0],
    c1: [2000],
    c2: [0],
    bus_fr: [1],
    bus_to: [2],
    smax: [2],
    dvamin: [-0.5],
    dvamax: [0.5],
    g: [0],
    b: [-10],
    gff: [0],
    bff: [-9.98 / 1.5625],
    gft: [0],
    bft: [8],
    gtt: [0],
    btt: [-9.98],
  };
  const folder = {
    'case.json': JSON.stringify({ data }),
    'test/input.h5': hdf5({
      seed: [4, 5, 6],
      pd: thrice([0.25, 0.5]),
      qd: thrice([0.1, 0]),
      branch_status: [[1], [0], [1]],
    }),
    'test/mine/meta.h5': hdf5({
      seed: [4, 5, 6],
      formulation: thrice('PGLearn.SOCOPF'),
      termination_status: ['OPTIMAL', 'OPTIMAL', 'SLOW_PROGRESS'],
      solve_time: [1, 2, 3],
    }),
    'test/mine/primal.h5': hdf5({ w: thrice([1.21, 0.81]), pg: thrice([0.75]) }),
  };

  test('outages and failed solves are set aside and counted', async () => {
    const found = await readDataset(memoryFolder(folder, 4096));
    expect(found.setAside).toEqual([
      { id: '5', reason: 'it has an outage (branch 1)', split: 'test' },
      { id: '6', reason: 'socp: the solve failed (status SLOW_PROGRESS)', split: 'test' },
    ]);
    const withoutSocp = await readDataset(memoryFolder(folder, 4096), { sources: [] });
    expect(withoutSocp.setAside.map(({ id }) => id)).toEqual(['5']);
    expect(rounded(found.case.branches[0])).toMatchObject({
      x: 0.1,
      tap: 1.25,
      shift: 0,
      bFrom: 0.02,
      bTo: 0.02,
    });
    expect(rounded(found.test[0].loads)).toEqual([0, 0.75, 0, 0.1]);
    expect(rounded(found.test[0].sources.get('socp').slice(0, 5))).toEqual([1.1, 0.9, 'NaN', 'NaN', 0.75]);
    expect(found.solveSeconds.get('socp')).toBe(2);
  });

  test.each([
    [hdf5({ w: thrice([1, 1, 1]) }), 'primal.h5, w: its shape is [3,3], but this case and split need [3,2]'],
    [folder['test/mine/primal.h5'].subarray(0, 700), 'the HDF5 file is damaged'],
  ])('a wrong or cut file is refused (%#)', (bytes, message) =>
    expect(readDataset(memoryFolder({ ...folder, 'test/mine/primal.h5': bytes }, 4096))).rejects.toThrow(
      message,
    ),
  );
});
