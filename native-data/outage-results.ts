import type { Database } from 'better-sqlite3';
import type { Page } from '../app/api/replies.ts';
import type { Request } from '../app/api/requests.ts';
import { fromWire, toWire } from '../app/api/wire.ts';
import type { OutageResult } from '../app/outages/results.ts';

export interface StoredOutage {
  position: number;
  /** The worst has 0. */
  rank: number;
  result: OutageResult;
}

/** The results of runs that screened one operating point. */
export class OutageResults {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(runId: number, outages: StoredOutage[]): void {
    const insert = this.database.prepare(
      'INSERT OR REPLACE INTO outage_results (item_id, position, rank, status, result) VALUES (?, ?, ?, ?, ?)',
    );
    for (const { position, rank, result } of outages)
      insert.run(runId, position, rank, result.status, toWire(result));
  }

  page({ id, offset, limit, order, status }: Request<'outages.results'>): Page<OutageResult> {
    const chosen = 'FROM outage_results WHERE item_id = @id AND (@status IS NULL OR status = @status)';
    const values = (sql: string): unknown[] =>
      this.database.prepare(sql).pluck().all({ id, status, offset, limit });
    const sorted = `ORDER BY ${order === 'list' ? 'position' : 'rank'} LIMIT @limit OFFSET @offset`;
    return {
      total: values(`SELECT count(*) ${chosen}`)[0] as number,
      rows: values(`SELECT result ${chosen} ${sorted}`).map((result) => fromWire(result as string)),
    };
  }

  /** Keeps a repair that was found after the screening. */
  addRepair(runId: number, { outage, repair }: OutageResult): void {
    this.database
      .prepare(
        "UPDATE outage_results SET result = json_set(result, '$.repair', json(?)) WHERE item_id = ? AND result ->> 'outage' = ?",
      )
      .run(toWire(repair), runId, outage);
  }

  named(runId: number, outage: string): OutageResult | undefined {
    const result = this.database
      .prepare<[number, string], string>(
        "SELECT result FROM outage_results WHERE item_id = ? AND result ->> 'outage' = ?",
      )
      .pluck()
      .get(runId, outage);
    return result === undefined ? undefined : fromWire(result);
  }

  /** In the list's order. */
  all(id: number): OutageResult[] {
    return this.page({ id, offset: 0, limit: Number.MAX_SAFE_INTEGER, order: 'list' }).rows;
  }
}
