import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { perform } from '../../app/study/perform.ts';
import { mergeDatasets } from '../../main/cli/commands/merge-datasets.ts';
import { studies } from '../../main/studies/library.ts';
import { mergeRuns } from '../../main/studies/merge-runs.ts';
import { runOnDisk } from '../../main/studies/run-on-disk.ts';
import { rowsOf, workFolder } from './support.ts';

describe('an export to a folder', () => {
  async function exported() {
    const folder = workFolder();
    const again = (options) => folder.schedule({ out: folder.at('cases'), format: 'm', ...options });
    await again();
    return {
      ...folder,
      again,
      otherDispatch: folder.write('other.csv', 'Hour,Gas,Farm\n1,55,30\n2,65,40\n'),
    };
  }

  it('replaces its own hours, and keeps the others, their lines in hours.csv and the files of the user', async () => {
    const { at, text, write, again, otherDispatch } = await exported();
    const [first, second] = [text('cases/hour_1.m'), text('cases/hour_2.m')];
    write('cases/hour_2_my_edits.m', 'mine');
    write('cases/notes.txt', 'mine');
    await again({ dispatch: otherDispatch, hours: '2' });
    expect(readdirSync(at('cases'))).toHaveLength(7);
    expect(text('cases/hour_1.m')).toBe(first);
    expect(text('cases/hour_2.m')).not.toBe(second);
    expect(text('cases/hours.csv').match(/hour_\d\.m/g)).toEqual(
      [1, 2, 3, 4].map((hour) => `hour_${hour}.m`),
    );
  });

  it('writes nothing if an hour was edited in place, unless it is forced', async () => {
    const { at, text, again, otherDispatch } = await exported();
    const first = text('cases/hour_1.m');
    appendFileSync(at('cases/hour_2.m'), '% mine\n');
    await expect(again({ dispatch: otherDispatch })).rejects.toThrow(/hour_2\.m: .*may hold your work/);
    expect([text('cases/hour_1.m'), text('cases/hour_2.m').endsWith('% mine\n')]).toEqual([first, true]);
    const { result } = await again({ dispatch: otherDispatch, force: true });
    expect([result.hours, text('cases/hour_2.m').includes('% mine')]).toEqual([2, false]);
  });

  it('never replaces an input, even if it is forced', async () => {
    const { at, text, again } = await exported();
    const before = text('cases/hour_2.m');
    await expect(again({ case: at('cases/hour_2.m'), force: true })).rejects.toThrow(
      'an input of the command',
    );
    expect(text('cases/hour_2.m')).toBe(before);
  });

  it('does not take a table of the user for its own hours.csv', async () => {
    const { at, text, write, schedule } = workFolder();
    mkdirSync(at('cases'));
    write('cases/hours.csv', 'Hour,Note\n1,mine\n');
    await expect(schedule({ out: at('cases'), format: 'raw' })).rejects.toThrow(
      'not the list of an earlier export',
    );
    expect(text('cases/hours.csv')).toContain('mine');
  });
});

describe('an output', () => {
  it.each([
    ['schedule', { dispatch: 'dispatch.csv', out: 'dispatch.csv' }],
    ['schedule', { dispatch: 'dispatch.csv', solve: 1, saveModel: 'case.m' }],
    ['check', { out: 'case.m' }],
    ['outages', { from: 'hours.csv', summary: 'hours.csv' }],
  ])('of %s is not one of its inputs: %j', async (name, names) => {
    const { at, run } = workFolder();
    const options = Object.entries(names).map(([key, value]) => [key, key === 'solve' ? value : at(value)]);
    await expect(run(name, Object.fromEntries(options))).rejects.toThrow('this is an input of the command');
  });

  it('is not another output under a second spelling', async () => {
    const { at, run, schedule } = workFolder();
    symlinkSync(at('.'), at('link'), 'junction');
    await expect(
      run('outages', { from: at('hours.csv'), out: at('a.csv'), summary: at('link/a.csv') }),
    ).rejects.toThrow('--out and --summary name the same file');
    await expect(schedule({ solve: 1, report: at('a.html'), saveModel: at('a.html') })).rejects.toThrow(
      'name the same file',
    );
  });

  it('of merge is none of its shards, nor an input of theirs', async () => {
    const { at, schedule } = workFolder();
    const shards = [at('a.csv'), at('b.csv')];
    for (const index of [1, 2]) await schedule({ out: shards[index - 1], shard: { index, of: 2 } });
    for (const out of ['a.csv', 'dispatch.csv'])
      await expect(mergeRuns(shards, { out: at(out) })).rejects.toThrow('this is an input of the command');
  });

  it('is not written if its study ends short', async () => {
    const study = {
      plan: () => ({ basis: {}, total: 3, item: 'hour' }),
      task: (_, sink) => sink.write('only'),
      summarise: () => ({}),
    };
    await expect(perform(study, {}, quietContext)).rejects.toThrow('ended with 1 of its 3 hours');
  });

  it('has one run at a time', async () => {
    const { at, text, schedule } = workFolder();
    const given = { case: at('case.m'), dispatch: at('dispatch.csv'), out: at('year.csv') };
    const first = await runOnDisk('schedule', given, { withContext: (_, work) => work(quietContext) });
    await expect(schedule({ out: at('year.csv'), hours: '1' })).rejects.toThrow('another run of GridMend');
    first.close();
    expect(rowsOf(text('year.csv'))).toHaveLength(4);
  });

  it('is free again once its run is killed, and a good run clears what stopped ones left', async () => {
    const { at, write, schedule } = workFolder();
    const before = readdirSync(at('.'));
    const lock = new URL('../../native-data/lock.ts', import.meta.url);
    const script = `globalThis.unlock = (await import('${lock}')).lockFile(process.argv[1]); console.log(); setInterval(() => {}, 1000);`;
    const holder = spawn(process.execPath, ['--input-type=module', '-e', script, at('.year.csv.lock')]);
    await once(holder.stdout, 'data');
    const refusal = await schedule({ out: at('year.csv') }).catch((error) => error);
    holder.kill('SIGKILL');
    await once(holder, 'close');
    expect(refusal.message).toContain('another run');
    for (const name of ['year.csv.0123456789ab.partial', '.year.csv.01234567.draft', 'year.csv.mine.partial'])
      write(name, '');
    await schedule({ out: at('year.csv') });
    expect(
      readdirSync(at('.'))
        .filter((name) => !before.includes(name))
        .sort(),
    ).toEqual(['year.csv', 'year.csv.mine.partial']);
  });

  it('is left as it is by a merge that cannot read it', async () => {
    const { at, text, write } = workFolder();
    write('notes.gmshard', 'These are my notes.');
    await expect(mergeRuns([at('notes.gmshard')], { out: at('all.csv') })).rejects.toThrow('not a shard');
    expect(text('notes.gmshard')).toBe('These are my notes.');
  });
});

describe('a dataset', () => {
  const generate = (options) =>
    studies.generate({ case: 'pjm5', count: 2, sources: ['dc'], ...options }, quietContext);

  it('is replaced by force only while it holds nothing of the user, and no input', async () => {
    const { at, write } = workFolder();
    const out = at('data');
    await generate({ out });
    await expect(generate({ out, seed: 2 })).rejects.toThrow('add --force');
    await expect(generate({ out, case: at('data/case.m'), force: true })).rejects.toThrow('holds an input');
    await expect(mergeDatasets({ shards: [out], out, force: true }, true)).rejects.toThrow('is an input');
    const loads = readFileSync(at('data/test/loads.csv'), 'utf8');
    await generate({ out, seed: 2, force: true });
    expect(readFileSync(at('data/test/loads.csv'), 'utf8')).not.toBe(loads);
    write('data/test/my model.csv', 'mine');
    await expect(generate({ out, force: true })).rejects.toThrow('holds "test/my model.csv"');
    expect(existsSync(at('data/test/my model.csv'))).toBe(true);
  });

  it('is not a folder with a case alone', async () => {
    const { at, text, write } = workFolder();
    mkdirSync(at('mine'));
    write('mine/case.m', text('case.m'));
    await expect(generate({ out: at('mine'), force: true })).rejects.toThrow('holds "case.m"');
  });

  it('keeps a table that restore reads as it works', async () => {
    const { at, text } = workFolder();
    await generate({ out: at('data') });
    const before = text('data/test/dc.csv');
    await expect(
      studies.restore({ dataset: at('data'), out: at('data/test/dc.csv') }, quietContext),
    ).rejects.toThrow('is an input');
    expect(text('data/test/dc.csv')).toBe(before);
  });
});

it('solve is not done while load is cut off', async () => {
  const { text, write } = workFolder();
  const costs = 'mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 30 0];';
  const solve = (grid) => studies.solve({ case: grid }, quietContext);
  const { result, unsolved, verdict } = await solve(
    write('split.m', text('case.m').replace(/(\d 3 0.01 .*) 1 -360/g, '$1 0 -360') + costs),
  );
  expect([result.status, result.unservedMw, unsolved, verdict.tone]).toEqual(['optimal', 80, true, 'bad']);
  expect((await solve('pjm5')).unsolved).toBe(false);
});
