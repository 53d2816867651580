import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeCase } from '../../app/formats/write-case.ts';
import { smallGrid } from '../outages/grids.ts';
import { csvRows } from '../schedule/recompute.ts';
import { scratchFolders } from '../support/folders.ts';
import { commandsIn, start } from './run.ts';

const folder = scratchFolders()();
const run = commandsIn(folder);
const text = (name) => readFileSync(join(folder, name), 'utf8');
const save = (name, contents) => writeFileSync(join(folder, name), contents);
const HOURS = 'outages example/case.m --from hours.csv';

beforeAll(async () => {
  save('small.m', writeCase(smallGrid({ branches: { 1: { rating: 70 } } }), 'small.m'));
  await run('demo --schedule --days 1 --files example --out hours.csv');
});

describe('outages', () => {
  it('writes a row for each outage of a list, keeps its names text, and names what it set aside', async () => {
    save('list.csv', 'outage,element\n=1+1,branch_1\nfar,branch_4\nodd,gen_7');
    const { code, stdout } = await run('outages small.m --list list.csv --repair --out list-results.csv');
    expect(code).toBe(0);
    expect(stdout).toContain('odd (line 4): the case has no element "gen_7"');
    expect(text('list-results.csv')).toMatch(
      /^outage,status,max_loading_pct,min_vm,max_vm,unserved_mw,.*\n'=1\+1,violated,.*,redispatched,.*\nfar,islanded,/,
    );
  });

  it('gives the same hours in shards, and after a kill, on any number of workers', async () => {
    const whole = await run(`${HOURS} --workers 2 --out whole.csv --summary summary.csv --json`);
    expect(whole.json).toMatchObject({
      hours: 24,
      screenedHours: 24,
      outages: csvRows(text('whole.csv')).length,
    });
    expect(text('summary.csv')).toContain(`,overload,${whole.json.overloads[0].hours},`);

    const { child, ended } = start(folder, `${HOURS} --workers 1 --shard 1/2 --out a.csv`);
    const log = () => readdirSync(folder).find((name) => name.startsWith('a.csv.'));
    while (!log() || statSync(join(folder, log())).size < 120_000) await setTimeout(2);
    child.kill('SIGKILL');
    await ended;
    const resumed = await run(`${HOURS} --workers 1 --shard 1/2 --out a.csv --json`);
    expect(resumed.json.resumed).toBeGreaterThan(0);
    await run(`${HOURS} --workers 1 --shard 2/2 --out b.csv`);
    const merged = await run('merge b.csv a.csv --out merged.csv --json');
    expect(text('merged.csv')).toBe(text('whole.csv'));
    expect(merged.json.overloads).toEqual(whole.json.overloads);
  });

  it('names an hour that was not feasible, and does not screen it', async () => {
    save('doubtful.csv', text('hours.csv').replace(',feasible,', ',not-feasible,'));
    const { code, json } = await run('outages example/case.m --from doubtful.csv --hours 1-2 --json');
    expect([code, json.screenedHours, json.skippedHours[0].reason]).toEqual([1, 1, 'not-feasible']);
  });

  it.each([
    ['outages small.m --hours 1', '--hours needs --from'],
    ['outages small.m --from hours.csv', 'another case'],
    [`${HOURS} --out hours.csv`, 'this is an input'],
    ['check small.m --out a.txt', '.raw or .m'],
  ])('refuses %s', async (command, message) => {
    expect(await run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe('check', () => {
  it('fails a case beyond its limits, and writes a repaired one that passes', async () => {
    save('tight.m', writeCase(smallGrid({ branches: { 1: { rating: 48 } } }), 'tight.m'));
    expect(await run('check tight.m --json')).toMatchObject({ code: 1, json: { status: 'not-feasible' } });
    expect((await run('check tight.m --repair --out repaired.raw')).code).toBe(0);
    expect(await run('check repaired.raw --json')).toMatchObject({ code: 0, json: { status: 'feasible' } });
  });

  it('writes nothing for a case that diverges', async () => {
    save('weak.m', writeCase(smallGrid({ branches: { 3: { x: 4 } } }), 'weak.m'));
    expect((await run('check weak.m --out solved.m')).code).toBe(1);
    expect(existsSync(join(folder, 'solved.m'))).toBe(false);
  });
});
