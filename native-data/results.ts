import type { Database } from 'better-sqlite3';
import type { ResultRow } from '../app/api/items.ts';
import { fromWire, toWire } from '../app/api/wire.ts';
import { InputError } from '../app/base/errors.ts';
import { resultLine } from '../app/report/restoration-tables.ts';
import type { ScenarioResult } from '../app/run/restore/results.ts';
import { toBlob, toVector } from './encoding.ts';

export interface StoredResult {
  position: number;
  result: ScenarioResult;
}

interface Row {
  result: string;
  solution: Buffer | null;
}

/** The restored scenarios of runs. */
export class Results {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(runId: number, results: StoredResult[]): void {
    const insert = this.database.prepare(
      'INSERT INTO results (item_id, position, scenario, line, result, solution) VALUES (?, ?, ?, ?, ?, ?)',
    );
    for (const { position, result } of results) {
      const solution = result.status === 'failed' ? null : toBlob(result.solution);
      const rest = toWire({ ...result, solution: undefined });
      insert.run(runId, position, result.scenario, toWire(resultLine(result)), rest, solution);
    }
  }

  list(runId: number, offset: number, limit: number): ResultRow[] {
    return this.database
      .prepare<number[], string>(
        'SELECT line FROM results WHERE item_id = ? AND position >= ? ORDER BY position LIMIT ?',
      )
      .pluck()
      .all(runId, offset, limit)
      .map((line) => fromWire(line));
  }

  *all(runId: number): Generator<ScenarioResult> {
    const select = this.database.prepare<[number], Row>(
      'SELECT result, solution FROM results WHERE item_id = ? ORDER BY position',
    );
    for (const row of select.iterate(runId)) yield resultOf(row);
  }

  named(runId: number, scenario: string): ScenarioResult {
    const row = this.database
      .prepare<[number, string], Row>(
        'SELECT result, solution FROM results WHERE item_id = ? AND scenario = ?',
      )
      .get(runId, scenario);
    if (!row) throw new InputError(`The run has no scenario "${scenario}".`);
    return resultOf(row);
  }
}

function resultOf({ result, solution }: Row): ScenarioResult {
  return Object.assign(fromWire<ScenarioResult>(result), solution && { solution: toVector(solution) });
}
