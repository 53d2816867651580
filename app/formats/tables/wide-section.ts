import { InputError } from '../../base/errors.ts';
import { quote } from '../bytes/text.ts';
import { elementOf, failureOf, type Field } from '../solutions/draft.ts';
import { INACTIVE } from '../solutions/element-index.ts';
import type { Heading } from './headings.ts';
import {
  checkWidth,
  type Collector,
  isField,
  numberAt,
  scenarioKey,
  type Section,
  type ValueColumn,
} from './section.ts';
import { cellText, placeIn, type Row, type Table } from './table.ts';

interface WideColumn extends ValueColumn {
  /** The element's position in the network. */
  element: number;
}

function fieldOf({ meaning, id }: Heading, holdsLoads: boolean): Field | undefined {
  if (id === undefined) return undefined;
  if (holdsLoads && (meaning === 'p' || meaning === 'q')) return `${meaning}d`;
  return isField(meaning) ? meaning : undefined;
}

/** One row for each scenario. Undefined if these headings are not those of such a table. */
export function wideSection(
  collector: Collector,
  table: Table,
  headings: Heading[],
  headerLine: number,
): Section | undefined {
  const fields = headings.map((heading) => fieldOf(heading, collector.holdsLoads));
  const keyAt = (meaning: string): number =>
    headings.findIndex((heading) => heading.meaning === meaning && heading.id === undefined);
  const recognised = fields.filter(Boolean).length;
  if (recognised < (keyAt('scenario') < 0 ? 2 : 1)) return undefined;

  const [statusAt, successAt] = [keyAt('status'), keyAt('success')];
  const spelledOut = headings.findIndex(
    (heading) => /^scenario/i.test(heading.text) && heading.meaning === 'scenario',
  );
  const firstIsKey = headings[0].meaning === undefined && headings[0].id === undefined;
  const idAt = [spelledOut, keyAt('scenario'), keyAt('index')].find((at) => at >= 0) ?? (firstIsKey ? 0 : -1);
  const keys = [idAt, statusAt, successAt];
  for (const [position, { text }] of headings.entries())
    if (text && !fields[position] && !keys.includes(position)) collector.reading.ignored.push(text);

  const columns = matchColumns(collector, table, headings, fields, headerLine);
  const byField = Map.groupBy(
    columns.filter((column) => column.element !== INACTIVE),
    (column) => column.field,
  );
  const lineOf = new Map<string, number>();

  const idOf = (row: Row): string => {
    const id = idAt < 0 ? String(lineOf.size + 1) : cellText(row.cells[idAt]);
    const earlier = lineOf.get(scenarioKey(id));
    if (id === '') throw new InputError('this row names no scenario', placeIn(table, row.line));
    if (earlier)
      throw new InputError(`scenario ${quote(id)} is already on line ${earlier}`, placeIn(table, row.line));
    return id;
  };

  const add = (row: Row): void => {
    const draft = collector.draft(idOf(row));
    lineOf.set(scenarioKey(draft.id ?? ''), row.line);
    const isUnsuccessful = /^(0|false|no)$/i.test(cellText(row.cells[successAt]));
    draft.failure = isUnsuccessful ? 'the solve failed' : failureOf(cellText(row.cells[statusAt]));
    if (draft.failure) return;
    checkWidth(table, row, headings.length, columns);
    for (const [field, group] of byField) {
      const values = draft.values(field);
      for (const { element, position, heading } of group)
        values[element] = numberAt(table, row, position, heading.text);
    }
  };
  // A name and no values is a scenario without a solution, unless scenarios are numbered.
  const claims = ({ cells }: Row): boolean => {
    const [firstId = ''] = lineOf.keys();
    return cells.length >= headings.length && /\p{L}/u.test(cellText(cells[idAt])) && !/^\d+$/.test(firstId);
  };
  return { columns, add, claims };
}

function matchColumns(
  { index, reading }: Collector,
  table: Table,
  headings: Heading[],
  fields: (Field | undefined)[],
  line: number,
): WideColumn[] {
  const seen = new Set<string>();
  return headings.flatMap((heading, position) => {
    const field = fields[position];
    if (field === undefined) return [];
    const name = `${field}_${heading.id}`;
    if (seen.has(name)) throw new InputError(`${name} is given twice`, placeIn(table, line, heading.text));
    seen.add(name);
    const element = index[elementOf(field)].get(heading.id ?? NaN);
    if (element === undefined) reading.unmatched.push(`${elementOf(field)} ${heading.id} (${heading.text})`);
    return [{ position, field, heading, element: element ?? INACTIVE }];
  });
}
