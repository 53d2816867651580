// A planner's day through the API: check a case, restore a schedule, screen its outages and export.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { readPoints } from '../../app/formats/schedule/points.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { diffText, view as diffView } from '../../app/study/diff/view.ts';
import { studies } from '../../main/library.ts';
import { scratchFolders } from '../support/folders.ts';
import { THREE_BUSES } from './support/files.ts';
import { hourId, importWeakCase, NAMES, uploadSchedule } from './support/schedule.ts';
import { startApp } from './support/study.ts';

const newFolder = scratchFolders();
const PAGE = { offset: 0, limit: 100 };
const [SHORT_HOUR, PEAK_HOUR] = [hourId(2), hourId(23)];
let app, caseId, runId, jobId;

beforeAll(async () => {
  app = await startApp({ home: newFolder() }, () => undefined);
  caseId = await importWeakCase(app);
  const files = await uploadSchedule(app, 24);
  const job = await app.call('schedules.restore', { caseId, files, reading: { names: NAMES }, allow: [] });
  [jobId, { runId }] = [job.id, await app.finished(job)];
});
afterAll(() => app.close());

const exportOf = async (request) => app.download((await app.run('runs.export', request)).file);
const runOf = ({ runId: id }) => app.call('runs.get', { id });
const screen = async (request) => runOf(await app.run('outages.screen', { caseId, ...request }));

describe('a schedule', () => {
  it('keeps what was available in each hour, for the contingencies that follow', async () => {
    const fixture = (name) =>
      app.upload(name, readFileSync(`${import.meta.dirname}/../fixtures/hours-v1/${name}`));
    const own = await app.run('cases.import', { file: await fixture('case.m') });
    const files = { dispatch: await fixture('dispatch.csv'), available: [await fixture('available.csv')] };
    const restored = await app.run('schedules.restore', { caseId: own.caseId, files, allow: [] });
    const { outcome } = await screen({ caseId: own.caseId, sourceRunId: restored.runId, scenarios: ['1'] });
    const { point } = await app.call('schedules.hour', { runId: restored.runId, scenario: '1' });
    expect([...point.generators.pmax]).toEqual([100, 35]);
    expect(outcome.study).toMatchObject({ outages: 5, violated: 1 });
  });

  it('is previewed with what did not match, and the mapping is kept for the case', async () => {
    await app.call('cases.setNames', { id: caseId, names: {} });
    const request = { caseId, files: await uploadSchedule(app, 3) };
    const unmapped = await app.call('schedules.preview', request);
    expect(unmapped.ready).toBe(false);
    expect(unmapped.tables[0].unmatched).toMatchObject([{ name: 'Peaker' }]);
    await expect(app.run('schedules.restore', { ...request, allow: [] })).rejects.toThrow(
      /^dispatch\.csv.*Peaker/,
    );

    await app.call('cases.setNames', { id: caseId, names: NAMES });
    expect(await app.call('schedules.preview', request)).toMatchObject({
      ready: true,
      balance: { generation: [80, 80, 200] },
    });
    expect(await app.call('cases.names', { id: caseId })).toEqual(NAMES);
  });

  it("has a template in the case's names, which reads back", async () => {
    const { file } = await app.run('schedules.template', { caseId, kind: 'dispatch' });
    const dispatch = await app.upload(file.name, await app.download(file));
    const { tables } = await app.call('schedules.preview', { caseId, files: { dispatch } });
    expect(tables[0]).toMatchObject({ matched: { length: 2 }, unmatched: [], hours: { count: 24 } });
  });

  it('gives its figures at a glance, and each hour in full', async () => {
    const { outcome, inputs } = await runOf({ runId });
    expect(outcome.summary).toMatchObject({ hours: 24, feasible: 23, notFeasible: 1 });
    expect(inputs.map(({ name }) => name)).toEqual([
      'Case weak',
      'dispatch.csv (dispatch)',
      'loads.csv (loads)',
    ]);
    const timeline = await app.call('schedules.timeline', { runId });
    expect(timeline.hours[23]).toEqual({ id: PEAK_HOUR, start: Date.UTC(2030, 0, 1, 23) });
    const figures = await app.call('schedules.figures', { jobId, offset: 2 });
    expect(figures.status).toEqual(['not-feasible', ...Array(21).fill('feasible')]);
    expect(figures.causes[0]).toContain(outcome.summary.causes.find((cause) => cause.unresolvedHours).title);

    const { result, point, scheduledMw } = await app.call('schedules.hour', { runId, scenario: PEAK_HOUR });
    expect([scheduledMw, point.generators.on]).toEqual([Float64Array.of(123, 50), Uint8Array.of(1, 1)]);
    expect(point.generators.pg[0] + point.generators.pg[1] - 173).toBeCloseTo(result.lossesMw, 2);
    expect([figures.lossesMw[21], figures.minVm[21]]).toEqual([result.lossesMw, result.minVm]);
  });

  it('is restored again from the tables that it kept, with starts allowed', async () => {
    const again = await app.run('schedules.restoreAgain', {
      runId,
      allow: ['start'],
      hours: SHORT_HOUR,
      solve: 2,
    });
    expect((await runOf(again)).outcome.summary).toMatchObject({
      hours: 1,
      feasible: 1,
      unitHoursStarted: 1,
    });
  });

  it('goes out as a table, and its feasible hours as cases that solve', async () => {
    const { case: grid } = await app.call('cases.get', { id: caseId });
    const rows = [...readPoints(grid, [await exportOf({ runId, format: 'csv' })], 'hours.csv')];
    const { point } = await app.call('schedules.hour', { runId, scenario: PEAK_HOUR });
    expect(rows[23].point.buses.vm[2]).toBeCloseTo(point.buses.vm[2], 10);

    const raw = await exportOf({ runId, format: 'raw', scenario: PEAK_HOUR });
    expect(checkStoredCase(readCase(raw, 'hour.raw')).point.buses.vm[2]).toBeCloseTo(point.buses.vm[2], 4);
    const zip = unzipSync(await exportOf({ runId, format: 'm', scenarios: [PEAK_HOUR, SHORT_HOUR] }));
    expect(
      Object.keys(zip)
        .map((path) => path.split('/')[1])
        .sort(),
    ).toEqual(['hour_2030_01_01_23_00.m', 'hours.csv']);
    await expect(exportOf({ runId, format: 'raw', scenario: SHORT_HOUR })).rejects.toThrow(
      'Only a feasible hour',
    );
    await expect(exportOf({ runId, format: 'json' })).rejects.toThrow('but not as json');
  });
});

describe('outages', () => {
  it('of one hour are ranked, shown on the grid and repaired', async () => {
    const { id, outcome } = await screen({ sourceRunId: runId, scenarios: [PEAK_HOUR] });
    expect(outcome).toMatchObject({ kind: 'outages', study: { outages: 5 } });
    const inOrder = await app.call('outages.results', { id, ...PAGE, order: 'list' });
    expect(inOrder.rows.map(({ outage }) => outage)).toEqual([
      'branch_1',
      'branch_2',
      'branch_3',
      'gen_1',
      'gen_2',
    ]);
    const { rows } = await app.call('outages.results', { id, ...PAGE });
    // The loss of the large unit leaves the load short, which is worse than any overload here.
    expect(rows[0].outage).toBe('gen_1');
    const loadings = rows.slice(1).map(({ maxLoadingPct }) => maxLoadingPct);
    expect(loadings).toEqual(loadings.toSorted((first, second) => second - first));
    const violated = await app.call('outages.results', { id, offset: 1, limit: 1, status: 'violated' });
    expect(violated).toMatchObject({ total: outcome.study.violated, rows: [{ status: 'violated' }] });

    const { outages, branches, cells } = await app.call('outages.matrix', { id });
    const cell = cells.find(({ outage }) => outages[outage].outage === 'branch_1');
    expect([branches[cell.branch].branch, cell.loadingPct]).toEqual([2, inOrder.rows[0].maxLoadingPct]);
    const { point, repaired, result } = await app.call('outages.solve', {
      id,
      outage: 'branch_1',
      repair: true,
    });
    const mva = ({ branches: { pf, qf } }) => Math.hypot(pf[1], qf[1]);
    expect(mva(point)).toBeCloseTo(cell.loadingPct, 2);
    expect(result.repair.status).toBe('redispatched');
    expect(mva(repaired)).toBeLessThan(100.02);
    const statusAfter = async (repair) => {
      const solved = readCase(
        await exportOf({ runId: id, format: 'm', outage: 'branch_1', repair }),
        'after.m',
      );
      return [solved.branches[0].inService, checkStoredCase(solved).result.status];
    };
    expect([await statusAfter(false), await statusAfter(true)]).toEqual([
      [false, 'not-feasible'],
      [false, 'feasible'],
    ]);
    expect(String(await exportOf({ runId: id, format: 'csv' }))).toMatch(/^branch_1,violated,/m);
    await expect(screen({ sourceRunId: runId, scenarios: [SHORT_HOUR] })).rejects.toThrow(
      'Only a feasible hour',
    );
  });

  it('keep their voltage margin when one is solved again', async () => {
    const voltageLimits = async (settings) => {
      const { id } = await screen({ caseId: heavy, settings });
      const { result } = await app.call('outages.solve', { id, outage: 'branch_2' });
      return result.newViolations.filter(({ kind }) => kind === 'low-voltage').map(({ limit }) => limit);
    };
    const file = await app.upload('heavy.m', THREE_BUSES.replace('3 1 90 30', '3 1 90 90'));
    const { caseId: heavy } = await app.run('cases.import', { file });
    expect(await voltageLimits({})).toEqual([0.9]);
    expect(await voltageLimits({ voltageMargin: 0.01 })).toEqual([expect.closeTo(0.89, 6)]);
  });

  it('of all hours follow a list, which a repeat keeps, and go with their schedule', async () => {
    const con =
      "CONTINGENCY 'WEST'\n OPEN BRANCH FROM BUS 1 TO BUS 2\nEND\nCONTINGENCY 'ODD'\n OPEN BRANCH FROM BUS 1 TO BUS 9\nEND\nEND\n";
    const list = await app.upload('list.con', con);
    expect(await app.call('outages.previewList', { caseId, file: list })).toMatchObject({
      outages: 1,
      setAside: [{ id: 'ODD' }],
    });
    const { id, outcome } = await screen({ sourceRunId: runId, list });
    expect(outcome.study).toMatchObject({ screenedHours: 23, skippedHours: [{ scenario: SHORT_HOUR }] });
    const { cells } = await app.call('outages.matrix', { id });
    expect(cells).toMatchObject([{ hours: 18, worstHour: PEAK_HOUR }]);
    const worst = await app.call('outages.solve', { id, outage: 'WEST' });
    expect([worst.scenario, worst.result.maxLoadingPct]).toEqual([
      PEAK_HOUR,
      expect.closeTo(cells[0].loadingPct, 3),
    ]);
    expect(String(await exportOf({ runId: id, format: 'csv' }))).toMatch(/^WEST,.*,overload,18,/m);

    const repeated = await runOf(await app.run('runs.repeat', { id }));
    expect(repeated.outcome.study.overloads).toEqual(outcome.study.overloads);
    expect(await app.call('items.dependents', { kind: 'run', id: runId })).toContainEqual(
      expect.objectContaining({ id }),
    );
    const other = await app.run('cases.addBundled', { name: 'pjm5' });
    await expect(screen({ caseId: other.caseId, sourceRunId: runId })).rejects.toThrow('another case');
  });
});

it('the example check repairs a case, whose repaired point can be exported and screened', async () => {
  const made = await app.run('runs.example', { task: 'check' });
  expect((await runOf(made)).outcome.check).toMatchObject({
    status: 'not-feasible',
    repair: { status: 'redispatched' },
  });
  const file = await app.upload('repaired.m', await exportOf({ runId: made.runId, format: 'm' }));
  const checked = await app.run('runs.check', { caseId: (await app.run('cases.import', { file })).caseId });
  expect((await runOf(checked)).outcome.check.status).toBe('feasible');
  const [before, after] = await Promise.all(
    [made, checked].map(({ runId: id }) => app.call('runs.point', { id })),
  );
  expect(after.buses.vm[30]).toBeCloseTo(before.buses.vm[30], 5);
  const { outcome } = await screen({ caseId: made.caseId, sourceRunId: made.runId });
  expect(outcome.study.intact.violations).toEqual([]);
});

it('each kind of run has a report that gives its verdict', async () => {
  await app.run('runs.check', { caseId });
  await screen({ sourceRunId: runId, scenarios: [PEAK_HOUR] });
  await screen({ sourceRunId: runId });
  const [hours, hour, check] = await app.call('runs.list');
  for (const { id, headline } of [hours, hour, check, await runOf({ runId })]) {
    const { file } = await app.run('runs.report', { runId: id, format: 'html' });
    expect(String(await app.download(file))).toContain(headline.replace(/\.$/, ''));
  }
});

describe('a plan', () => {
  it('exports its projects from its result, since its trials are not kept', async () => {
    const table = 'project,Cost ($M),change,bus,mw\nturbine,40,add unit,3,80';
    const files = {
      dispatch: [await app.upload('dispatch.csv', 'Hour,Gen 1\n1,80\n2,200')],
      candidates: [await app.upload('candidates.csv', table)],
    };
    const plan = await app.run('studies.run', { study: 'plan', caseId, files });
    expect((await runOf(plan)).headline).toContain('Build 1 project at a cost of $40M');
    const { file } = await app.run('studies.export', { runId: plan.runId, output: 'out' });
    expect(Buffer.from(await app.download(file)).toString()).toContain('turbine,40,add unit,3');
  });
});

describe('with and without', () => {
  it('calls a run that only loses hours worse, and is listed when either run is deleted', async () => {
    const restore = async (project) => {
      const files = { dispatch: [await app.upload('dispatch.csv', 'Hour,Gen 1\n1,80\n2,200')] };
      if (project) files.project = [await app.upload('project.csv', project)];
      return (await app.run('studies.run', { study: 'schedule', caseId, files })).runId;
    };
    const before = await restore();
    const after = await restore('project,change,bus,mvar\nbank,add shunt,3,900');
    const diff = await app.run('studies.run', { study: 'diff', caseId, sourceRunIds: { before, after } });
    const result = { ...(await runOf(diff)).outcome.result, unservedMwh: { before: 0.0842, after: 0.0842 } };
    expect(result.went).not.toEqual([]);
    expect(diffView.verdict(result).headline).toBe(
      'The second run is worse: of 2 hours, 1 was feasible before and 0 after.',
    );
    expect(diffText(result).join()).toMatch(/Load not served \(MWh\) +0\.0842/);
    for (const id of [before, after])
      expect(await app.call('items.dependents', { kind: 'run', id })).toMatchObject([{ id: diff.runId }]);
  });
});

it('the saved files of a run repeat it where the case brings its own tables', async () => {
  const tables = {
    snapshots: ',snapshot\n0,2030-01-01 00:00:00',
    buses: 'name,v_nom\na,380\nb,380',
    lines: 'name,bus0,bus1,r,x,s_nom\nl,a,b,3,30,900',
    generators: 'name,bus,p_nom\ngas,a,300',
    'generators-p': ',gas\n0,100',
    loads: 'name,bus\ntown,b',
    'loads-p_set': ',town\n0,100',
  };
  const folder = newFolder();
  for (const [name, text] of Object.entries(tables)) writeFileSync(join(folder, `${name}.csv`), text);
  const own = await app.run('cases.import', { file: await app.uploadFolder(folder) });
  const run = await runOf(await app.run('studies.run', { study: 'schedule', caseId: own.caseId }));
  const zip = unzipSync(await app.download((await app.run('studies.exportInputs', { runId: run.id })).file));
  const saved = join(newFolder(), run.options.case);
  writeFileSync(saved, Object.entries(zip).find(([path]) => path.endsWith(run.options.case))[1]);
  const { result } = await studies.schedule({ case: saved });
  expect(result).toMatchObject({ feasible: 1, lossesMwh: run.outcome.summary.lossesMwh });
});
