import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InputError, SolveError } from '../../app/base/errors.ts';
import { describeExit, forkChildProcess } from '../../main/jobs/fork.ts';
import { JobCancelled, JobCrashed } from '../../main/jobs/job.ts';
import { JobPool } from '../../main/jobs/pool.ts';
import { isRunning } from '../support/processes.ts';

const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
const PATIENCE = { timeout: 30_000 };

function openPool(entry = 'jobs.ts') {
  const pids = [];
  const fork = (file, events) => {
    const handle = forkChildProcess(file, events);
    pids.push(handle.pid);
    return handle;
  };
  const pool = new JobPool({ fork, entry: fixture(entry), concurrency: 1 });
  onTestFinished(() => pool.close());
  return { pool, pids };
}

/** A job that never returns to its event loop, once it is under way. */
async function hangingJob(pool) {
  const started = Promise.withResolvers();
  const job = pool.start('hang', null, { onPart: started.resolve });
  const failure = job.result.catch((error) => error);
  await started.promise;
  return { job, failure };
}

describe('job pool', () => {
  it.each(['jobs.ts', 'utility-jobs.ts'])('carries data, parts and thinned progress (%s)', async (entry) => {
    const input = { values: Float64Array.of(1, NaN, Infinity), names: new Map([['a', 1]]) };
    const [parts, counts] = [[], []];
    const job = openPool(entry).pool.start('echo', input, {
      onPart: (part) => parts.push(part),
      onProgress: ({ done }) => counts.push(done),
    });
    expect(await job.result).toEqual(input);
    expect(parts).toEqual(['first', 'second']);
    expect(counts.at(-1)).toBe(1000);
    expect(counts.length).toBeLessThan(500);
  });

  it('keeps the kind of an error, and forks only a spare for a run of jobs', async () => {
    const { pool, pids } = openPool();
    const refusal = await pool.start('refuse', null).result.catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal).toMatchObject({ message: 'case.m, line 12: no such bus', place: { line: 12 } });
    await expect(pool.start('diverge', null).result).rejects.toBeInstanceOf(SolveError);
    await expect(pool.start('uncloneable', null).result).rejects.toThrow('could not be cloned');
    expect(pids).toHaveLength(2);
  });

  it('queues behind a busy job, lets an immediate one pass, and moves on after a cancel', async () => {
    const { pool } = openPool();
    const { job, failure } = await hangingJob(pool);
    const [withdrawn, queued] = [pool.start('echo', 1), pool.start('echo', 2)];
    expect(await pool.start('echo', 3, { immediate: true }).result).toBe(3);
    expect(queued.pid).toBeUndefined();

    withdrawn.cancel();
    await expect(withdrawn.result).rejects.toBeInstanceOf(JobCancelled);
    job.cancel();
    expect(await failure).toBeInstanceOf(JobCancelled);
    expect(await queued.result).toBe(2);
    expect(withdrawn.pid).toBeUndefined();
    await expect.poll(() => isRunning(job.pid), PATIENCE).toBe(false);
  });

  it('gives the cause of a crash, and recovers', async () => {
    const { pool } = openPool();
    const { job, failure } = await hangingJob(pool);
    process.kill(job.pid, 'SIGKILL');
    expect(await failure).toBeInstanceOf(JobCrashed);
    await expect(pool.start('uncaught', null).result).rejects.toThrow('RangeError: out of bounds');
    expect(await pool.start('echo', 'again').result).toBe('again');
  });

  it('names a lack of memory', () => {
    expect(describeExit(null, 'SIGABRT', 'FATAL ERROR: JavaScript heap out of memory')).toMatch(/memory/);
    expect(describeExit(-536870904, null, '')).toMatch(/ran out of memory.*GRIDMEND_WORKERS/);
  });

  it('fails a job whose process cannot load, without forking for ever', async () => {
    const { pool, pids } = openPool('absent.ts');
    await expect(pool.start('echo', 1).result).rejects.toThrow('Cannot find module');
    expect(pids).toHaveLength(2);
  });

  it('stops a job whose part cannot be stored', async () => {
    const onPart = () => {
      throw new Error('the disk is full');
    };
    const job = openPool().pool.start('hang', null, { onPart });
    await expect(job.result).rejects.toThrow('the disk is full');
    await expect.poll(() => isRunning(job.pid), PATIENCE).toBe(false);
  });

  it('leaves no process when closed, and starts no more', async () => {
    const { pool, pids } = openPool();
    const { failure } = await hangingJob(pool);
    await pool.close();
    expect(await failure).toBeInstanceOf(JobCancelled);
    await expect(pool.start('echo', 1).result).rejects.toBeInstanceOf(JobCancelled);
    expect(pids.filter(isRunning)).toEqual([]);
  });

  it('leaves no process when its host is killed during a busy job', async () => {
    const host = spawn(process.execPath, [fixture('host.ts')]);
    const pids = JSON.parse(await once(host.stdout, 'data'));
    expect(pids.filter(isRunning)).toHaveLength(2);
    host.kill('SIGKILL');
    await expect.poll(() => pids.filter(isRunning), PATIENCE).toEqual([]);
  });
});
