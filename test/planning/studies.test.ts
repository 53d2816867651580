// From a schedule to a decision, through the files that users have.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { studies } from '../../main/studies/library.ts';
import { scratchFolders } from '../support/folders.ts';
import { dispatchOf, fileOf, projectFile, valley } from './support.ts';

const folder = scratchFolders()();
const at = (name) => join(folder, name);
const run = (name, options) => studies[name]({ case: valley(), ...options }, quietContext);
const saved = (name, { bytes }) => (writeFileSync(at(name), bytes), at(name));

const dispatch = saved('dispatch.csv', dispatchOf(valley(), [0.05, 0.6, 0.8, 1.2, 1.3]));
const bank = saved('bank.csv', projectFile('bank,1,add shunt,4,,,,,,,,,42,'));
const works = saved(
  'works.csv',
  projectFile('svc,8,add svc,4,,,,,,,,,30,', 'second,9,add branch,,3,5,2,0.01,0.03,0,80,,,'),
);

/** As the first release wrote it: the operating points, and nothing else. */
function asReleased(name) {
  const lines = readFileSync(at(name), 'utf8').trim().split('\n');
  const kept = lines[0].split(',').findLastIndex((heading) => heading.startsWith('qt_')) + 1;
  writeFileSync(at(`old-${name}`), lines.map((line) => line.split(',').slice(0, kept).join()).join('\n'));
  return at(`old-${name}`);
}

beforeAll(async () => {
  await run('schedule', { dispatch, out: at('plain.csv') });
  await run('schedule', { dispatch, project: [bank], out: at('banked.csv') });
  await run('schedule', { dispatch, project: [works], hours: '2..5', out: at('built.csv') });
});

describe('diff', () => {
  const diff = (before, after, more) => run('diff', { before: at(before), after: at(after), ...more });

  test('shows the hour that a capacitor harms as clearly as those that it cures', async () => {
    const { result, verdict } = await diff('plain.csv', 'banked.csv');
    expect(result).toMatchObject({
      feasible: { before: 3, after: 4 },
      gained: ['4', '5'],
      lost: ['1'],
      feasibleInBoth: 2,
    });
    expect(result.went[0]).toMatchObject({ title: 'MVAr short at bus 4', hours: { before: 2, after: 0 } });
    expect(result.came[0]).toMatchObject({
      title: 'MVAr in excess at bus 4',
      hours: { before: 0, after: 1 },
    });
    expect(verdict.tone).toBe('warning');
    expect(verdict.points).toContain('1 hour is no longer feasible, first 1.');
    expect((await diff('plain.csv', 'plain.csv')).verdict.headline).toContain('makes no difference');
  });

  test('sums what the runs themselves found, over the hours that are feasible in both', async () => {
    const { results } = (await run('schedule', { dispatch })).result;
    const { sums, went } = (await diff('plain.csv', 'banked.csv', { screen: 0 })).result;
    expect(sums.lossesMwh.before).toBeCloseTo(results[1].lossesMw + results[2].lossesMw, 4);
    expect(sums.movedMwh.before).toBeCloseTo(results[1].movedMw + results[2].movedMw, 4);
    expect(went[0].worst.before).toBeCloseTo(results[4].missingMvar[0].mvar, 3);
  });

  test('compares runs where they overlap, and screens each on its own grid', async () => {
    const { result } = await diff('plain.csv', 'built.csv');
    expect(result).toMatchObject({
      hours: 4,
      contingencies: { hours: 2, islanded: { before: 4, after: 2 } },
    });
    expect(result.runs.after.projects.map(({ name }) => name)).toEqual(['svc', 'second']);
    expect(result.warnings).toContain(`Not compared: 1 hour that only ${at('plain.csv')} has.`);
    expect(result.went.map(({ title }) => title)).toContain('Load cut off after the loss of branch 5 (3-5)');
  });

  test('takes a table of the first release, and leaves open what that does not say', async () => {
    const { result } = await run('diff', {
      before: asReleased('plain.csv'),
      after: at('banked.csv'),
      screen: 0,
    });
    expect(result).toMatchObject({
      gained: ['4', '5'],
      sums: { movedMwh: { before: null } },
      went: [{ title: 'MVAr short at bus 4' }],
    });
  });

  test('refuses runs with no hour in common, and runs of another grid', async () => {
    await run('schedule', { dispatch, hours: '1', out: at('first.csv') });
    await expect(diff('first.csv', 'built.csv')).rejects.toThrow('no hour in common');
    const other = valley();
    other.branches[1].x = 0.08;
    await expect(diff('plain.csv', 'banked.csv', { case: other })).rejects.toThrow('does not solve the case');
  });
});

test('select exports its hours as cases, and marks those that are not feasible', async () => {
  const { result } = await run('select', { from: at('plain.csv'), out: at('cases'), format: 'm' });
  expect(result.hours[0]).toMatchObject({ scenario: '5', standsFor: 2, covers: ['MVAr short at bus 4'] });
  expect(readdirSync(at('cases'))).toEqual(
    expect.arrayContaining(['hour_1.m', 'hour_5_not_feasible.m', 'hours.csv']),
  );
  expect((await run('select', { from: asReleased('plain.csv') })).result.hours[0].covers).toEqual([
    'MVAr short at bus 4',
  ]);
});

test('a second selection into the same folder leaves no hour counted twice', async () => {
  for (const count of [3, 1])
    await run('select', { from: at('plain.csv'), count, out: at('again'), format: 'm' });
  const [, ...lines] = readFileSync(at('again/hours.csv'), 'utf8').trim().split('\n');
  expect(lines.length).toBeGreaterThan(1);
  expect(lines.reduce((sum, line) => sum + Number(line.split(',')[3]), 0)).toBe(5);
});

test('hours that were restored with projects bring them along', async () => {
  await run('select', { from: at('built.csv'), count: 2, out: at('few.csv') });
  for (const project of [undefined, [works]]) {
    const { result } = await run('outages', { from: at('few.csv'), project });
    expect(result.screenedHours).toBe(2);
    expect(result.results.map(({ name, outageName }) => name ?? outageName)).toContain('SVC at bus 4');
  }
  await expect(run('outages', { from: at('plain.csv'), project: [bank] })).rejects.toThrow(
    'does not solve the case',
  );
});

test('a plan is written as a project file', async () => {
  const { result } = await run('plan', { dispatch, out: at('plan.xlsx'), report: at('plan.html') });
  expect(result).toMatchObject({ chosen: ['SVC at bus 4'], feasibleBefore: 3, feasibleAfter: 5 });
  expect(readFileSync(at('plan.html'), 'utf8')).toContain('priced at $0.1M for each MVAr');
  const project = [at('plan.xlsx')];
  expect((await run('schedule', { dispatch, project })).result.feasible).toBe(5);
});

test('a plan states the unit of its cost where that is known', async () => {
  const candidates = [saved('k.csv', fileOf('', 'project,Cost (k€),change,bus,mvar', 'a,8000,add svc,4,30'))];
  const headline = async (options) => (await run('plan', { dispatch, ...options })).verdict.headline;
  expect(await headline({ candidates })).toContain('at a cost of €8,000k:');
  expect(await headline({ candidates, costUnit: 'kCHF' })).toContain('at a cost of 8,000 kCHF:');
  expect(await headline({ svcCost: 0, siteCost: 70 })).toContain('at a cost of 70:');
});

test('a stopped plan resumes, and comes to the same result', async () => {
  const options = { case: valley(), dispatch, out: at('stopped.csv') };
  const counting = (most = Infinity) => {
    const context = {
      ...quietContext,
      reports: 0,
      report() {
        if (++context.reports > most) throw new Error('stopped');
      },
    };
    return context;
  };
  const [whole, rest] = [counting(), counting()];
  const { result } = await studies.plan(options, whole);
  await expect(studies.plan(options, counting(whole.reports - 1))).rejects.toThrow('stopped');
  expect((await studies.plan(options, rest)).result).toEqual(result);
  expect(rest.reports).toBeLessThan(whole.reports / 2);
});

test('a secure plan says how many hours it leaves not even feasible', async () => {
  const { verdict } = await run('plan', { dispatch, secure: true, hours: '4..5', candidates: [bank] });
  expect(verdict.points.join(' ')).toContain('2 hours of those are not feasible even without a contingency');
});

test.each([
  [
    'candidates',
    [
      saved(
        'choice.csv',
        projectFile(
          'idle,1,add svc,1,,,,,,,,,9,',
          'thin,3,rate branch,,1,3,,,,,125,,,',
          'thick,7,rate branch,,1,3,,,,,200,,,',
        ),
      ),
    ],
    ['thick'],
  ],
  ['proposals', undefined, ['Uprate of branch 2 (1-3)']],
])('a secure plan from %s survives the loss that a feasible one need not', async (_, candidates, chosen) => {
  const grid = valley();
  grid.branches[1].rating = 120;
  const options = { case: grid, dispatch, hours: '2..3', candidates };
  expect((await run('plan', options)).result.chosen).toEqual([]);
  const secure = { secure: true, list: saved('list.csv', fileOf('', 'from,to', '2,3')), voltageMargin: 0.1 };
  const { result } = await run('plan', { ...options, ...secure, out: at('secure.csv') });
  expect(result).toMatchObject({ chosen, feasibleBefore: 2, secureBefore: 0, secureAfter: 2 });
  const restored = await run('schedule', {
    case: grid,
    dispatch,
    hours: '2..3',
    ...secure,
    project: [at('secure.csv')],
  });
  expect(restored.result.secure).toBe(2);
});

test('a plan is verified with the ramps that tie its hours', async () => {
  const units = saved('units.csv', fileOf('', 'name,ramp (MW/h)', 'NORTH,0.01', 'SOUTH,0.01'));
  const { result } = await run('plan', { dispatch, units, out: at('tied.csv') });
  const restored = await run('schedule', { dispatch, units, project: [at('tied.csv')] });
  expect(result.byHour.map(({ after }) => after)).toEqual(
    restored.result.results.map(({ status }) => status),
  );
  expect(result.feasibleAfter).toBeLessThan(5);
});

test('check and solve take projects', async () => {
  const heavy = valley();
  Object.assign(heavy.buses[3], { pd: 50, qd: 25 });
  for (const name of ['check', 'solve']) {
    expect((await run(name, { case: heavy })).unsolved).toBe(true);
    expect((await run(name, { case: heavy, project: [works] })).unsolved).toBe(false);
  }
});
