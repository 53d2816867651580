import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { csvRows, worstBreach } from '../schedule/recompute.ts';
import { scratchFolders } from '../support/folders.ts';
import { commandsIn, start } from './run.ts';

const folder = scratchFolders()();
const run = commandsIn(folder);
const text = (name) => readFileSync(join(folder, name), 'utf8');
const SCHEDULE =
  'schedule example/case.m --dispatch example/dispatch.csv --loads example/loads.csv --allow start';
const untimed = ({ json }) => json.results.map((result) => ({ ...result, seconds: 0 }));

let demo;
let whole;
beforeAll(async () => {
  demo = await run('demo --schedule --days 2 --files example --json');
  whole = await run(`${SCHEDULE} --workers 2 --out whole.csv --json`);
});

describe('schedule', () => {
  it('restores the example with no other file, and again from the files that it writes', () => {
    expect([demo.code, whole.code]).toEqual([0, 0]);
    expect(whole.json).toMatchObject({
      hours: 48,
      feasible: 48,
      meanMovedMw: expect.closeTo(demo.json.meanMovedMw, 3),
    });
    const grid = readCase(readFileSync(join(folder, 'example/case.m')), 'case.m');
    const widened = ({ pmin, pmax }) => [pmin - 0.005, pmax + 0.005];
    for (const row of csvRows(text('whole.csv'))) expect(worstBreach(grid, row, widened)).toBeLessThan(1e-6);
    expect(readdirSync(folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  it('resumes after a kill, on another number of workers, with the same results', async () => {
    const { child, ended } = start(folder, `${SCHEDULE} --workers 1 --out killed.csv`);
    const saved = () => readdirSync(folder).find((name) => name.endsWith('.partial'));
    while (!saved() || statSync(join(folder, saved())).size < 300_000) await setTimeout(2);
    child.kill('SIGKILL');
    await ended;
    expect(existsSync(join(folder, 'killed.csv'))).toBe(false);
    const resumed = await run(`${SCHEDULE} --workers 3 --out killed.csv --json`);
    expect(resumed.json.resumed).toBeGreaterThan(0);
    expect(text('killed.csv')).toBe(text('whole.csv'));
    expect(untimed(resumed)).toEqual(untimed(whole));
  });

  it('joins shards into the whole run, and names one that is missing', async () => {
    for (const shard of [1, 2])
      await run(`${SCHEDULE} --workers 1 --shard ${shard}/2 --out part${shard}.csv`);
    expect((await run('merge part2.csv --out merged.csv')).stderr).toContain('Missing of 2: shard 1');
    expect(untimed(await run('merge part2.csv part1.csv --out merged.csv --json'))).toEqual(untimed(whole));
    expect(text('merged.csv')).toBe(text('whole.csv'));
  });

  it('writes a solved case for each chosen hour, and replaces no folder of other files', async () => {
    expect((await run(`${SCHEDULE} --hours 18..19 --out cases --format raw`)).code).toBe(0);
    const names = ['hour_2030_01_01_17_00.raw', 'hour_2030_01_01_18_00.raw', 'hours.csv'];
    expect(readdirSync(join(folder, 'cases')).sort()).toEqual(names);
    const solved = readCase(readFileSync(join(folder, 'cases', names[0])), names[0]);
    const row = csvRows(text('whole.csv'))[17];
    for (const { id, vm } of solved.buses) expect(vm).toBeCloseTo(Number(row[`vm_${id}`]), 6);
    writeFileSync(join(folder, 'cases', 'hour_my_edits.raw'), 'mine');
    expect((await run(`${SCHEDULE} --hours 18 --out cases --format raw`)).code).toBe(0);
    expect(readdirSync(join(folder, 'cases')).sort()).toEqual([...names, 'hour_my_edits.raw'].sort());
    const refused = await run(`${SCHEDULE} --out example --format m`);
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('is no solved hour')]);
  });

  it('reaches the same points from a model of a few hours, and refuses one of another network', async () => {
    const trained = await run(`${SCHEDULE} --hours 1..6 --solve 4 --save-model hours.json --json`);
    const reused = await run(`${SCHEDULE} --hours 1..6 --model hours.json --json`);
    expect(untimed(reused)).toEqual(untimed(trained));
    reused.json.results.forEach(({ movedMw }, at) =>
      expect(movedMw).toBeCloseTo(whole.json.results[at].movedMw, 3),
    );
    const stored = join(import.meta.dirname, '../fixtures/schedule-model-v1.json');
    expect((await run(`${SCHEDULE} --model ${stored}`)).stderr).toContain(
      'trained on another network, "pjm5"',
    );
    writeFileSync(join(folder, 'pjm5.csv'), 'Hour,Gen 1,Gen 2,Gen 3,Gen 4,Gen 5\n1,40,170,320,10,460\n');
    expect((await run(`schedule pjm5 --dispatch pjm5.csv --model ${stored} --json`)).json.feasible).toBe(1);
  });

  it('exits with 1 where an hour is not feasible, and says why', async () => {
    writeFileSync(join(folder, 'short.csv'), 'Hour,189_NUCLEAR\n1,500\n');
    writeFileSync(join(folder, 'load.csv'), 'Hour,Total\n1,600\n');
    const { code, stdout } = await run('schedule example/case.m --dispatch short.csv --loads load.csv');
    expect([code, stdout]).toEqual([1, expect.stringContaining('Not feasible: ')]);
  });
});
