import type { Cell as WorkbookCell } from 'write-excel-file/universal';
import type { OutputCell } from './write-csv.ts';

export interface StyledCell {
  value: OutputCell;
  bold?: boolean;
  /** An Excel number format, such as `0.00E+00`. */
  format?: string;
  wrap?: boolean;
}

export interface Sheet {
  name: string;
  rows: (OutputCell | StyledCell)[][];
  /** In characters. */
  widths?: number[];
  frozenRows?: number;
}

/** Excel's own limits. */
export const SHEET_LIMITS = { columns: 16_384, rows: 1_048_576, name: 31, text: 32_767 };

/** Numbers are stored as numbers and text as text, so nothing becomes a formula. */
export async function xlsxBytes(sheets: Sheet[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/universal');
  const taken = new Set<string>();
  const workbook = sheets.map(({ name, rows, widths, frozenRows }) => ({
    sheet: sheetName(name, taken),
    data: rows.map((row) => row.map(workbookCell)),
    columns: widths?.map((width) => ({ width })),
    stickyRowsCount: frozenRows,
  }));
  const blob = await writeWorkbook(workbook).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

function sheetName(wanted: string, taken: Set<string>): string {
  const legal = wanted.replace(/[[\]:*?/\\]|^'|'$/g, ' ').trim() || 'Sheet';
  let name = legal.slice(0, SHEET_LIMITS.name);
  for (let copy = 2; taken.has(name.toLowerCase()); copy++)
    name = `${legal.slice(0, SHEET_LIMITS.name - 5)} ${copy}`;
  taken.add(name.toLowerCase());
  return name;
}

function workbookCell(cell: OutputCell | StyledCell): WorkbookCell {
  const { value, bold, format, wrap }: StyledCell =
    typeof cell === 'object' && cell !== null ? cell : { value: cell };
  if (value === null || value === '' || Number.isNaN(value)) return null;
  const style = {
    ...(bold && { fontWeight: 'bold' as const }),
    ...(wrap && { wrap, alignVertical: 'top' as const }),
  };
  if (typeof value === 'number' && Number.isFinite(value)) return { value, type: Number, format, ...style };
  return { value: String(value).slice(0, SHEET_LIMITS.text), type: String, ...style };
}
