// Excel's own limits. It offers to "repair" a workbook that passes one, and drops what is beyond.
import { InputError } from '../../base/errors.ts';

export const SHEET_LIMITS = { columns: 16_384, rows: 1_048_576, name: 31, text: 32_767, rowHeight: 409 };

const CUT = '… (cut short)';

export const withinCell = (text: string): string =>
  text.length <= SHEET_LIMITS.text
    ? text
    : text.slice(0, SHEET_LIMITS.text - CUT.length).toWellFormed() + CUT;

interface SheetData<Row> {
  sheet?: string;
  data: Row[];
  /** The rows of its header. */
  stickyRowsCount?: number;
}

/** Each gets a legal name of its own. One with too many rows goes on in further sheets, under the same header. */
export function withinSheets<Sheet extends SheetData<unknown[]>>(sheets: Sheet[]): Sheet[] {
  const taken = new Set<string>();
  return sheets.flatMap((sheet) => {
    const { data, stickyRowsCount: headerRows = 0 } = sheet;
    if (data.some((row) => row.length > SHEET_LIMITS.columns))
      throw new InputError(
        `"${sheet.sheet}" has more than the ${SHEET_LIMITS.columns} columns of a sheet; export it as CSV`,
      );
    const room = SHEET_LIMITS.rows - headerRows;
    return Array.from({ length: Math.max(1, Math.ceil((data.length - headerRows) / room)) }, (_, part) => ({
      ...sheet,
      sheet: sheetName(sheet.sheet ?? '', taken),
      data: data
        .slice(0, headerRows)
        .concat(data.slice(headerRows + part * room, headerRows + (part + 1) * room)),
    }));
  });
}

function sheetName(wanted: string, taken: Set<string>): string {
  const legal = wanted.replace(/[[\]:*?/\\]|^'|'$/g, ' ').trim() || 'Sheet';
  let name = legal.slice(0, SHEET_LIMITS.name);
  for (let copy = 2; taken.has(name.toLowerCase()); copy++)
    name = `${legal.slice(0, SHEET_LIMITS.name - 5)} ${copy}`;
  taken.add(name.toLowerCase());
  return name;
}
