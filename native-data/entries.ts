import type { Database } from 'better-sqlite3';
import { decode } from './encoding.ts';

/** Encoded by the job's process, which spares the main process the work. */
export interface EntryRow {
  position: number;
  value: Uint8Array;
}

/** What a study worked out for each of its items. They are added in order, so a run always holds its first so many. */
export class Entries {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(runId: number, rows: EntryRow[]): void {
    const insert = this.database.prepare('INSERT INTO entries (item_id, position, value) VALUES (?, ?, ?)');
    for (const { position, value } of rows) insert.run(runId, position, value);
  }

  count(runId: number): number {
    return this.database
      .prepare('SELECT count(*) FROM entries WHERE item_id = ?')
      .pluck()
      .get(runId) as number;
  }

  /** One at a time, each in a read of its own: a long read would keep SQLite from folding its journal. */
  *read(runId: number): Generator<unknown> {
    const select = this.database
      .prepare<[number, number], Buffer>('SELECT value FROM entries WHERE item_id = ? AND position = ?')
      .pluck();
    for (let position = 0, value; (value = select.get(runId, position)); position++) yield decode(value);
  }
}
