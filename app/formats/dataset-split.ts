// One split of a dataset folder, read a few scenarios at a time from all of its tables side by side.
import { InputError } from '../base/errors.ts';
import { nameSome } from '../base/wording.ts';
import type { Scenario, SetAside } from '../grid/dataset.ts';
import type { Network } from '../grid/network.ts';
import { quote } from './bytes/text.ts';
import { readChanges } from './dataset-changes.ts';
import { readPrices } from './dataset-prices.ts';
import { type Folder, pathIn, readWhole } from './folder.ts';
import type { Draft } from './solutions/draft.ts';
import { finishReading } from './solutions/finish.ts';
import type { UnitOptions } from './solutions/units.ts';
import { looksNumeric } from './tables/numbers.ts';
import { readCsv } from './tables/read-csv.ts';
import { readSolutionTables } from './tables/read-solution-tables.ts';
import { readTables } from './tables/read-tables.ts';
import { scenarioKey } from './tables/section.ts';
import { cellText, detached, type Row, type Table } from './tables/table.ts';

export interface SplitFiles {
  folder: Folder;
  network: Network;
  loads: string;
  changes?: string;
  /** Paths by source, and `ac`. */
  solutions: Map<string, string>;
  wantsPrices?: boolean;
}

export interface Remarks {
  warn(warning: string): void;
  setAside(scenario: SetAside): void;
  /** A table has been read to its end. */
  finished?(): void;
}

const ROWS_IN_A_BATCH = 50;
/** A longer text would outlive the quick collections of garbage, and swell the heap. */
const PIECE_BYTES = 2 ** 15;

export async function countScenarios(files: SplitFiles): Promise<number> {
  let count = 0;
  for await (const { loads } of readDrafts(files, files.loads, 'loads', { warn: () => undefined }))
    if (loads) count++;
  return count;
}

export async function* readSplit(files: SplitFiles, remarks: Remarks): AsyncGenerator<Scenario> {
  const { folder, network } = files;
  const tables = Array.from(files.solutions, ([name, path]) => ({
    name,
    path,
    rows: new RowFinder(readDrafts(files, path, name, remarks)),
    lacking: [] as string[],
  }));
  const changed = new RowFinder(
    files.changes
      ? readChanges(network, folder.chunks(files.changes), pathIn(folder, files.changes))
      : [].values(),
  );
  const optima = files.solutions.get('ac') ?? '';
  const priced = new RowFinder(
    files.wantsPrices && /sv$/i.test(optima) ? readPrices(network, openCsv(folder, optima)) : [].values(),
  );
  const warnOf = (path: string | undefined, remark: string, ids: string[]): void => {
    if (ids.length > 0) remarks.warn(`${path}: ${remark} ${nameSome('scenario', 'scenarios', ids)}.`);
  };

  for await (const { id = '1', loads, failure, changes: inColumns } of readDrafts(
    files,
    files.loads,
    'loads',
    remarks,
  )) {
    if (!loads) {
      remarks.setAside({ id, reason: failure ?? 'its loads are not given' });
      continue;
    }
    const changes = (await changed.take(id))?.changes ?? inColumns;
    const scenario: Scenario = { id, loads, ...(changes && { changes }), sources: new Map() };
    for (const { name, rows, lacking } of tables) {
      const draft = await rows.take(id);
      if (draft?.changes) scenario.changes ??= draft.changes;
      if (draft?.caveats.length && name !== 'ac')
        scenario.caveats = [...new Set([...(scenario.caveats ?? []), ...draft.caveats])];
      if (!draft?.solution) lacking.push(id);
      else if (name === 'ac') scenario.truth = draft.solution;
      else scenario.sources.set(name, draft.solution);
    }
    const prices = scenario.truth && (await priced.take(id))?.prices;
    yield prices ? { ...scenario, prices } : scenario;
  }
  for (const { path, rows, lacking } of tables) {
    warnOf(path, 'Left out, for want of loads:', await rows.rest());
    warnOf(path, 'No solution for', lacking);
  }
  warnOf(files.changes, 'Left out, for want of loads:', await changed.rest());
}

/** Finds rows by scenario, in any order. It holds only those that it has had to pass over. */
class RowFinder<Item extends { id?: string }> {
  private readonly items: Iterator<Item> | AsyncIterator<Item>;
  private readonly passed = new Map<string, Item>();

  constructor(items: Iterator<Item> | AsyncIterator<Item>) {
    this.items = items;
  }

  async take(id: string): Promise<Item | undefined> {
    const key = scenarioKey(id);
    while (!this.passed.has(key) && (await this.advance()));
    const item = this.passed.get(key);
    this.passed.delete(key);
    return item;
  }

  /** The ids that were never taken. */
  async rest(): Promise<string[]> {
    while (await this.advance());
    return Array.from(this.passed.values(), ({ id = '1' }) => id);
  }

  private async advance(): Promise<boolean> {
    const next = await this.items.next();
    if (!next.done) this.passed.set(scenarioKey(next.value.id ?? '1'), next.value);
    return !next.done;
  }
}

async function* readDrafts(
  { folder, network }: SplitFiles,
  path: string,
  name: string,
  remarks: Pick<Remarks, 'warn' | 'finished'>,
): AsyncGenerator<Draft> {
  const file = pathIn(folder, path);
  const batches = /sv$/i.test(path)
    ? inBatches(openCsv(folder, path))
    : [readTables(readWhole(folder, path), file)];
  // The first batch settles the units for all.
  const units: UnitOptions = {};
  let [hasRows, hasLoads] = [false, false];
  for (const tables of batches) {
    const reading = readSolutionTables(network, tables, file, name === 'loads');
    const found = finishReading(network, reading, { ...units, source: name, layoutHasUnits: true });
    units.powerUnit ??= found.powerUnit ?? undefined;
    units.angleUnit ??= found.angleUnit ?? undefined;
    hasRows ||= reading.drafts.length > 0;
    hasLoads ||= found.quantities.includes('pd') || found.quantities.includes('qd');
    for (const warning of reading.warnings) remarks.warn(`${path}: ${warning}`);
    yield* reading.drafts;
  }
  if (name === 'loads' && hasRows && !hasLoads)
    throw new InputError('there are no loads in it: columns such as pd_1 and qd_1 are needed', { file });
  remarks.finished?.();
}

/** Cuts a table in our own wide layout into short ones. Any other comes whole, as does all from a row without numbers on. */
function* inBatches(table: Table): Generator<Table[]> {
  const rows = table.rows[Symbol.iterator]();
  let next = rows.next();
  if (next.done) return yield [{ ...table, rows: [] }];
  const header = next.value;
  const [first, ...others] = header.cells.map(cellText);
  let isPlain = first === 'scenario' && others.every((heading) => /^(status|[a-z_]+_\d+)$/.test(heading));
  const lineOf = new Map<string, number>();
  const checkIsNew = ({ line, cells }: Row): void => {
    const id = detached(cellText(cells[0]));
    const earlier = lineOf.get(scenarioKey(id));
    if (earlier)
      throw new InputError(`scenario ${quote(id)} is already on line ${earlier}`, { file: table.file, line });
    if (id !== '') lineOf.set(scenarioKey(id), line);
  };
  function* batch(): Generator<Row> {
    yield header;
    for (let size = 0; !next.done && (!isPlain || size < ROWS_IN_A_BATCH); size++, next = rows.next()) {
      isPlain &&= next.value.cells.some(looksNumeric);
      if (isPlain) checkIsNew(next.value);
      yield next.value;
    }
  }
  next = rows.next();
  do yield [{ ...table, rows: batch() }];
  while (isPlain && !next.done);
}

function openCsv(folder: Folder, path: string): Table {
  function* pieces(): Generator<Uint8Array> {
    for (const chunk of folder.chunks(path))
      for (let start = 0; start < chunk.length; start += PIECE_BYTES)
        yield chunk.subarray(start, start + PIECE_BYTES);
  }
  return readCsv(pieces(), pathIn(folder, path));
}
