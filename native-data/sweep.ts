import type { Database } from 'better-sqlite3';

const ROWS_PER_STEP = 100;
const PAGES_PER_STEP = 1000;

const DISCARDED = "(SELECT id FROM items WHERE state = 'discarded')";
const NOT_RESUMABLE =
  "(SELECT DISTINCT job_id FROM checkpoints EXCEPT SELECT id FROM jobs WHERE status <> 'done')";

const ITEM_TABLES = [
  'solutions',
  'scenarios',
  'results',
  'hour_details',
  'hours',
  'outage_results',
  'entries',
  'contents',
];

/** Rows that nothing needs, children before their parents. */
const WASTE = [
  ['checkpoints', `job_id IN ${NOT_RESUMABLE}`],
  ...ITEM_TABLES.map((table) => [table, `item_id IN ${DISCARDED}`]),
  ['items', "state = 'discarded'"],
];

/**
 * Removes a little of what was discarded, or gives a little space back to the disk; false when nothing is left.
 * Deleting a large dataset in one statement would freeze the app for seconds.
 */
export function sweepStep(database: Database): boolean {
  for (const [table, condition] of WASTE) {
    const some = `SELECT rowid FROM ${table} WHERE ${condition} LIMIT ${ROWS_PER_STEP}`;
    if (database.prepare(`DELETE FROM ${table} WHERE rowid IN (${some})`).run().changes > 0) return true;
  }
  const freePages = (): unknown => database.pragma('freelist_count', { simple: true });
  const before = freePages();
  if (before === 0) return false;
  // The file shrinks only when the journal is folded into it.
  database.exec(`PRAGMA incremental_vacuum(${PAGES_PER_STEP}); PRAGMA wal_checkpoint(PASSIVE)`);
  return freePages() !== before;
}
