import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, SolveError } from '../../app/base/errors.ts';
import { threadsThatFit, withCrew } from '../../main/jobs/thread-crew.ts';
import { counting } from './fixtures/tasks.ts';

const options = { workers: 2, entry: join(import.meta.dirname, 'fixtures/tasks.ts') };

describe('crew of threads', () => {
  it('deals instances to its threads in turn, each with its own state', async () => {
    const answers = await withCrew((crew) => {
      const instances = [10, 20, 30].map((start) => crew.open(counting, start));
      return Promise.all([...instances, instances[0]].map((instance) => instance.call(1)));
    }, options);
    expect(answers.map(({ total }) => total)).toEqual([11, 21, 31, 12]);
    expect(answers[1].threadId).not.toBe(answers[0].threadId);
    expect(answers[2].threadId).toBe(answers[0].threadId);
  });

  it('keeps the kind of an error from a set-up or a call, and carries on', () =>
    withCrew(async (crew) => {
      const refusal = crew.open(counting, -1).call(1);
      await expect(refusal).rejects.toBeInstanceOf(InputError);
      await expect(refusal).rejects.toThrow('count.csv, line 3: starts below zero');
      const instance = crew.open(counting, 0);
      await expect(instance.call('diverge')).rejects.toBeInstanceOf(SolveError);
      expect(await instance.call(5)).toMatchObject({ total: 5 });
    }, options));

  it('says in plain words that memory ran out', () =>
    withCrew(async (crew) => {
      await expect(crew.open(counting, 0).call('allocate')).rejects.toThrow(
        'GridMend ran out of memory. Close',
      );
    }, options));

  it('has a thread for each core, as far as the memory and a shared heap go', () => {
    const workstation = { cores: 32, bytes: 256e9, sharesHeap: false };
    expect(threadsThatFit(10_000, workstation)).toBe(32);
    expect(threadsThatFit(118, { ...workstation, sharesHeap: true })).toBe(32);
    expect(threadsThatFit(10_000, { ...workstation, sharesHeap: true })).toBe(5);
    expect(threadsThatFit(10_000, { ...workstation, bytes: 8e9 })).toBe(3);
    expect(threadsThatFit(100_000, { ...workstation, bytes: 2e9 })).toBe(1);
  });

  it('rejects the calls to a thread that has died', () =>
    withCrew(async (crew) => {
      const instance = crew.open(counting, 0);
      await expect(instance.call('exit')).rejects.toThrow('code 7');
      await expect(instance.call(1)).rejects.toThrow('code 7');
    }, options));
});
