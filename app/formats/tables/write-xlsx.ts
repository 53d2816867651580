import type { Cell as WorkbookCell } from 'write-excel-file/universal';
import { withinCell, withinSheets } from './sheet-limits.ts';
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

/** Numbers are stored as numbers and text as text, so nothing becomes a formula. */
export async function xlsxBytes(sheets: Sheet[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/universal');
  const workbook = sheets.map(({ name, rows, widths, frozenRows }) => ({
    sheet: name,
    data: rows.map((row) => row.map(workbookCell)),
    columns: widths?.map((width) => ({ width })),
    stickyRowsCount: frozenRows,
  }));
  const blob = await writeWorkbook(withinSheets(workbook)).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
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
  return { value: withinCell(String(value)), type: String, ...style };
}
