import type { Database } from 'better-sqlite3';
import type { Job, JobCall } from '../app/api/jobs.ts';
import type { Failure } from '../app/api/reply.ts';
import { InputError } from '../app/base/errors.ts';
import { decode, isEncoded } from './encoding.ts';

/** All that is needed to do a job again. */
export interface JobOrder {
  call: JobCall;
  request: unknown;
  /** The paths of the files that the request names, by token. */
  files: Record<string, string>;
}

export interface Checkpoint {
  fingerprint: string;
  value: Uint8Array;
}

type JobRow = Omit<Job, 'progress' | 'result' | 'failure'> & Record<'result' | 'failure', string | null>;

const SELECT_JOBS = `SELECT id, call, title, status, created_at AS createdAt, finished_at AS finishedAt, result, failure FROM jobs`;
const KEPT_DONE_JOBS = 100;

/** Every job is written down before it starts, so that one cut short by a crash is still known. */
export class JobLog {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add({ call, request, files }: JobOrder, title: string): Job {
    const { lastInsertRowid } = this.database
      .prepare(
        "INSERT INTO jobs (call, title, request, files, status, created_at) VALUES (?, ?, ?, ?, 'queued', ?)",
      )
      .run(call, title, JSON.stringify(request), JSON.stringify(files), new Date().toISOString());
    return this.get(Number(lastInsertRowid));
  }

  list(): Job[] {
    return this.database.prepare<[], JobRow>(`${SELECT_JOBS} ORDER BY id DESC`).all().map(jobOf);
  }

  get(id: number): Job {
    const row = this.database.prepare<[number], JobRow>(`${SELECT_JOBS} WHERE id = ?`).get(id);
    if (!row) throw new InputError('The job is not in this workspace.');
    return jobOf(row);
  }

  order(id: number): JobOrder {
    const { call } = this.get(id);
    const select = this.database.prepare<[number], string[]>('SELECT request, files FROM jobs WHERE id = ?');
    const [request, files] = (select.raw().get(id) ?? []).map((text) => JSON.parse(text));
    return { call, request, files };
  }

  /** An export's file is not recorded, since it does not outlast the launch. */
  update({ id, status, finishedAt, result, failure }: Job): void {
    this.database
      .prepare('UPDATE jobs SET status = ?, finished_at = ?, result = ?, failure = ? WHERE id = ?')
      .run(
        status,
        finishedAt,
        result && JSON.stringify({ ...result, file: undefined }),
        failure && JSON.stringify(failure),
        id,
      );
  }

  remove(id: number): void {
    this.database.prepare('DELETE FROM jobs WHERE id = ?').run(id);
  }

  /** At opening: nothing can be running yet, so whatever claims to be was cut short. */
  recover(failure: Failure): void {
    this.database
      .prepare(
        "UPDATE jobs SET status = 'failed', failure = ?, finished_at = ? WHERE status IN ('queued', 'running')",
      )
      .run(JSON.stringify(failure), new Date().toISOString());
    this.database
      .prepare(
        "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE status = 'done' ORDER BY id DESC LIMIT -1 OFFSET ?)",
      )
      .run(KEPT_DONE_JOBS);
  }

  /** The paths that a job would read if it were resumed. */
  neededFiles(): string[] {
    return this.database
      .prepare<[], string>(
        "SELECT file.value FROM jobs, json_each(jobs.files) AS file WHERE status <> 'done'",
      )
      .pluck()
      .all();
  }

  addCheckpoints(jobId: number, checkpoints: Checkpoint[]): void {
    const insert = this.database.prepare(
      'INSERT INTO checkpoints (job_id, fingerprint, value) VALUES (?, ?, ?)',
    );
    for (const { fingerprint, value } of checkpoints) insert.run(jobId, fingerprint, value);
  }

  countCheckpoints(jobId: number, fingerprint: string): number {
    const count = this.database.prepare(
      'SELECT count(*) FROM checkpoints WHERE job_id = ? AND fingerprint = ?',
    );
    return count.pluck().get(jobId, fingerprint) as number;
  }

  /** In the order of their saving, and read afresh at each walk. One in another encoding counts as not saved. */
  checkpoints<Value>(jobId: number, fingerprint: string): Iterable<Value> {
    const next = this.database
      .prepare<unknown[], [number, Buffer]>(
        'SELECT rowid, value FROM checkpoints WHERE job_id = ? AND fingerprint = ? AND rowid > ? ORDER BY rowid LIMIT 1',
      )
      .raw();
    return {
      *[Symbol.iterator]() {
        for (let row = next.get(jobId, fingerprint, 0); row; row = next.get(jobId, fingerprint, row[0]))
          if (isEncoded(row[1])) yield decode<Value>(row[1]);
      },
    };
  }
}

function jobOf({ result, failure, ...row }: JobRow): Job {
  return {
    ...row,
    progress: null,
    result: result && JSON.parse(result),
    failure: failure && JSON.parse(failure),
  };
}
