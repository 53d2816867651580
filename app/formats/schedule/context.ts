// What the reader of one table is given, and how it finds that table in its file.
import { InputError, type Place } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { quote } from '../bytes/text.ts';
import { unpack } from '../bytes/unpack.ts';
import { readTables } from '../tables/read-tables.ts';
import { type InputFile, opened, type OpenTable, placeIn } from '../tables/table.ts';
import { VALUE_WORDS } from './headings.ts';
import { AmbiguityError, type ScheduleReading, type TableKind, type TableReport } from './reading.ts';

/** By `nameKey` of a name in the tables: the case's name, or null to leave it out. */
export type NameMap = Map<string, string | null>;

export interface Shared {
  grid: Case;
  reading: ScheduleReading;
  names: NameMap;
  warnings: string[];
}

export interface TableContext extends Shared {
  kind: TableKind;
  report: TableReport;
  place(line?: number, column?: string): Place;
  warn(text: string): void;
}

export function tableContext(shared: Shared, kind: TableKind, file: string): TableContext {
  const report: TableReport = { kind, file, matched: [], unmatched: [], ignored: [] };
  return {
    ...{ ...shared, kind, report },
    place: (line, column) =>
      line === undefined
        ? { file, at: report.sheet && `sheet "${report.sheet}"` }
        : placeIn({ file, sheet: report.sheet, decimalMark: undefined, rows: [] }, line, column),
    warn: (text) => shared.warnings.push(`${file}: ${text}.`),
  };
}

/** The file's table. Of several sheets, it is the one asked for, the only one that `fits`, or the one named for its kind. */
export async function openTable(
  context: TableContext,
  { name, bytes }: InputFile,
  fits: (table: OpenTable) => boolean,
): Promise<OpenTable> {
  const { kind, reading, report } = context;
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
  if (chosen.sheet !== undefined) report.sheet = chosen.sheet;
  if (!wanted && fitting.length > 1)
    context.warn(`the ${kind} table is sheet ${quote(chosen.sheet ?? '')}; --sheet chooses another`);
  return chosen;
}
