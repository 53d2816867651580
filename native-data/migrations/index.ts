import type { Database } from 'better-sqlite3';
import { firstTables } from './001-first-tables.ts';
import { schedulesAndOutages } from './002-schedules-and-outages.ts';
import { declaredStudies } from './003-declared-studies.ts';

/** Step n turns version n - 1 into version n. Only ever add to the end: released steps have already run. */
export const MIGRATIONS: readonly string[] = [firstTables, schedulesAndOutages, declaredStudies];

export function schemaVersion(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

/** All pending steps and the new version are committed together, or none is. */
export function migrate(database: Database, steps = MIGRATIONS): void {
  const pending = steps.slice(schemaVersion(database));
  if (pending.length === 0) return;
  database.transaction(() => {
    for (const step of pending) database.exec(step);
    database.pragma(`user_version = ${steps.length}`);
  })();
}
