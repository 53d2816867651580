// An outage list as a table. Rows with the same name are one outage.
import { nameSome } from '../../base/wording.ts';
import { cellText, opened, type Row, type Table } from '../tables/table.ts';
import { spellingOf } from '../tables/vocabulary.ts';
import type { CaseFinder } from './case-finder.ts';
import { cannotApply, type Draft, type ListBuilder, type Part } from './list-builder.ts';
import { ElementReader, type Fields, HEADINGS } from './table-elements.ts';

const fieldOf = (heading: string) =>
  (Object.keys(HEADINGS) as (keyof Fields)[]).find((field) => HEADINGS[field].test(heading));

const cellsOf = ({ cells }: Row): string[] => cells.map(cellText);

export function readTableList(table: Table, finder: CaseFinder, builder: ListBuilder): void {
  const reader = new ElementReader(finder, (sentence) => builder.warn(sentence));
  const byName = new Map<string, Row[]>();
  const { head, rows: allRows } = opened(table);
  const said = head.filter((row) => !cellsOf(row)[0].startsWith('#'));
  const headingCount = (row: Row): number => cellsOf(row).filter((cell) => fieldOf(spellingOf(cell))).length;
  // Below a title, only a row with several known headings is sure to be the header.
  const header = said.find((row, at) => headingCount(row) > (at === 0 ? 0 : 1));
  const layout = header ? headedLayout(cellsOf(header), reader, builder) : plainLayout(reader);
  if (header && header !== said[0])
    builder.warn(`What stands above the list's header, on line ${header.line}, is not read.`);
  for (const row of allRows) {
    const cells = cellsOf(row);
    if (row.line <= (header?.line ?? 0) || cells[0].startsWith('#')) continue;
    // A workbook's rows cannot be counted beforehand.
    if (table.sheet !== undefined) builder.expect(1);
    const name = layout.nameOf(cells);
    if (!byName.get(name)?.push(row)) byName.set(name, [row]);
  }
  for (const [name, rows] of byName)
    builder.add(
      name,
      rows.map((row): Part => ({ line: row.line, addTo: (draft) => layout.addTo(draft, cellsOf(row)) })),
    );
}

interface Layout {
  nameOf(cells: string[]): string;
  addTo(draft: Draft, cells: string[]): void;
}

/** Each row is elements, perhaps after a name. */
function plainLayout(reader: ElementReader): Layout {
  const split = (cells: string[]): { name: string; elements: string[] } => {
    const given = cells.filter(Boolean);
    const isNamed = given.length > 1 && !reader.knows(given[0]);
    return isNamed
      ? { name: given[0], elements: given.slice(1) }
      : { name: given.join('+'), elements: given };
  };
  return {
    nameOf: (cells) => split(cells).name,
    addTo: (draft, cells) => split(cells).elements.forEach((text) => reader.add(text, draft)),
  };
}

function headedLayout(headings: string[], reader: ElementReader, builder: ListBuilder): Layout {
  const spellings = headings.map((heading) => spellingOf(heading).replace(/\d+$/, ''));
  const columns = spellings.map(fieldOf);
  // Columns may come again, numbered or not, for a further element.
  const repeats = columns.map(
    (field, at) => columns.slice(0, at).filter((earlier) => earlier === field).length,
  );
  const recordsOf = (cells: string[]): Fields[] => {
    const records: Fields[] = [{}];
    columns.forEach((field, at) => {
      if (field && cells[at]) (records[repeats[at]] ??= {})[field] = cells[at];
    });
    return records;
  };
  const spelled = recordsOf(spellings);
  const nameColumn = (['outage', 'name', 'id'] as const).find((field) =>
    field === 'id' ? columns[0] === field : columns.includes(field),
  );
  const nameAt = nameColumn ? columns.indexOf(nameColumn) : -1;
  // In the results of an earlier run, `name` only describes the outage.
  const namesElements = columns.some((field) => field && !['outage', 'name', 'id'].includes(field));
  const unread = headings.filter((heading, at) => heading !== '' && !columns[at]);
  if (unread.length > 0)
    builder.warn(
      `The list's ${nameSome('column', 'columns', unread)} ${unread.length > 1 ? 'are' : 'is'} not read.`,
    );

  const nameOf = (cells: string[]): string =>
    cells[nameAt] || cells.filter((cell, at) => cell && columns[at]).join(' ');
  const addTo = (draft: Draft, cells: string[]): void => {
    if (cells.slice(headings.length).some(Boolean))
      cannotApply('the row has more cells than the table has headings');
    if (nameColumn && !cells[nameAt]) cannotApply('the row has no name');
    const records: Fields[] = namesElements ? recordsOf(cells) : [{ element: nameOf(cells) }];
    if (nameColumn) records[0][nameColumn] = undefined;
    if (records.reduce((count, record, at) => count + reader.addRecord(record, spelled[at], draft), 0) === 0)
      cannotApply('the row names no element');
  };
  return { nameOf, addTo };
}
