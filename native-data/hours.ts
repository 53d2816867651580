import type { Database } from 'better-sqlite3';
import { HOUR_COUNTS, HOUR_FIGURES, type HourFigures, type HourView } from '../app/api/planning.ts';
import { fromWire, toWire } from '../app/api/wire.ts';
import { InputError } from '../app/base/errors.ts';
import { hourCounts } from '../app/report/hour-map.ts';
import type { HourResult, HourStatus } from '../app/schedule/results.ts';
import { decode, encode, toBlob, toVector } from './encoding.ts';

/** An hour as it is written. A job's process prepares it, which spares the main process the work. */
export interface HourRow {
  position: number;
  scenario: string;
  status: HourStatus;
  figures: string;
  result: string;
  scheduledMw: Uint8Array;
  point: Uint8Array | null;
}

const COLUMNS = [...HOUR_FIGURES, ...HOUR_COUNTS] as const;
type Figures = Record<(typeof COLUMNS)[number], number | null> & { causes: string[] };

export function hourRow({ position, result, scheduledMw, point }: HourView): HourRow {
  const figures = {
    ...Object.fromEntries(HOUR_FIGURES.map((figure) => [figure, result[figure]])),
    ...hourCounts(result),
    causes: result.causes.map(({ title }) => title),
  };
  return {
    position,
    scenario: result.scenario,
    status: result.status,
    figures: JSON.stringify(figures),
    result: toWire(result),
    scheduledMw: toBlob(scheduledMw),
    point: point ? encode(point) : null,
  };
}

/** The hours of restored schedules. They are added in order, so a run always holds its first so many. */
export class Hours {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(runId: number, rows: HourRow[]): void {
    const addHour = this.database.prepare(
      'INSERT INTO hours (item_id, position, scenario, status, figures) VALUES (?, ?, ?, ?, ?)',
    );
    const addDetails = this.database.prepare(
      'INSERT INTO hour_details (item_id, position, result, scheduled_mw, point) VALUES (?, ?, ?, ?, ?)',
    );
    for (const { position, scenario, status, figures, result, scheduledMw, point } of rows) {
      addHour.run(runId, position, scenario, status, figures);
      addDetails.run(runId, position, result, scheduledMw, point);
    }
  }

  count(runId: number): number {
    return this.database.prepare('SELECT count(*) FROM hours WHERE item_id = ?').pluck().get(runId) as number;
  }

  /** Without a run, there are no hours yet. */
  figures(runId: number | undefined, offset = 0): HourFigures {
    const rows = this.database
      .prepare<unknown[], [HourStatus, string]>(
        'SELECT status, figures FROM hours WHERE item_id = ? AND position >= ? ORDER BY position',
      )
      .raw()
      .all(runId, offset);
    const hours = rows.map(([, figures]): Figures => JSON.parse(figures));
    const columns = COLUMNS.map((name) => [name, Float64Array.from(hours.map((hour) => hour[name] ?? NaN))]);
    return {
      ...Object.fromEntries(columns),
      offset,
      status: rows.map(([status]) => status),
      causes: hours.map(({ causes }) => causes),
    };
  }

  /** Of the named hours or of all, in order. */
  positions(runId: number, scenarios?: string[] | null): number[] {
    if (!scenarios) return [...Array(this.count(runId)).keys()];
    return scenarios.map((name) => this.positionOf(runId, name)).sort((first, second) => first - second);
  }

  private positionOf(runId: number | undefined, scenario: string): number {
    const position = this.database
      .prepare<unknown[], number>('SELECT position FROM hours WHERE item_id = ? AND scenario = ?')
      .pluck()
      .get(runId, scenario);
    if (position === undefined) throw new InputError(`The run has no restored hour "${scenario}".`);
    return position;
  }

  named(runId: number | undefined, scenario: string): HourView {
    const [hour] = this.read(runId, [this.positionOf(runId, scenario)]);
    return hour;
  }

  /** One at a time, each in a read of its own: a long read would keep SQLite from folding its journal. */
  *read(runId: number | undefined, positions: Iterable<number>): Generator<HourView> {
    const select = this.database
      .prepare<unknown[], [string, Buffer, Buffer | null]>(
        'SELECT result, scheduled_mw, point FROM hour_details WHERE item_id = ? AND position = ?',
      )
      .raw();
    for (const position of positions) {
      const row = select.get(runId, position);
      if (!row) throw new InputError('The run is not in this workspace; it may have been deleted.');
      const hour = { position, result: fromWire<HourResult>(row[0]), scheduledMw: toVector(row[1]) };
      yield row[2] ? { ...hour, point: decode(row[2]) } : hour;
    }
  }

  *results(runId: number): Generator<HourResult> {
    const select = this.database.prepare<[number], string>(
      'SELECT result FROM hour_details WHERE item_id = ? ORDER BY position',
    );
    for (const result of select.pluck().iterate(runId)) yield fromWire(result);
  }
}
