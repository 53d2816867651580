import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolders } from '../support/folders.ts';
import { commandsIn, start, tablesOf, twoBusCase } from './run.ts';

const folder = scratchFolders()();
const gridmend = commandsIn(folder);
const tables = (name) => tablesOf(join(folder, name));
const GENERATE = 'generate pjm5 --count 20 --sources socp,dc --seed 3';

describe('generate and merge', () => {
  beforeAll(async () => {
    expect((await gridmend(`${GENERATE} --out whole --workers 2 --json`)).json).toMatchObject({
      train: 16,
      test: 4,
    });
    for (const shard of [1, 2, 3])
      await gridmend(`${GENERATE} --shard ${shard}/3 --out s${shard} --workers 1`);
  });

  it('give the same tables from shards in any order', async () => {
    expect((await gridmend('merge s3 s1 s2 --out merged')).code).toBe(0);
    expect(Object.keys(tables('whole'))).toContain(join('test', 'socp.csv'));
    expect(tables('merged')).toEqual(tables('whole'));
  });

  it('refuse a shard that is missing, doubled or of another run', async () => {
    await gridmend(`${GENERATE.replace(/--seed \d+/, '--seed 4')} --shard 3/3 --out stranger --workers 1`);
    for (const [parts, cause] of [
      ['s1 s3', 'shard 2'],
      ['s1 s2 s2 s3', 'twice'],
      ['s1 s2 stranger', 'seed'],
      ['whole whole', 'is also in'],
    ]) {
      expect(await gridmend(`merge ${parts} --out bad`)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(cause),
      });
    }
    expect(existsSync(join(folder, 'bad'))).toBe(false);
    const { json } = await gridmend('merge s1 s3 --allow-missing --out some --json');
    expect([json.scenarios, json.warnings]).toEqual([13, [expect.stringContaining('shard 2')]]);
  });

  it('replace a dataset only when forced, and never anything else', async () => {
    const small = 'generate pjm5 --count 2 --sources dc --workers 1 --out';
    mkdirSync(join(folder, 'mine'));
    expect((await gridmend(`${small} mine`)).code).toBe(0);
    const before = tables('mine');
    expect((await gridmend(`${small} mine`)).stdout).toContain('already holds this dataset');
    expect((await gridmend(`${small} mine --seed 9`)).code).toBe(2);
    expect(tables('mine')).toEqual(before);
    expect((await gridmend(`${small} mine --seed 9 --force`)).code).toBe(0);
    expect(tables('mine')).not.toEqual(before);

    writeFileSync(join(folder, 'mine/notes.txt'), 'keep');
    expect((await gridmend(`${small} mine --force`)).stderr).toContain('notes.txt');
    expect(tables('mine')['notes.txt']).toBe('keep');
  });

  it('resume after a kill, with the result of an unbroken run', async () => {
    const long = 'generate pjm5 --count 300 --sources dc --workers 1 --json --out';
    const journals = () => readdirSync(folder).filter((name) => name.endsWith('.partial'));
    const first = start(folder, `${long} resumed`);
    // A log begins with the case, which takes a few kB.
    const hasSaved = () => journals().some((name) => statSync(join(folder, name)).size > 10_000);
    await expect.poll(hasSaved, { interval: 2, timeout: 60_000 }).toBe(true);
    first.child.kill('SIGKILL');
    await first.ended;
    expect(existsSync(join(folder, 'resumed'))).toBe(false);

    expect((await gridmend(`${long} resumed`)).json.resumed).toBeGreaterThan(0);
    await gridmend(`${long} unbroken`);
    expect(tables('resumed')).toEqual(tables('unbroken'));
    expect(journals()).toEqual([]);
  });

  it('keep outages and commitments through shards, and restore under them', async () => {
    const changed = 'generate ieee14 --count 6 --sources socp --outages 1 --commit --workers 1';
    await gridmend(`${changed} --out changed`);
    for (const shard of [1, 2]) await gridmend(`${changed} --shard ${shard}/2 --out changed${shard}`);
    await gridmend('merge changed1 changed2 --out joined');
    expect(tables('joined')).toEqual(tables('changed'));
    expect(tables('joined')[join('test', 'ac.csv')]).toContain(',lmp_14,');
    const { openBranches } = JSON.parse(tables('joined')[join('test', 'changes.jsonl')]);
    expect((await gridmend('restore joined --out joined/restored.csv --json')).json.feasibleShare).toBe(1);
    const restored = tables('joined')['restored.csv'];
    const [header, row] = restored.split('\n').map((line) => line.split(','));
    expect(Number(row[header.indexOf(`pf_${openBranches[0]}`)])).toBe(0);
  });

  it("solve a user's loads, and show the scenario that cannot be served", async () => {
    writeFileSync(join(folder, 'two.m'), twoBusCase(50));
    writeFileSync(join(folder, 'loads.csv'), 'scenario,pd_2,qd_2\nnight,30,0\npeak,200,0\nnoon,60,0\n');
    // The second shard holds nothing but that scenario.
    for (const shard of [1, 2, 3])
      await gridmend(`generate two.m --loads loads.csv --sources socp --shard ${shard}/3 --out own${shard}`);
    const { code, stdout } = await gridmend('merge own1 own2 own3 --out own');
    expect([code, stdout]).toEqual([0, expect.stringContaining('Scenario peak: SOCP is infeasible')]);
    const { json } = await gridmend('restore own --json');
    expect(json).toMatchObject({ results: [{ scenario: 'noon' }], setAside: [{ id: 'peak' }] });
  });
});
