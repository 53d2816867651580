// What `export_to_csv_folder` writes: a file for each list, and `<list>-<attribute>.csv` for each series.
import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import { entriesIn, type Folder, pathIn } from '../folder.ts';
import { cellNumber } from '../tables/numbers.ts';
import { readCsv } from '../tables/read-csv.ts';
import { detached, opened, placeIn, type Row, type Table } from '../tables/table.ts';
import {
  LIST_NAMES,
  ONE_SNAPSHOT,
  type Snapshot,
  snapshotsOf,
  type StoredList,
  type StoredNetwork,
  type StoredSeries,
} from './network.ts';

export const isPypsaFolder = (folder: Folder): boolean =>
  entriesIn(folder, '', 'files', /^buses\.csv$/).length > 0;

export function readCsvFolder(folder: Folder): StoredNetwork {
  const files = entriesIn(folder, '', 'files', /\.csv$/);
  const times = files.includes('snapshots.csv') ? readList(folder, 'snapshots.csv') : undefined;
  const snapshots = times ? snapshotsOf(times.names, (name) => times.columns.get(name)) : ONE_SNAPSHOT;
  const lists = new Map<string, StoredList>();
  for (const name of LIST_NAMES)
    if (files.includes(`${name}.csv`)) lists.set(name, readList(folder, `${name}.csv`));
  for (const file of files) {
    const [, name, attribute] = /^(\w+)-(\w+)\.csv$/.exec(file) ?? [];
    const list = lists.get(name);
    if (!list && LIST_NAMES.includes(name))
      throw new InputError(`${name}.csv is missing beside it`, { file: pathIn(folder, file) });
    list?.series.set(attribute, () => readSeries(folder, file, list, snapshots));
  }
  return { path: folder.path, snapshots, lists };
}

function open(folder: Folder, file: string): { table: Table; header: string[]; rows: Iterable<Row> } {
  const table = readCsv(folder.chunks(file), pathIn(folder, file), { byHeader: true });
  const { head, rows } = opened(table);
  const header = head[0]?.cells.map((cell) => detached(String(cell).trim())) ?? [];
  function* body(): Generator<Row> {
    for (const row of rows) {
      if (row.cells.length !== header.length)
        throw new InputError(
          `this row has ${row.cells.length} cells, but the header has ${header.length}`,
          placeIn(table, row.line),
        );
      if (row !== head[0]) yield row;
    }
  }
  return { table, header, rows: body() };
}

function readList(folder: Folder, file: string): StoredList {
  const { table, header, rows: given } = open(folder, file);
  const rows = [...given];
  const column = (at: number): string[] => rows.map(({ cells }) => String(cells[at]).trim());
  return {
    names: column(0),
    columns: new Map(
      header.flatMap((heading, at) =>
        at > 0 || heading === 'period' || heading === 'scenario' ? [[heading, column(at)]] : [],
      ),
    ),
    decimalMark: table.decimalMark,
    series: new Map(),
    place: (row) => placeIn(table, rows[row].line),
  };
}

function readSeries(
  folder: Folder,
  file: string,
  { names }: StoredList,
  snapshots: Snapshot[],
): StoredSeries {
  const { table, header, rows } = open(folder, file);
  const known = new Set(names);
  const stranger = header.slice(1).find((name) => !known.has(name));
  if (stranger !== undefined)
    throw new InputError(`${quote(stranger)} is not in ${file.replace(/-.*/, '.csv')}`, placeIn(table, 1));
  const byTime = new Map(snapshots.map(({ time }, at) => [time, at]));
  const columns = header.slice(1).map(() => new Float64Array(snapshots.length));
  const filled = new Set<number>();
  for (const { cells, line } of rows) {
    // PyPSA numbers the rows from 0, and once wrote their times.
    const label = String(cells[0]).trim();
    const isNumbered = label === String(filled.size) && filled.size < snapshots.length;
    const at = isNumbered ? filled.size : byTime.get(label);
    if (at === undefined || filled.size === filled.add(at).size)
      throw new InputError(
        `${quote(label)} is ${at === undefined ? 'not one of the snapshots' : 'given twice'}`,
        placeIn(table, line),
      );
    columns.forEach((values, column) => {
      const value = cellNumber(cells[column + 1], table.decimalMark ?? '.');
      if (typeof value === 'string')
        throw new InputError(
          `${quote(String(cells[column + 1]))} ${value}`,
          placeIn(table, line, header[column + 1]),
        );
      values[at] = value;
    });
  }
  if (filled.size < snapshots.length)
    throw new InputError(`it has ${filled.size} of the ${snapshots.length} snapshots`, { file: table.file });
  return new Map(columns.map((values, column) => [header[column + 1], values]));
}
