import { FONT_FAMILY } from '../theme/naive-overrides.ts';
import type { GridColumn } from './columns.ts';

const SAMPLED_ROWS = 60;
// In pixels. Text wider than WIDEST_TEXT is cut or wrapped unless there is room, and shown in full on hover.
const WIDEST_TEXT = 156;
const WIDEST_WITH_ROOM = 480;
const PADDING = 18;
const TONE_ICON = 20;

const ruler = new OffscreenCanvas(1, 1).getContext('2d');

function widest(texts: string[]): number {
  return Math.max(0, ...texts.map((text) => ruler?.measureText(text).width ?? 0));
}

/** In pixels. Spare room is shared in proportion to `wanted`. */
export interface ColumnWidth {
  least: number;
  wanted: number;
}

/** Judged from a sample because most rows are never drawn. */
export function columnWidths<Row>(columns: GridColumn<Row>[], rows: Row[]): ColumnWidth[] {
  // Semibold, so that headings and stressed rows fit too.
  if (ruler) ruler.font = `600 12.5px ${FONT_FAMILY}`;
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const sample = rows.filter((_row, index) => index % stride === 0);
  return columns.map((column) => {
    // In a column of numbers, every digit and sign is as wide as a zero.
    const texts = sample.map((row) =>
      column.numeric ? column.text(row).replace(/[\d-]/g, '0') : column.text(row),
    );
    const cell = widest([...new Set(texts)]) + (column.tone ? TONE_ICON : 0);
    const heading = [column.title, column.unit ?? ''].join(' ');
    const least = Math.max(widest(heading.split(' ')), Math.min(cell, WIDEST_TEXT));
    const wanted = Math.max(widest([heading]), Math.min(cell, WIDEST_WITH_ROOM));
    return { least: Math.ceil(least) + PADDING, wanted: Math.ceil(wanted) + PADDING };
  });
}
