import type { GridColumn } from './columns.ts';

const SAMPLED_ROWS = 60;
/** In characters, as are the next two. Longer text is cut unless there is room, and shown in full on hover. */
const LONGEST_TEXT = 24;
const LONGEST_WITH_ROOM = 70;
const TONE_ICON = 2;
const PADDING_PX = 16;

/** A CSS grid track for each column, judged from a sample because most rows are never drawn. */
export function columnTracks<Row>(columns: GridColumn<Row>[], rows: Row[]): string[] {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const sample = rows.filter((_row, index) => index % stride === 0);
  return columns.map((column) => {
    const longestWord = Math.max(...column.title.split(' ').map((word) => word.length));
    const longestCell = Math.max(0, ...sample.map((row) => column.text(row).length));
    const cell = column.tone ? longestCell + TONE_ICON : longestCell;
    const least = Math.max(longestWord, column.unit?.length ?? 0, Math.min(cell, LONGEST_TEXT));
    const wanted = Math.max(column.title.length, Math.min(cell, LONGEST_WITH_ROOM), 8);
    return `minmax(calc(${least} * var(--character) + ${PADDING_PX}px), ${wanted}fr)`;
  });
}
