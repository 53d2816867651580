// What the reader of one table is given, and how it finds that table in its file.
import { InputError, type Place } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { quote } from '../bytes/text.ts';
import { unpack } from '../bytes/unpack.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import { readTables } from '../tables/read-tables.ts';
import { type InputFile, opened, type OpenTable, placeIn } from '../tables/table.ts';
import { Usage } from '../tables/usage.ts';
import { VALUE_WORDS } from './headings.ts';
import { AmbiguityError, type ScheduleReading, type TableKind, type TableReport } from './reading.ts';

/** By `nameKey` of a name in the tables: the case's names for it. Several make a plant, and none leave it out. */
export type NameMap = Map<string, { targets: string[]; file?: string; bySize?: boolean; isUsed?: boolean }>;

/** What the tables of one study have in common. */
export interface Shared {
  grid: Case;
  reading: ScheduleReading;
  names: NameMap;
  warnings: string[];
  reports: TableReport[];
  /** By the name of a file, which may hold several of the tables. */
  usages: Map<string, Usage>;
}

export function sharedContext(grid: Case, reading: ScheduleReading): Shared {
  return { grid, reading, names: new Map(), warnings: [], reports: [], usages: new Map() };
}

/** The last step of any reading: to name what no table used. */
export function nameUnread({ usages, warnings }: Shared): void {
  for (const [file, { unread }] of usages) if (unread) warnings.push(`${file}: ${unread}.`);
}

export interface TableContext extends Shared {
  kind: TableKind;
  report: TableReport;
  usage: Usage;
  /** Other files hold more of this kind of table. */
  isPart: boolean;
  /** By `nameKey`: the names that the user leaves out of this table alone. */
  leftOut: Set<string>;
  place(line?: number, column?: string): Place;
  warn(text: string): void;
}

export function tableContext(shared: Shared, kind: TableKind, file: string, isPart = false): TableContext {
  const report: TableReport = { kind, file, matched: [], unmatched: [], ignored: [] };
  const usage = shared.usages.get(file) ?? new Usage();
  shared.usages.set(file, usage);
  shared.reports.push(report);
  const leftOut = Object.entries(shared.reading.leaveOut ?? {}).find(([name]) => name === file)?.[1];
  return {
    ...{ ...shared, kind, report, usage, isPart, leftOut: new Set(leftOut?.map(nameKey)) },
    place: (line, column) =>
      line === undefined
        ? { file, at: report.sheet && `sheet "${report.sheet}"` }
        : placeIn({ file, sheet: report.sheet, decimalMark: undefined, rows: [] }, line, column),
    warn: (text) => shared.warnings.push(`${file}: ${text}.`),
  };
}

/** Says which columns of a header are read. All others will be named. */
export function useColumns(
  { usage, report }: TableContext,
  columns: { at: number; heading: string }[],
  used: ({ at?: number } | undefined)[],
): void {
  const places = new Set(used.map((column) => column?.at));
  for (const { at, heading } of columns) {
    const key = `${report.sheet} ${at}`;
    if (places.has(at)) usage.use('column', key);
    else if (heading !== '') {
      usage.meet('column', heading, key);
      report.ignored.push(heading);
    }
  }
}

/** The file's table. Of several sheets, it is the one asked for, the only one that `fits`, or the one named for its kind. */
export function openTable(
  context: TableContext,
  { name, bytes }: InputFile,
  fits: (table: OpenTable) => boolean,
): OpenTable {
  const { kind, reading, report, usage } = context;
  const tables = readTables(unpack(bytes, name), name)
    .map(opened)
    .filter(({ head }) => head.length > 0);
  if (tables.length === 0) throw new InputError('the file is empty', { file: name });
  const wanted = tables[0].sheet === undefined ? undefined : reading.sheet?.[kind];
  const fitting = tables.length > 1 ? tables.filter(fits) : tables;
  const named = fitting.filter(({ sheet = '' }) => VALUE_WORDS[kind].test(sheet.toLowerCase()));
  const asked = tables.filter(({ sheet }) => sheet?.trim().toLowerCase() === wanted?.trim().toLowerCase());
  const [chosen] = (wanted ? [asked] : [fitting, named]).find(({ length }) => length === 1) ?? [];
  if (!chosen) {
    const options = (wanted || fitting.length === 0 ? tables : fitting).map(({ sheet = '' }) => ({
      label: `sheet ${sheet}`,
      flag: `--sheet ${kind}=${quote(sheet)}`,
      reading: { sheet: { ...reading.sheet, [kind]: sheet } },
    }));
    const text = wanted
      ? `the workbook has no sheet ${quote(wanted)}`
      : `more than one sheet could hold the ${kind}`;
    throw new AmbiguityError(text, options, { file: name });
  }
  if (chosen.sheet === undefined) return chosen;
  report.sheet = chosen.sheet;
  usage.use('sheet', chosen.sheet);
  for (const { sheet = '' } of tables) usage.meet('sheet', sheet);
  if (!wanted && fitting.length > 1)
    context.warn(`the ${kind} table is sheet ${quote(chosen.sheet ?? '')}; --sheet chooses another`);
  return chosen;
}
