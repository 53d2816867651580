import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces.js';
import {
  type Fact,
  printedNotes,
  REPORT_THEME,
  SHADE,
  type Table,
} from '../../app/report/documents/model.ts';

// In points.
const FONT_SIZE = 8;
const CHARACTER_WIDTH = 0.54 * FONT_SIZE;
const PADDING = 4;
/** Text up to this wide stays on one line; longer text takes what room is left, and wraps. */
const UNWRAPPED_WIDTH = 70;
/** A table of few columns stays narrow, so that the eye can follow a row. */
const MOST_SLACK = 70;
const LABEL_SHARES = { usual: 0.2, long: 0.6 };

const longest = (texts: string[]): number => Math.max(0, ...texts.map(({ length }) => length));
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

function layout(isStrong: (line: number) => boolean): CustomTableLayout {
  return {
    hLineWidth: (line) => (line === 0 ? 0 : 0.5),
    hLineColor: (line) => (isStrong(line) ? REPORT_THEME.muted : REPORT_THEME.gridLine),
    vLineWidth: () => 0,
    paddingLeft: () => PADDING,
    paddingRight: () => PADDING,
    paddingTop: () => 2,
    paddingBottom: () => 1.5,
  };
}

/** Widths are fixed because pdfmake would let one long name push the table off the page. */
function columnWidths({ columns, printed }: Table, tableWidth: number): number[] {
  const room = tableWidth - 2 * PADDING * columns.length;
  const needs = columns.map(({ heading, numeric }, column) => {
    const texts = printed.map((row) => row.texts[column]);
    const wanted = CHARACTER_WIDTH * (1 + longest([...texts, ...heading.split(' ')]));
    return { wanted, least: numeric ? wanted : Math.min(wanted, UNWRAPPED_WIDTH) };
  });
  const [wanted, least] = [sum(needs.map((need) => need.wanted)), sum(needs.map((need) => need.least))];
  if (wanted <= room)
    return needs.map((need) => need.wanted + Math.min(MOST_SLACK, (room - wanted) / columns.length));
  if (least >= room) return needs.map((need) => (need.least * room) / least);
  return needs.map((need) => need.least + ((need.wanted - need.least) * (room - least)) / (wanted - least));
}

export function tableContent(table: Table, width: number): Content {
  const cells = (texts: string[], strong: boolean): TableCell[] =>
    texts.map((text, column) => ({
      text,
      alignment: table.columns[column].numeric ? 'right' : 'left',
      // Text would otherwise butt against the number to its left.
      marginLeft: !table.columns[column].numeric && table.columns[column - 1]?.numeric ? PADDING : 0,
      ...(strong && { bold: true, fillColor: SHADE, verticalAlignment: 'bottom' }),
    }));
  const headings = cells(
    table.columns.map(({ heading }) => heading),
    true,
  );
  const body = [headings, ...table.printed.map(({ texts, highlighted }) => cells(texts, highlighted))];
  return [
    {
      table: { headerRows: 1, dontBreakRows: true, widths: columnWidths(table, width), body },
      layout: layout((line) => table.printed[line - 1]?.startsGroup === true),
      fontSize: FONT_SIZE,
    },
    { text: printedNotes(table).join(' '), style: 'note', marginTop: 4 },
  ];
}

export function factsContent(facts: Fact[], width: number, longLabels = false): Content {
  const labelShare = LABEL_SHARES[longLabels ? 'long' : 'usual'];
  const widths = [labelShare, 1 - labelShare].map((share) => share * width - 2 * PADDING);
  const body = facts.map(({ label, text }): TableCell[] => [{ text: label, bold: !longLabels }, { text }]);
  return { table: { dontBreakRows: true, widths, body }, layout: layout(() => false), fontSize: FONT_SIZE };
}
