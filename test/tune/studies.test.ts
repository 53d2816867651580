// Tuning as the command line and the library run it, on files.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { study } from '../../app/study/tune/study.ts';
import { studies } from '../../main/studies/library.ts';
import { dispatchOf, fileOf, projectFile, valley } from '../planning/support.ts';
import { scratchFolders } from '../support/folders.ts';

const folder = scratchFolders()();
const at = (...names) => join(folder, ...names);
const run = (name, options) => studies[name](options, quietContext);
const saved = (name, { bytes }) => (writeFileSync(at(name), bytes), at(name));
const hours = (count, value) => Array.from({ length: count }, (_, hour) => value(hour));

test('a dataset folder offers the tuned DC as a source', async () => {
  await run('generate', { case: 'pjm5', count: 15, sources: ['dc'], out: at('dataset') });
  const { result } = await run('compare', { dataset: at('dataset'), sources: ['tuned'], steps: 1 });
  expect(result.rows.map(({ source }) => source)).toContain('tuned');
  await expect(
    run('train', { dataset: at('dataset'), sources: ['tuned'], out: at('model.json') }),
  ).rejects.toThrow('there is no source "tuned"');
});

test('a tuned case warns in an AC study, and not in a DC one', async () => {
  await run('tune', { case: at('dataset'), steps: 0, out: at('tuned.m') });
  const warns = async (name, options) =>
    (await run(name, { case: at('tuned.m'), ...options })).result.warnings.join().includes('DC studies only');
  for (const formulation of ['dc', 'dcll']) expect(await warns('solve', { formulation })).toBe(false);
  for (const formulation of ['ac', 'socp']) expect(await warns('solve', { formulation })).toBe(true);
  for (const name of ['check', 'outages']) expect(await warns(name)).toBe(true);
  const [dispatch, out] = [
    saved('hour.csv', fileOf('', 'hour,gen_3,gen_5', '1,400,300')),
    at('hour-out.csv'),
  ];
  expect(await warns('schedule', { dispatch, out })).toBe(true);
  expect(await warns('select', { from: out })).toBe(true);
  expect(await warns('diff', { before: out, after: out, screen: 0 })).toBe(true);
});

test('hours that were restored with projects tune the case with them', async () => {
  const dispatch = saved(
    'dispatch.csv',
    dispatchOf(
      valley(),
      hours(24, (hour) => 0.6 + hour / 40),
    ),
  );
  const project = [saved('svc.csv', projectFile('svc,8,add svc,4,,,,,,,,,30,'))];
  await run('schedule', { case: valley(), dispatch, project, out: at('built.csv') });
  const { result } = await run('tune', {
    case: valley(),
    from: at('built.csv'),
    steps: 0,
    out: at('built.m'),
  });
  expect(readFileSync(at('built.m'), 'utf8')).toContain('SVC at bus 4');
  expect(result.warnings.join(' ')).toMatch(/all of one day.*restored with: svc/);

  const toneAt = (tuned) =>
    study.verdict({ ...result, scores: [], largestFlowErrorMw: { untuned: 2, tuned } }).tone;
  expect([toneAt(1), toneAt(3)]).toEqual(['good', 'warning']);
});

test('the advice for a PyPSA network holds its must-run rules by snapshot', async () => {
  const loads = hours(48, (hour) => 60 + 4 * (hour % 24));
  const hourly = (heading) => `,${heading}|${loads.map((mw, hour) => `${hour},${mw}`).join('|')}`;
  const tables = {
    snapshots: `,snapshot|${loads.map((_, hour) => `${hour},${new Date(Date.UTC(2030, 0, 1, hour)).toISOString().slice(0, 19)}`).join('|')}`,
    buses: 'name,v_nom,v_mag_pu_min,v_mag_pu_max|north,110,0.95,1.05|south,110,0.95,1.05',
    lines: 'name,bus0,bus1,r,x,s_nom|tie,north,south,3,32,300',
    generators: 'name,bus,p_nom,marginal_cost|coal,north,600,20|peaker,south,100,90',
    'generators-p': hourly('coal'),
    loads: 'name,bus|town,south',
    'loads-p_set': hourly('town'),
  };
  mkdirSync(at('grid'));
  for (const [name, text] of Object.entries(tables))
    writeFileSync(at('grid', `${name}.csv`), text.replaceAll('|', '\n'));
  await run('schedule', { case: at('grid'), allow: ['start'], out: at('grid.csv') });
  const { result } = await run('tune', {
    case: at('grid'),
    from: at('grid.csv'),
    steps: 0,
    advice: at('advice'),
  });
  const [{ loadMw }] = result.advice.mustRun;
  expect(readFileSync(at('advice', 'generators-p_min_pu.csv'), 'utf8').trim().split('\n')).toEqual([
    'snapshot,"peaker"',
    ...loads.map((mw, hour) => `${hour},${mw >= loadMw ? 0.01 : 0}`),
  ]);
});
