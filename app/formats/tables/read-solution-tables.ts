import { InputError } from '../../grid/errors.ts';
import type { Network } from '../../grid/network.ts';
import { newReading, type Reading } from '../solutions/draft.ts';
import { elementSection } from './element-section.ts';
import { readHeading } from './headings.ts';
import { looksNumeric } from './numbers.ts';
import { Collector, type Section } from './section.ts';
import { cellText, isBlank, type Row, type Table } from './table.ts';
import { wideSection } from './wide-section.ts';

const SUMMARY_ROW = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;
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
  let section: Section | undefined;
  let header: Row | undefined;
  let above = 0;
  for (const row of table.rows) {
    const filled = row.cells.filter((cell) => !isBlank(cell));
    const hasNumbers = filled.some(looksNumeric);
    if (!hasNumbers && String(row.cells) === String(header?.cells)) continue;
    const next = hasNumbers || filled.length < 2 ? undefined : openSection(collector, table, row);
    if (next) {
      section?.close?.();
      [section, header] = [next, row];
    } else if (!section) {
      if (++above > MOST_ROWS_ABOVE) break;
    } else if (SUMMARY_ROW.test(cellText(filled[0]))) {
      collector.reading.warnings.push(`The row "${cellText(filled[0])}" (line ${row.line}) is left out.`);
    } else if (!isNote(row, filled.length) && (hasNumbers || !takeUnits(collector, table, section, row)))
      section.add(row);
  }
  section?.close?.();
  return section !== undefined;
}

function isNote({ cells }: Row, filled: number): boolean {
  return (filled === 1 && !cells.some(looksNumeric)) || /^\s*(#|%|\/\/)\s/.test(String(cells[0]));
}

function openSection(collector: Collector, table: Table, { line, cells }: Row): Section | undefined {
  const headings = cells.map(readHeading);
  const section =
    wideSection(collector, table, headings, line) ?? elementSection(collector, table, headings, line);
  for (const column of section?.columns ?? []) collector.stateUnit(table, line, column, column.heading.unit);
  return section;
}

/** A row of nothing but units, below the header. */
function takeUnits(collector: Collector, table: Table, { columns }: Section, { line, cells }: Row): boolean {
  const units = columns.map((column) => readHeading(cells[column.position] ?? '').unit);
  columns.forEach((column, at) => collector.stateUnit(table, line, column, units[at]));
  return units.some(Boolean);
}
