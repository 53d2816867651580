// Tables with one row for each bus, generator or branch, and perhaps a column that names the scenario.
import { InputError } from '../../base/errors.ts';
import type { ElementKind } from '../../grid/solution.ts';
import { quote } from '../bytes/text.ts';
import { type Draft, elementOf, failureOf, type Field, isCondition } from '../solutions/draft.ts';
import { ELEMENT_KINDS, INACTIVE } from '../solutions/element-index.ts';
import { listSome } from '../stored-case.ts';
import { ElementMatcher, type Entry, type Keys, type Match, numberInLabel } from './element-matching.ts';
import type { Heading, Key } from './headings.ts';
import { cellNumber } from './numbers.ts';
import { checkWidth, type Collector, isField, numberAt, type Section, type ValueColumn } from './section.ts';
import { cellText, placeIn, type Row, type Table } from './table.ts';

const ELEMENT_KEYS = ['bus', 'generator', 'branch', 'from', 'to'] as const;
const OUT_OF_SERVICE = /^(0|false|off|open|out|out of service)$/i;

/** Undefined if these headings are not those of such a table. */
export function elementSection(
  collector: Collector,
  table: Table,
  headings: Heading[],
  headerLine: number,
): Section | undefined {
  const keys: Keys = {};
  headings.forEach(({ meaning, id }, position) => {
    if (meaning && id === undefined && !isField(meaning) && meaning !== 'p' && meaning !== 'q')
      keys[meaning] ??= position;
  });
  // Elsewhere a column "tap" or "Bs" is part of a copy of the case, with that format's conventions.
  const isOurSheet = /^scenario,status,(bus|generator|branch),/.test(headings.map(({ text }) => text).join());
  const hasPerUnitVoltage = headings.some(({ meaning, unit }) => meaning === 'vm' && unit !== 'kV');
  const columns = headings.flatMap((heading, position) => {
    const field = fieldOf(heading, keys, table, collector.holdsLoads);
    if (!field || (isCondition(field) && !isOurSheet)) return [];
    return field === 'vm' && heading.unit === 'kV' && hasPerUnitVoltage ? [] : [{ position, field, heading }];
  });
  if (columns.length === 0 || columns.length + Object.keys(keys).length + Number(headings[0].text === '') < 2)
    return undefined;
  const twice = columns.find((column, at) => columns.findIndex((other) => other.field === column.field) < at);
  if (twice)
    throw new InputError(`${twice.field} is given twice`, placeIn(table, headerLine, twice.heading.text));

  const kinds = ELEMENT_KINDS.filter((kind) => columns.some((column) => elementOf(column.field) === kind));
  // With nothing else to go by, a bare "id" or "no" numbers the elements.
  if (ELEMENT_KEYS.every((key) => keys[key] === undefined))
    keys[kinds[0]] = keys.index ?? (headings[0].text ? undefined : 0);
  const used = new Set([...Object.values(keys), ...columns.map((column) => column.position)]);
  for (const [position, { text }] of headings.entries()) if (!used.has(position)) collector.ignore(text);
  return new ElementSection(collector, table, headings, keys, columns);
}

function fieldOf(
  { meaning, id }: Heading,
  keys: Keys,
  { sheet, file }: Table,
  holdsLoads: boolean,
): Field | undefined {
  if (id !== undefined) return undefined;
  const isBranchTable = (keys.branch ?? keys.from) !== undefined;
  // MATPOWER's branch table calls its phase shift "angle".
  if (meaning !== 'p' && meaning !== 'q')
    return isField(meaning) && (!isBranchTable || elementOf(meaning) === 'branch') ? meaning : undefined;
  const title = sheet ?? file.replace(/.*[/\\]/, '');
  if (isBranchTable) return `${meaning}f`;
  if (holdsLoads || /^(res_)?load/i.test(title)) return `${meaning}d`;
  return keys.generator !== undefined || /(^|[^a-z])gen/i.test(title) ? `${meaning}g` : undefined;
}

class ElementSection implements Section {
  readonly columns: ValueColumn[];
  private readonly collector: Collector;
  private readonly table: Table;
  private readonly headings: Heading[];
  private readonly keys: Keys;
  private readonly matcher: ElementMatcher;
  private readonly entries = new Map<Draft, Entry[]>();

  constructor(collector: Collector, table: Table, headings: Heading[], keys: Keys, columns: ValueColumn[]) {
    this.collector = collector;
    this.table = table;
    this.headings = headings;
    this.keys = keys;
    this.columns = columns;
    this.matcher = new ElementMatcher(collector, table, keys, columns);
  }

  add(row: Row): void {
    const { table, headings, keys, columns } = this;
    checkWidth(table, row, headings.length, columns);
    const labels = Object.fromEntries(
      Object.entries(keys).flatMap(([key, at]) => (at === undefined ? [] : [[key, cellText(row.cells[at])]])),
    );
    for (const key of ELEMENT_KEYS)
      if (labels[key] === '')
        this.matcher.refuse(row, `this row has no number in column "${headings[keys[key] ?? 0].text}"`);
    const { scenario } = labels;
    if (scenario === '') this.matcher.refuse(row, 'this row names no scenario');
    const draft = this.collector.draft(scenario);
    // Only words count here: a status of 0 or 1 is that of the element.
    draft.failure ??= failureOf(cellText(row.cells[keys.status ?? -1]).replace(/^false$/i, ''));
    const entry = {
      line: row.line,
      buses: { bus: this.busIn(row, 'bus'), from: this.busIn(row, 'from'), to: this.busIn(row, 'to') },
      labels,
      values: columns.map(({ position, heading }) => numberAt(table, row, position, heading.text)),
    };
    if (!this.entries.get(draft)?.push(entry)) this.entries.set(draft, [entry]);
  }

  close(): void {
    const kinds = ELEMENT_KINDS.filter((kind) =>
      this.columns.some((column) => elementOf(column.field) === kind),
    );
    const saidToBeOut = new Set<string>();
    for (const kind of kinds) {
      for (const [draft, entries] of this.entries) {
        const stored = this.store(draft, kind, this.matcher.match(kind, entries));
        for (const { entry, id } of kinds.length === 1 ? stored : [])
          if (OUT_OF_SERVICE.test(entry.labels.status ?? '')) saidToBeOut.add(`${kind} ${id}`);
      }
    }
    if (saidToBeOut.size > 0)
      this.collector.reading.warnings.push(
        `The status column is not applied; out of service here, but in service in the case: ${listSome([...saidToBeOut])}.`,
      );
  }

  /** By number or name. NaN where the table has no such column. */
  private busIn(row: Row, key: Key): number {
    const position = this.keys[key];
    if (position === undefined) return NaN;
    const text = cellText(row.cells[position]);
    const number = Number(cellNumber(row.cells[position], this.table.decimalMark));
    if (!Number.isNaN(number)) return number;
    const named = this.collector.named('bus', text);
    const id = named.length === 1 ? named[0].id : numberInLabel(text);
    if (!Number.isNaN(id)) return id;
    throw new InputError(
      `${quote(text)} is ${named.length > 1 ? `the name of ${named.length} buses` : 'not a number, nor the name of a bus'}`,
      placeIn(this.table, row.line, this.headings[position].text),
    );
  }

  /** Gives the matches whose elements are in service. */
  private store(draft: Draft, kind: ElementKind, matches: Match[]): Match[] {
    const { index, reading, network } = this.collector;
    const seen = new Map<number, number>();
    return matches.filter(({ entry, id, share = 1, reversed }) => {
      if (seen.has(id)) this.matcher.refuse(entry, `${kind} ${id} is already on line ${seen.get(id)}`);
      seen.set(id, entry.line);
      const element = index[kind].get(id);
      if (element === undefined) {
        reading.unmatched.push(`${kind} ${id}`);
        return false;
      }
      this.columns.forEach(({ field }, at) => {
        if (elementOf(field) !== kind) return;
        if (element === INACTIVE) draft.noteOutside(field, id, share * entry.values[at]);
        else draft.values(field)[element] = share * entry.values[at];
      });
      if (element === INACTIVE) return false;
      const [here, there] = this.matcher.misplacement(kind, id, entry) ?? [];
      if (here)
        this.matcher.refuse(
          entry,
          `this is for another case, or another order: ${kind} ${id} is at ${here} here, but at ${there} in the case`,
        );
      const { from, to } = entry.buses;
      if (
        kind === 'branch' &&
        (Number.isNaN(from + to) ? reversed : from !== network.case.branches[id - 1].from)
      )
        draft.reverseBranch(element);
      return true;
    });
  }
}
