import type { Database } from 'better-sqlite3';
import { type ScenarioRow, type Split, TRUE_SOURCE } from '../app/api/items.ts';
import { fromWire, toWire } from '../app/api/wire.ts';
import type { Scenario } from '../app/grid/dataset.ts';
import { InputError } from '../app/base/errors.ts';
import { decode, encode, toBlob, toVector } from './encoding.ts';

export interface StoredScenario extends Scenario, Omit<ScenarioRow, 'scenario' | 'sources'> {
  position: number;
}

interface LoadsRow {
  position: number;
  name: string;
  loads: Buffer;
  changes: string | null;
  caveats: string | null;
}

const IN_TRAINING = ' (train)';

/** The scenarios of datasets: a row for each, and one for each solution, so that no value grows with a dataset. */
export class Scenarios {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  add(datasetId: number, scenarios: StoredScenario[]): void {
    const addScenario = this.database
      .prepare(`INSERT INTO scenarios (item_id, position, name, split, load_mw, load_mvar, loads, changes, caveats)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`);
    const addSolution = this.database.prepare(
      'INSERT INTO solutions (item_id, position, source, solution, prices) VALUES (?, ?, ?, ?, ?)',
    );
    for (const {
      position,
      id,
      split,
      loadMw,
      loadMvar,
      loads,
      changes,
      caveats,
      truth,
      prices,
      sources,
    } of scenarios) {
      addScenario.run(
        datasetId,
        position,
        id,
        split,
        loadMw,
        loadMvar,
        toBlob(loads),
        changes && toWire(changes),
        caveats && toWire(caveats),
      );
      if (truth) addSolution.run(datasetId, position, TRUE_SOURCE, toBlob(truth), prices && encode(prices));
      for (const [source, solution] of sources)
        addSolution.run(datasetId, position, source, toBlob(solution), null);
    }
  }

  list(datasetId: number, offset: number, limit: number): ScenarioRow[] {
    return this.database
      .prepare<number[], Omit<ScenarioRow, 'sources'> & { sources: string }>(
        `SELECT name AS scenario, split, load_mw AS loadMw, load_mvar AS loadMvar,
           (SELECT json_group_array(source) FROM solutions
            WHERE item_id = scenarios.item_id AND position = scenarios.position) AS sources
         FROM scenarios WHERE item_id = ? AND position >= ? ORDER BY position LIMIT ?`,
      )
      .all(datasetId, offset, limit)
      .map((row) => ({ ...row, sources: JSON.parse(row.sources) }));
  }

  /** Each reader gives the truth and the named sources, and leaves the rest on disk. Naming `ac` adds its prices. */
  ofSplit(datasetId: number, split: Split, sources: string[]): Scenario[] {
    return this.read(datasetId, sources, 'split = ?', split);
  }

  /** For `named`. In `all`, a training scenario is marked as such if a test scenario has its name. */
  names(datasetId: number, split: Split | 'all'): string[] {
    const select = this.database.prepare<unknown[], string>(
      'SELECT name FROM scenarios WHERE item_id = ? AND split = ? ORDER BY position',
    );
    if (split !== 'all') return select.pluck().all(datasetId, split);
    const test = new Set(this.names(datasetId, 'test'));
    const train = this.names(datasetId, 'train').map((name) => (test.has(name) ? name + IN_TRAINING : name));
    return [...train, ...test];
  }

  /** Every `step`th scenario. */
  sample(datasetId: number, step: number, sources: string[]): Scenario[] {
    return this.read(datasetId, sources, 'position % ? = 0', step);
  }

  /** A name that both splits use means the scenario of the `preferred` one. */
  named(datasetId: number, name: string, sources: string[], preferred: Split = 'test'): Scenario {
    const [scenario] = this.read(datasetId, sources, 'name = ? AND split = ?', name, preferred);
    const found = scenario ?? this.read(datasetId, sources, 'name = ?', name)[0];
    if (found) return found;
    if (!name.endsWith(IN_TRAINING)) throw new InputError(`The dataset has no scenario "${name}".`);
    return { ...this.named(datasetId, name.slice(0, -IN_TRAINING.length), sources, 'train'), id: name };
  }

  private read(datasetId: number, sources: string[], condition: string, ...values: unknown[]): Scenario[] {
    // The plus keeps SQLite from walking the whole dataset in order, where the index of names would serve.
    const order = condition.startsWith('name') ? '+position' : 'position';
    const select = this.database.prepare<unknown[], LoadsRow>(
      `SELECT position, name, loads, changes, caveats FROM scenarios WHERE item_id = ? AND ${condition} ORDER BY ${order}`,
    );
    const selectSolution = this.database
      .prepare<unknown[], [Buffer, Buffer | null]>(
        'SELECT solution, prices FROM solutions WHERE item_id = ? AND position = ? AND source = ?',
      )
      .raw();
    return Array.from(select.iterate(datasetId, ...values), ({ position, name, loads, changes, caveats }) => {
      const scenario: Scenario = { id: name, loads: toVector(loads), sources: new Map() };
      if (changes) scenario.changes = fromWire(changes);
      if (caveats) scenario.caveats = fromWire(caveats);
      for (const source of new Set([TRUE_SOURCE, ...sources])) {
        const [blob, prices] = selectSolution.get(datasetId, position, source) ?? [];
        if (prices && sources.includes(TRUE_SOURCE)) scenario.prices = decode(prices);
        if (blob && source === TRUE_SOURCE) scenario.truth = toVector(blob);
        else if (blob) scenario.sources.set(source, toVector(blob));
      }
      return scenario;
    });
  }
}
