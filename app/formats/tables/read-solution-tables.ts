import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { newReading, type Reading } from '../solutions/draft.ts';
import { elementSection } from './element-section.ts';
import { readHeading } from './headings.ts';
import { cellNumber, looksNumeric } from './numbers.ts';
import { Collector, type Section, type ValueColumn } from './section.ts';
import { cellText, isBlank, placeIn, type Row, type Table } from './table.ts';
import { wideSection } from './wide-section.ts';

const SUMMARY_ROW = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;
const COMMENT = /^(#|%|\/\/)\s/;
/** Titles and notes above a header are fewer than this. */
const MOST_ROWS_ABOVE = 200;

/** Solutions or loads from the tables of one file, in either layout. A table may hold several, one below another. */
export function readSolutionTables(
  network: Network,
  tables: Table[],
  file: string,
  holdsLoads = false,
): Reading {
  const reading = newReading(file, tables[0]?.sheet === undefined ? 'CSV' : 'xlsx');
  const collector = new Collector(network, reading, holdsLoads);
  const unread = tables.filter((table) => !readSections(collector, table));
  if (unread.length === tables.length) {
    const examples = holdsLoads
      ? '"scenario, pd_1, qd_1, …" or "bus, pd, qd"'
      : '"scenario, vm_1, va_1, pg_1, …" or "bus, vm, va"';
    throw new InputError(`no header with known columns was found; one such as ${examples} is needed`, {
      file,
    });
  }
  for (const { sheet } of unread) reading.ignored.push(`sheet ${sheet}`);
  return reading;
}

/** Whether there was any. */
function readSections(collector: Collector, table: Table): boolean {
  let open: { section: Section; header: Row } | undefined;
  let above = 0;
  for (const row of table.rows) {
    const hasNumbers = row.cells.some(looksNumeric);
    if (!hasNumbers && String(row.cells) === String(open?.header.cells)) continue;
    // A title, a note, or a rule of dashes.
    const isLone = !hasNumbers && row.cells.filter((cell) => /\p{L}/u.test(String(cell))).length < 2;
    const section = hasNumbers || isLone ? undefined : openSection(collector, table, row);
    const label = cellText(row.cells.find((cell) => !isBlank(cell)));
    if (section) {
      open?.section.close?.();
      open = { section, header: row };
    } else if (!open) {
      if (++above > MOST_ROWS_ABOVE) break;
    } else if (SUMMARY_ROW.test(label)) {
      collector.reading.warnings.push(`The row "${label}" (line ${row.line}) is left out.`);
    } else if (!hasNumbers && row.line === open.header.line + 1 && isUnitsRow(open.section, row)) {
      for (const column of open.section.columns) takeUnit(collector, table, row, column);
    } else if ((!isLone || open.section.claims?.(row)) && !COMMENT.test(label)) open.section.add(row);
  }
  open?.section.close?.();
  return open !== undefined;
}

function openSection(collector: Collector, table: Table, { line, cells }: Row): Section | undefined {
  const headings = cells.map(readHeading);
  const section =
    wideSection(collector, table, headings, line) ?? elementSection(collector, table, headings, line);
  for (const column of section?.columns ?? []) collector.stateUnit(table, line, column, column.heading.unit);
  return section;
}

/** From a second row of the header, where it may also show that "Load" or "Flow" is the reactive one. */
function takeUnit(collector: Collector, table: Table, { line, cells }: Row, column: ValueColumn): void {
  const cell = cells[column.position] ?? '';
  const { text, meaning } = column.heading;
  if (meaning?.startsWith('p') && readHeading(`${text} ${cell}`).meaning?.startsWith('q'))
    throw new InputError(
      `this column is in ${cell}, but its heading means active power; head it "${text} ${cell}"`,
      placeIn(table, line, text),
    );
  collector.stateUnit(table, line, column, readHeading(cell).unit);
}

/** Below the header and without numbers: it is not a failed scenario if there is text where values belong. */
function isUnitsRow({ columns }: Section, { cells }: Row): boolean {
  return columns.some(({ position }) => typeof cellNumber(cells[position] ?? '', undefined) === 'string');
}
