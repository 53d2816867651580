import { InputError } from '../../base/errors.ts';
import { SOLUTION_QUANTITIES } from '../../grid/solution.ts';
import { quote } from '../bytes/text.ts';
import { isPriceHeading } from '../solutions/columns.ts';
import { AT_OTHER_END, elementOf, failureOf, type Field } from '../solutions/draft.ts';
import { INACTIVE, PLURAL } from '../solutions/element-index.ts';
import { type Heading, readHeading } from './headings.ts';
import { cellNumber } from './numbers.ts';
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

/** Such as `pg_101_CT_1`, `pg_207_1 (MW)` or `pf_107_108_2`: a quantity, then whatever names one element. */
function withNamedElement(collector: Collector, table: Table, line: number, heading: Heading): Heading {
  if (heading.meaning !== undefined || isPriceHeading(heading.text)) return heading;
  const [, quantity = '', label = ''] = /^(\p{L}+)[_ :.]+(.{1,200})$/u.exec(heading.text) ?? [];
  const { meaning } = readHeading(quantity);
  if (!isField(meaning)) return heading;
  const [, bare = label, bracket = ''] = /^(.+)[([](.+)[)\]]$/.exec(label) ?? [];
  const stated = readHeading(`${quantity} ${bracket}`);
  const field = stated.unit ? stated.meaning : meaning;
  if (!isField(field)) return heading;
  const [match, ...others] = collector.named(elementOf(field), stated.unit ? bare : label);
  if (others.length > 0)
    throw new InputError(
      `this fits ${others.length + 1} ${PLURAL[elementOf(field)]}; add its id`,
      placeIn(table, line, heading.text),
    );
  if (!match) return heading;
  const own = match.reversed ? AT_OTHER_END[field] : undefined;
  if (match.reversed && !own && field !== 'closed') return heading;
  return { text: heading.text, meaning: own ?? field, id: match.id, unit: stated.unit };
}

/** Every release has written these, in this spelling and without units. */
function isOurHeader(headings: Heading[]): boolean {
  const [first, second, ...rest] = headings.map((heading) => heading.text);
  const quantities = new Set(rest.map((text) => /^(\w+)_-?\d+$/.exec(text)?.[1]));
  return (
    first === 'scenario' && second === 'status' && SOLUTION_QUANTITIES.every((name) => quantities.has(name))
  );
}

/** Others may have copied our header, but hardly our verdicts. `solve` and the app's exports write a solver's word. */
const isOurRow = ({ cells: [scenario, status] }: Row): boolean =>
  /^(feasible|not-feasible|failed|solved)$/.test(cellText(status)) ||
  (cellText(scenario) === '1' && /^(almost-)?optimal$/.test(cellText(status)));

/** One row for each scenario. Undefined if these headings are not those of such a table. */
export function wideSection(
  collector: Collector,
  table: Table,
  written: Heading[],
  headerLine: number,
): Section | undefined {
  const headings = written.map((heading) => withNamedElement(collector, table, headerLine, heading));
  const fields = headings.map((heading) => fieldOf(heading, collector.holdsLoads));
  const keyAt = (meaning: string): number =>
    headings.findIndex((heading) => heading.meaning === meaning && heading.id === undefined);
  const recognised = fields.filter(Boolean).length;
  if (recognised < (keyAt('scenario') < 0 ? 2 : 1)) return undefined;

  const [statusAt, successAt] = [keyAt('status'), keyAt('success')];
  const spelledOut = headings.findIndex(
    (heading) => /^scenario/i.test(heading.text) && heading.meaning === 'scenario',
  );
  const firstIsKey = (headings[0].meaning ?? 'name') === 'name' && headings[0].id === undefined;
  const idAt = [spelledOut, keyAt('scenario'), keyAt('index')].find((at) => at >= 0) ?? (firstIsKey ? 0 : -1);
  const keys = [idAt, statusAt, successAt];
  for (const [position, { text }] of headings.entries())
    if (!fields[position] && !keys.includes(position)) collector.ignore(text);

  const columns = matchColumns(collector, table, headings, fields, headerLine);
  const byField = Map.groupBy(
    columns.filter((column) => column.element !== INACTIVE),
    (column) => column.field,
  );
  const outside = columns.filter((column) => column.element === INACTIVE);
  const hasOurHeader = isOurHeader(written);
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
    if (hasOurHeader) collector.reading.isOurs = collector.reading.isOurs !== false && isOurRow(row);
    const isUnsuccessful = /^(0|false|no)$/i.test(cellText(row.cells[successAt]));
    draft.failure = isUnsuccessful ? 'the solve failed' : failureOf(cellText(row.cells[statusAt]));
    if (draft.failure) return;
    checkWidth(table, row, headings.length, columns);
    for (const [field, group] of byField) {
      const values = draft.values(field);
      for (const { element, position, heading } of group)
        values[element] = numberAt(table, row, position, heading.text);
    }
    for (const { field, position, heading } of outside)
      draft.noteOutside(
        field,
        heading.id ?? NaN,
        Number(cellNumber(row.cells[position] ?? '', table.decimalMark)),
      );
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
