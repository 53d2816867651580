import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import type { OutageList } from '../../outages/outage.ts';
import { decodeText, fileExtension } from '../bytes/text.ts';
import { isZip } from '../bytes/unpack.ts';
import { readCsv } from '../tables/read-csv.ts';
import { readTables } from '../tables/read-tables.ts';
import type { Table } from '../tables/table.ts';
import { CaseFinder } from './case-finder.ts';
import { isChangeTable, readChangeTable } from './change-table.ts';
import { isCon, readCon } from './con.ts';
import { ListBuilder } from './list-builder.ts';
import { Subsystems } from './subsystems.ts';
import { readTableList } from './table-list.ts';

/** A PSS/E contingency list, a MATPOWER change table or a table. An outage that cannot be applied whole is set aside. */
export function readOutageList(file: string, bytes: Uint8Array, grid: Case): OutageList {
  const finder = new CaseFinder(grid);
  const subsystems = new Subsystems(finder);
  const list = readList(file, bytes, finder, subsystems);
  return { ...list, warnings: [...list.warnings, ...new Set(subsystems.notes)] };
}

/** The same, where automatic statements may name subsystems. */
export function readList(
  file: string,
  bytes: Uint8Array,
  finder: CaseFinder,
  subsystems: Subsystems,
): OutageList {
  const list = listIn(file, bytes, finder, subsystems);
  if (list.outages.length > 0) return list;
  const [first] = list.setAside;
  if (!first)
    throw new InputError(['the list holds no outage', ...list.warnings.slice(0, 1)].join('. '), { file });
  throw new InputError(`no outage of the list can be run; the first is ${first.id}, where ${first.reason}`, {
    file,
    line: first.line,
  });
}

function listIn(file: string, bytes: Uint8Array, finder: CaseFinder, subsystems: Subsystems): OutageList {
  const builder = new ListBuilder(file);
  if (isZip(bytes)) {
    for (const sheet of readTables(bytes, file)) readTableList(sheet, finder, builder);
    return builder.finish();
  }
  const text = bytes.length === 0 ? '' : decodeText(bytes, file);
  if (fileExtension(file) === 'con' || isCon(text)) return readCon(text, file, finder, subsystems);
  builder.expectMatches(text, /\S[^\n]*/g);
  if (isChangeTable(text)) readChangeTable(text, file, finder.grid, builder);
  else readTableList(/[,;|\t"]/.test(text) ? readCsv([bytes], file) : oneColumn(text, file), finder, builder);
  return builder.finish();
}

/** Blanks in it are part of a name. */
function oneColumn(text: string, file: string): Table {
  const rows = text
    .split('\n')
    .flatMap((content, at) => (content.trim() === '' ? [] : [{ line: at + 1, cells: [content] }]));
  return { file, decimalMark: undefined, rows };
}
