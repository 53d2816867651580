// One study from import to report, through the API, on real job processes and a real database.
import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { scratchFolders } from '../support/folders.ts';
import { THREE_BUSES, unzipInto } from './support/files.ts';
import { generation, importThreeBuses, startApp, training } from './support/study.ts';

const newFolder = scratchFolders();
const PAGE = { offset: 0, limit: 100 };
const UNIT = { sources: ['socp'], method: 'unit', hold: 'limits' };
let app, caseId, datasetId, modelId;

beforeAll(async () => {
  app = await startApp({ home: newFolder() }, () => undefined);
  caseId = await importThreeBuses(app);
  ({ datasetId } = await app.run('datasets.generate', generation(caseId, 30)));
  ({ modelId } = await app.run('models.train', { datasetId, settings: training({ hold: 'limits' }) }));
});
afterAll(() => app.close());

const exportOf = async (call, request) => app.download((await app.run(call, request)).file);
const datasetOf = ({ datasetId: id }) => app.call('datasets.get', { id });
const runOf = ({ runId: id }) => app.call('runs.get', { id });

describe('cases', () => {
  it('are summarised, laid out, and the same after export and import', async () => {
    const view = await app.call('cases.get', { id: caseId });
    expect(view).toMatchObject({ buses: 3, generators: 2, loadMw: 130, hasCosts: true, origin: 'three.m' });
    expect((await app.call('cases.layout', { id: caseId })).x).toHaveLength(3);
    const file = await app.upload('again.m', await exportOf('cases.export', { caseId, format: 'm' }));
    const again = await app.run('cases.import', { file });
    expect((await app.call('cases.get', { id: again.caseId })).sha256).toBe(view.sha256);
  });

  it('that are bundled are added only once', async () => {
    const [{ name, buses }] = await app.call('cases.bundled');
    const added = await app.run('cases.addBundled', { name });
    expect(await app.call('cases.get', { id: added.caseId })).toMatchObject({
      buses,
      credit: expect.stringContaining('CC BY'),
    });
    expect(await app.run('cases.addBundled', { name })).toEqual(added);
  });

  it('take costs from a table, as a new case', async () => {
    const bare = await app.run('cases.import', { file: await app.upload('bare.m', THREE_BUSES) });
    const file = await app.upload('costs.csv', 'gen,c2,c1,c0\n1,0.02,20,0\n2,0.04,21,0\n');
    const priced = await app.run('cases.addCosts', { caseId: bare.caseId, file });
    expect((await app.call('cases.get', { id: priced.caseId })).hasCosts).toBe(true);
    expect((await app.call('cases.get', { id: bare.caseId })).hasCosts).toBe(false);
  });

  it('that cannot be read fail by the name the user knows, and add nothing', async () => {
    const before = await app.call('cases.list');
    const file = await app.upload('broken.m', THREE_BUSES.replace('2 3 0.01', '2 9 0.01'));
    await expect(app.run('cases.import', { file })).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(/^broken\.m.*bus 9/),
    });
    expect(await app.call('cases.list')).toEqual(before);
  });

  it('are solved into a run and a dataset that can be restored', async () => {
    const solved = await app.run('runs.solve', { caseId, formulations: ['ac', 'socp'] });
    const [ac, socp] = (await runOf(solved)).outcome.solves;
    expect(socp.objective).toBeLessThanOrEqual(ac.objective * (1 + 1e-6));
    const restored = await runOf(
      await app.run('runs.restore', { datasetId: solved.datasetId, settings: UNIT }),
    );
    expect(restored.outcome.restoration.summary).toMatchObject({ scenarios: 1, feasibleShare: 1 });
  });
});

describe('datasets', () => {
  it('list their sources and scenarios, and how far each source is from the AC equations', async () => {
    const view = await datasetOf({ datasetId });
    expect(view).toMatchObject({ train: 24, test: 6, setAside: 0, truth: { scenarios: 30 } });
    expect(view.sources[1].quantities).not.toContain('qg');
    const { total, rows } = await app.call('datasets.scenarios', { id: datasetId, offset: 23, limit: 2 });
    expect([total, ...rows.map(({ split }) => split)]).toEqual([30, 'train', 'test']);
    const [socp] = await app.call('datasets.inconsistency', { id: datasetId });
    expect(socp).toMatchObject({ source: 'socp', sampled: 30, inconsistency: { anglesFitted: true } });
  });

  it('made in shards merge into the same data', async () => {
    const datasetIds = [];
    for (const index of [1, 2])
      datasetIds.push(
        (await app.run('datasets.generate', generation(caseId, 30, { shard: { index, of: 2 } }))).datasetId,
      );
    const merged = await datasetOf(await app.run('datasets.merge', { datasetIds, name: 'merged' }));
    expect(merged.sha256).toBe((await datasetOf({ datasetId })).sha256);
  });

  it("are generated from the user's own loads, with what cannot be served set aside", async () => {
    const loads = await app.upload(
      'loads.csv',
      'scenario,pd_2,qd_2,pd_3,qd_3\nnight,20,5,50,10\npeak,40,10,900,30\n',
    );
    const view = await datasetOf(await app.run('datasets.generate', generation(caseId, 1, { loads })));
    expect(view).toMatchObject({ train: 1, setAsideScenarios: [{ id: 'peak' }] });
    const warningsOf = async (scenarios) =>
      (await runOf(await app.run('runs.restore', { datasetId: view.id, settings: UNIT, scenarios }))).outcome
        .restoration.warnings;
    expect(await warningsOf('all')).toEqual([expect.stringContaining('not restored: scenario peak')]);
    expect(await warningsOf('train')).toEqual([]);
  });

  it('go out as a folder and come back, with a preview and sources renamed', async () => {
    const folder = await app.uploadFolder(
      unzipInto(newFolder(), await exportOf('datasets.export', { datasetId })),
    );
    expect((await app.call('datasets.previewFolder', { folder })).dataset).toMatchObject({
      train: 24,
      test: 6,
    });
    const rename = (to) => app.run('datasets.importFolder', { folder, sources: [{ from: 'socp', to }] });
    const renamed = await rename('<b>x</b>');
    expect(await datasetOf(renamed)).toMatchObject({
      sources: [{ source: '<b>x</b>', scenarios: 30 }],
    });
    const exported = unzipInto(
      newFolder(),
      await exportOf('datasets.export', { datasetId: renamed.datasetId }),
    );
    expect(readdirSync(`${exported}/test`)).toContain('_b_x__b_.csv');
    await expect(rename('AC')).rejects.toThrow('is taken');
  });

  it('are made from solution files, after a preview that lists what is wrong', async () => {
    const socp = await app.upload(
      'socp.csv',
      await exportOf('datasets.exportSolutions', { datasetId, source: 'socp', format: 'csv' }),
    );
    const stray = await app.upload('stray.csv', 'scenario,vm_1,vm_2,vm_3,vm_44\n1,1,1,1,1\n');
    const empty = await app.upload('empty.csv', '');
    const previews = await app.call('datasets.previewFiles', {
      caseId,
      files: [socp, stray, empty].map((file) => ({ file })),
    });
    expect(previews).toMatchObject([
      { recognised: { source: 'socp', scenarios: 30 } },
      { recognised: { unmatched: [expect.stringContaining('44')] } },
      { problem: expect.stringMatching(/^empty\.csv/) },
    ]);
    const made = await app.run('datasets.importFiles', {
      caseId,
      name: 'mine',
      files: [{ file: socp, source: 'mine' }],
      trainShare: 0.8,
    });
    expect(await datasetOf(made)).toMatchObject({
      train: 24,
      test: 6,
      sources: [{ source: 'mine' }],
      truth: null,
    });
    await expect(
      app.run('datasets.importFiles', { caseId, name: 'stray', files: [{ file: stray }] }),
    ).rejects.toThrow('44');
  });
});

describe('models and runs', () => {
  it('a model shows what it learned, and is the same after export and import', async () => {
    expect(await app.call('models.learned', { id: modelId })).toContainEqual(
      expect.objectContaining({ source: 'socp', quantity: 'vm' }),
    );
    const file = await app.upload('mine.gmmodel', await exportOf('models.export', { modelId }));
    const imported = await app.call('models.get', { id: (await app.run('models.import', { file })).modelId });
    expect(imported).toMatchObject({
      name: 'mine',
      datasetId: null,
      sha256: (await app.call('models.get', { id: modelId })).sha256,
    });
    const other = await app.run('cases.addBundled', { name: 'pjm5' });
    await expect(app.run('models.import', { file, caseId: other.caseId })).rejects.toMatchObject({
      kind: 'input',
    });
  });

  it('a restoration keeps each scenario and its provenance, and repeats exactly', async () => {
    const made = await app.run('runs.restore', {
      datasetId,
      modelId,
      settings: { ...UNIT, method: 'trained' },
    });
    const run = await runOf(made);
    expect(run.inputs.map(({ name }) => name.split(' ')[0])).toEqual(['Case', 'Dataset', 'Model']);
    const { rows } = await app.call('runs.results', { id: run.id, ...PAGE });
    expect(rows.map(({ status }) => status)).toEqual(Array(6).fill('feasible'));
    const view = await app.call('runs.scenario', { id: run.id, scenario: rows[2].scenario });
    expect(view).toMatchObject({ result: { loss: rows[2].loss }, before: [{ source: 'socp' }] });
    expect(view.result.solution[0]).toBeCloseTo(view.truth[0], 2);

    const repeated = await runOf(await app.run('runs.repeat', { id: run.id }));
    expect([repeated.inputs, repeated.outcome.restoration.summary.loss]).toEqual([
      run.inputs,
      run.outcome.restoration.summary.loss,
    ]);
    const csv = await exportOf('runs.export', { runId: run.id, format: 'csv' });
    expect(String(csv).trim().split('\n')).toHaveLength(7);
    expect(
      String(await exportOf('runs.export', { runId: run.id, format: 'm', scenario: rows[0].scenario })),
    ).toContain('mpc.bus');
  });

  it('a comparison drills down to the very result that it counted, and is reported', async () => {
    const run = await runOf(
      await app.run('runs.compare', { datasetId, settings: training({ sources: ['socp', 'dc'] }) }),
    );
    for (const {
      source,
      method,
      scenarios: [worst],
    } of run.outcome.comparison.details) {
      const { result } = await app.call('runs.comparedScenario', {
        id: run.id,
        source,
        method,
        scenario: worst.scenario,
      });
      expect(result.loss / worst.loss, `${source} ${method}`).toBeCloseTo(1, 2);
    }
    expect(String(await exportOf('runs.report', { runId: run.id, format: 'html' }))).toContain(
      run.inputs[1].sha256,
    );
  });
});

describe('what the command line can do', () => {
  it("keeps each scenario's outages, through restoration and export", async () => {
    const made = await app.run('datasets.generate', generation(caseId, 5, { outages: 1, sources: ['socp'] }));
    const { runId } = await app.run('runs.restore', {
      datasetId: made.datasetId,
      settings: UNIT,
      scenarios: 'all',
    });
    const { rows } = await app.call('runs.results', { id: runId, ...PAGE });
    expect(rows.map(({ status }) => status)).toEqual(Array(5).fill('feasible'));
    const { scenario } = rows[0];
    const { changes } = await app.call('runs.scenario', { id: runId, scenario });
    const solved = readCase(await exportOf('runs.export', { runId, scenario, format: 'raw' }), 'one.raw');
    expect(changes.openBranches).toEqual([solved.branches.findIndex((line) => !line.inService)]);
  });

  it('generates from a series of loads, once told how to read its dates', async () => {
    const loads = await app.upload('series.csv', 'Time,Total\n1/2/2030 00:00,100\n1/2/2030 01:00,120\n');
    const request = generation(caseId, 1, { loads, sources: ['dc'], reading: { dateOrder: 'dmy' } });
    const made = await app.run('datasets.generate', request);
    expect((await app.call('datasets.scenarios', { id: made.datasetId, ...PAGE })).rows).toMatchObject([
      { scenario: '2030-02-01 00:00', loadMw: expect.closeTo(100) },
      { scenario: '2030-02-01 01:00', loadMw: expect.closeTo(120) },
    ]);
  });

  it('restores loads alone with a model that predicts the solution', async () => {
    const settings = training({ sources: ['ml'], hold: 'limits' });
    const trained = await app.run('models.train', { datasetId, settings });
    const file = await app.upload('day.csv', 'scenario,pd_2,qd_2,pd_3,qd_3\nnoon,41,10,88,30\n');
    const loads = await app.run('datasets.importFiles', { caseId, name: 'Day', files: [{ file }] });
    const { runId } = await app.run('runs.restore', {
      datasetId: loads.datasetId,
      modelId: trained.modelId,
      settings: { sources: ['ml'], method: 'trained', hold: 'limits' },
    });
    expect((await app.call('runs.results', { id: runId, ...PAGE })).rows).toMatchObject([
      { scenario: 'noon', status: 'feasible' },
    ]);
  });

  it('finishes a restoration at the optimum, with its prices', async () => {
    const { runId } = await app.run('runs.restore', { datasetId, settings: { ...UNIT, finish: true } });
    const [{ scenario, costGapPercent }] = (await app.call('runs.results', { id: runId, ...PAGE })).rows;
    expect(Math.abs(costGapPercent)).toBeLessThan(1e-4);
    const { result, prices } = await app.call('runs.scenario', { id: runId, scenario });
    expect(prices).toEqual(result.prices);
    expect(String(await exportOf('runs.export', { runId, format: 'csv' }))).toContain(',lmp_3');
  });

  it('trains where no true solution is known, by solving some scenarios', async () => {
    const file = await app.upload(
      'socp.csv',
      await exportOf('datasets.exportSolutions', { datasetId, source: 'socp', format: 'csv' }),
    );
    const bare = await app.run('datasets.importFiles', {
      caseId,
      name: 'Bare',
      files: [{ file }],
      trainShare: 0.8,
    });
    const trained = await app.run('models.train', {
      datasetId: bare.datasetId,
      settings: training({ solve: 8 }),
    });
    expect((await app.call('models.get', { id: trained.modelId })).record.solvedScenarios).toBe(8);
  });

  it('gives the prices of a solve, and exports them', async () => {
    const solved = await app.run('runs.solve', { caseId, formulations: ['ac'] });
    const [{ prices }] = (await runOf(solved)).outcome.solves;
    const csv = await exportOf('datasets.exportSolutions', {
      datasetId: solved.datasetId,
      source: 'ac',
      format: 'csv',
    });
    const [header, row] = String(csv)
      .split('\n')
      .map((line) => line.split(','));
    const [pg, lmp] = ['pg_1', 'lmp_1'].map((name) => Number(row[header.indexOf(name)]));
    expect([lmp, prices.lmp[0]]).toEqual(Array(2).fill(expect.closeTo(20 + 0.04 * pg, 3)));
  });
});

describe('the workspace', () => {
  it('deletes an item with what depends on it, and nothing else', async () => {
    const own = await app.run('datasets.generate', generation(caseId, 15));
    const model = await app.run('models.train', { datasetId: own.datasetId, settings: training() });
    const item = { kind: 'dataset', id: own.datasetId };
    const job = await app.call('runs.restore', { datasetId: own.datasetId, settings: UNIT });
    const { runId } = await app.finished(job);
    await app.call('items.rename', { kind: 'run', id: runId, name: '=1+1' });
    expect(await app.call('items.dependents', item)).toEqual([{ kind: 'run', id: runId, name: '=1+1' }]);

    const busy = await app.call('models.train', {
      datasetId: own.datasetId,
      settings: training({ steps: 1e6 }),
    });
    await expect(app.call('items.delete', { kind: 'case', id: caseId })).rejects.toThrow('is using it');
    await expect(app.call('workspace.create', { name: 'other' })).rejects.toThrow('cancel it');
    await app.call('jobs.cancel', { id: busy.id });

    expect(await app.call('items.dependents', item)).toMatchObject([
      { kind: 'run' },
      { kind: 'job', id: busy.id },
    ]);
    await app.call('items.delete', item);
    await expect(runOf({ runId })).rejects.toThrow('deleted');
    expect(await app.call('models.get', { id: model.modelId })).toMatchObject({ datasetId: null });
    expect((await app.call('jobs.list')).map(({ id }) => id)).not.toContain(busy.id);
  });

  it('keeps a deleted model for as long as a run needs it', async () => {
    const { runId } = await app.run('runs.compare', { datasetId, settings: training() });
    const [{ id, settings }] = await app.call('models.list');
    const { scenario } = (await runOf({ runId })).outcome.comparison.details[0].scenarios[0];
    const request = { id: runId, source: settings.sources.join('+'), method: 'trained', scenario };
    const before = await app.call('runs.comparedScenario', request);
    await app.call('items.delete', { kind: 'model', id });
    expect((await app.call('models.list')).map((model) => model.id)).not.toContain(id);
    expect((await app.call('runs.comparedScenario', request)).result.loss).toBe(before.result.loss);
    await app.call('items.delete', { kind: 'run', id: runId });
    await expect(app.call('models.get', { id })).rejects.toThrow('deleted');
  });

  it('knows a case that it already has, whichever reader it came through', async () => {
    const { caseId: bundled } = await app.run('cases.addBundled', { name: 'ieee14' });
    const bytes = await app.download((await app.run('cases.export', { caseId: bundled, format: 'm' })).file);
    const imported = async () => app.run('cases.import', { file: await app.upload('mine.m', bytes) });
    const first = await imported();
    expect(await imported()).toEqual({ caseId: first.caseId, note: expect.stringContaining('Already here') });
    const own = await app.run('datasets.generate', generation(bundled, 2, { sources: ['dc'] }));
    const zip = await app.download((await app.run('datasets.export', { datasetId: own.datasetId })).file);
    const other = await startApp({ home: newFolder() });
    const added = await other.run('cases.addBundled', { name: 'ieee14' });
    const folder = await other.uploadFolder(unzipInto(newFolder(), zip));
    expect((await other.run('datasets.importFolder', { folder })).caseId).toBe(added.caseId);
  });

  it('is backed up, and the backup opens with all that was in it', async () => {
    const lists = (of) =>
      Promise.all(['cases', 'datasets', 'models', 'runs'].map((kind) => of.call(`${kind}.list`)));
    const backup = await app.download(await app.call('workspace.backUp'));
    const home = newFolder();
    const other = await startApp({ home });
    await expect(
      other.call('workspace.open', { file: await other.upload('bad.gridmend', backup.subarray(0, 9000)) }),
    ).rejects.toThrow('damaged');
    await other.call('workspace.open', { file: await other.upload('copy.gridmend', backup) });
    expect(await lists(other)).toEqual(await lists(app));
    expect(other.events).toContainEqual({
      type: 'workspace',
      workspace: expect.objectContaining({ name: 'copy' }),
    });
    await other.call('preferences.set', { theme: 'dark' });
    await other.close();
    expect(readdirSync(home)).toEqual(['copy.gridmend', 'gridmend-settings.json', 'workspace.gridmend']);

    const restarted = await startApp({ home });
    expect(await restarted.call('workspace.get')).toMatchObject({
      name: 'copy',
      recent: [{ name: 'workspace' }],
    });
    expect((await restarted.call('preferences.get')).theme).toBe('dark');
  });
});
