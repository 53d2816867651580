import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import type { OutageList } from '../../outages/outage.ts';
import { decodeText, fileExtension } from '../bytes/text.ts';
import { isZip } from '../bytes/unpack.ts';
import { readCsv } from '../tables/read-csv.ts';
import type { Table } from '../tables/table.ts';
import { isChangeTable, readChangeTable } from './change-table.ts';
import { isCon, readCon } from './con.ts';
import { readTableList } from './table-list.ts';

/** A PSS/E contingency list, a MATPOWER change table or a CSV. An outage that cannot be applied whole is set aside. */
export function readOutageList(file: string, bytes: Uint8Array, grid: Case): OutageList {
  if (isZip(bytes))
    throw new InputError('an outage list is a text file; save this workbook as CSV', { file });
  const text = bytes.length === 0 ? '' : decodeText(bytes, file);
  const list =
    isCon(text) || fileExtension(file) === 'con'
      ? readCon(text, grid)
      : isChangeTable(text)
        ? readChangeTable(text, file, grid)
        : readTableList(/[,;|\t"]/.test(text) ? readCsv([bytes], file) : oneColumn(text, file), grid);
  if (list.outages.length > 0) return list;
  const [first] = list.setAside;
  if (!first) throw new InputError('the list holds no outage', { file });
  throw new InputError(`no outage of the list can be run; the first is ${first.id}, where ${first.reason}`, {
    file,
    line: first.line,
  });
}

/** Blanks in it are part of a name. */
function oneColumn(text: string, file: string): Table {
  const rows = text
    .split('\n')
    .flatMap((content, at) => (content.trim() === '' ? [] : [{ line: at + 1, cells: [content] }]));
  return { file, decimalMark: undefined, rows };
}
