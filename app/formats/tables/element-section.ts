// Tables with one row for each bus, generator or branch, and perhaps a column that names the scenario.
import { InputError } from '../../base/errors.ts';
import type { ElementKind } from '../../grid/solution.ts';
import { type Draft, elementOf, failureOf, type Field } from '../solutions/draft.ts';
import { busPair, ELEMENT_KINDS, INACTIVE, PLURAL } from '../solutions/element-index.ts';
import type { Heading, Key } from './headings.ts';
import { checkWidth, type Collector, isField, numberAt, type Section, type ValueColumn } from './section.ts';
import { cellText, placeIn, type Row, type Table } from './table.ts';

type Keys = Partial<Record<Key, number>>;

interface Entry {
  line: number;
  /** NaN where the table has no such column. */
  keys: Record<(typeof NUMBERED_KEYS)[number], number>;
  values: number[];
}

/** The element that a row describes, by its id. A bus's total output goes to its units in shares. */
interface Match {
  entry: Entry;
  id: number;
  share?: number;
}

const NUMBERED_KEYS = ['bus', 'generator', 'branch', 'from', 'to'] as const;
/** Such as "Bus 3" or "G2". */
const LABELLED_ID = /^(?:bus|node|gen|generator|g|branch|line)[ _]?(\d+)$/i;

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
  const columns = headings.flatMap((heading, position) => {
    const field = fieldOf(heading, keys, table, collector.holdsLoads);
    return field ? [{ position, field, heading }] : [];
  });
  if (columns.length === 0 || columns.length + Object.keys(keys).length + Number(headings[0].text === '') < 2)
    return undefined;
  const twice = columns.find((column, at) => columns.findIndex((other) => other.field === column.field) < at);
  if (twice)
    throw new InputError(`${twice.field} is given twice`, placeIn(table, headerLine, twice.heading.text));

  const kinds = ELEMENT_KINDS.filter((kind) => columns.some((column) => elementOf(column.field) === kind));
  // Beside bus numbers or branch ends, a bare "id" or "no" is as likely a circuit or a running number.
  if (NUMBERED_KEYS.every((key) => keys[key] === undefined))
    keys[kinds[0]] = keys.index ?? (headings[0].text ? undefined : 0);
  const used = new Set([...Object.values(keys), ...columns.map((column) => column.position)]);
  for (const [position, { text }] of headings.entries())
    if (text && !used.has(position)) collector.reading.ignored.push(text);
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
  private readonly entries = new Map<Draft, Entry[]>();

  constructor(collector: Collector, table: Table, headings: Heading[], keys: Keys, columns: ValueColumn[]) {
    this.collector = collector;
    this.table = table;
    this.headings = headings;
    this.keys = keys;
    this.columns = columns;
  }

  add(row: Row): void {
    const { table, headings, keys, columns } = this;
    checkWidth(table, row, headings.length, columns);
    const numberIn = (position: number): number => numberAt(table, row, position, headings[position].text);
    const ids = NUMBERED_KEYS.map((key) => {
      const position = keys[key];
      if (position === undefined) return [key, NaN];
      const id = Number(LABELLED_ID.exec(cellText(row.cells[position]))?.[1] ?? numberIn(position));
      return [
        key,
        Number.isNaN(id)
          ? this.refuse(row, `this row has no number in column "${headings[position].text}"`)
          : id,
      ];
    });
    const scenario = keys.scenario === undefined ? undefined : cellText(row.cells[keys.scenario]);
    if (scenario === '') this.refuse(row, 'this row names no scenario');
    const draft = this.collector.draft(scenario);
    // Only words count here: a status of 0 or 1 is that of the element.
    draft.failure ??= failureOf(cellText(row.cells[keys.status ?? -1]).replace(/^false$/i, ''));
    const entry = {
      line: row.line,
      keys: Object.fromEntries(ids),
      values: columns.map((column) => numberIn(column.position)),
    };
    if (!this.entries.get(draft)?.push(entry)) this.entries.set(draft, [entry]);
  }

  close(): void {
    for (const kind of ELEMENT_KINDS) {
      if (!this.columns.some((column) => elementOf(column.field) === kind)) continue;
      for (const [draft, entries] of this.entries) this.store(draft, kind, this.match(kind, entries));
    }
  }

  private refuse({ line }: { line: number }, reason: string): never {
    throw new InputError(reason, placeIn(this.table, line));
  }

  private store(draft: Draft, kind: ElementKind, matches: Match[]): void {
    const { index, reading } = this.collector;
    const seen = new Map<number, number>();
    for (const { entry, id, share = 1 } of matches) {
      if (seen.has(id)) this.refuse(entry, `${kind} ${id} is already on line ${seen.get(id)}`);
      seen.set(id, entry.line);
      const element = index[kind].get(id);
      if (element === undefined) reading.unmatched.push(`${kind} ${id}`);
      if (element === undefined || element === INACTIVE) continue;
      this.columns.forEach(({ field }, at) => {
        if (elementOf(field) === kind) draft.values(field)[element] = share * entry.values[at];
      });
      if (this.isReversed(kind, id, entry)) draft.reverseBranch(element);
    }
  }

  /** Also refuses a row whose buses are not those of its element. */
  private isReversed(kind: ElementKind, id: number, entry: Entry): boolean {
    const { generators, branches } = this.collector.network.case;
    const { bus, from, to } = entry.keys;
    const differ = (here: number | string, there: number | string): never =>
      this.refuse(
        entry,
        `this is for another case, or another order: ${kind} ${id} is at ${here} here, but at ${there} in the case`,
      );
    if (kind === 'generator' && !Number.isNaN(bus) && generators[id - 1].bus !== bus)
      differ(`bus ${bus}`, `bus ${generators[id - 1].bus}`);
    if (kind !== 'branch' || Number.isNaN(from + to)) return false;
    const branch = branches[id - 1];
    if (busPair(from, to) !== busPair(branch.from, branch.to))
      differ(`${from}-${to}`, `${branch.from}-${branch.to}`);
    return from !== branch.from;
  }

  private match(kind: ElementKind, entries: Entry[]): Match[] {
    const { keys } = this;
    const { generators, branches } = this.collector.network.case;
    if (keys[kind] !== undefined) return entries.map((entry) => ({ entry, id: entry.keys[kind] }));
    if (kind === 'generator' && keys.bus !== undefined)
      return this.matchByPlace(
        kind,
        Map.groupBy(entries, (entry) => `bus ${entry.keys.bus}`),
        (id) => `bus ${generators[id - 1].bus}`,
      );
    if (kind === 'branch' && keys.from !== undefined && keys.to !== undefined) {
      const placeOf = ({ from, to }: { from: number; to: number }): string => `buses ${busPair(from, to)}`;
      return this.matchByPlace(
        kind,
        Map.groupBy(entries, (entry) => placeOf(entry.keys)),
        (id) => placeOf(branches[id - 1]),
      );
    }
    return this.matchInOrder(kind, entries, [...this.collector.index[kind].keys()], 'in the case');
  }

  private matchByPlace(
    kind: ElementKind,
    groups: Map<string, Entry[]>,
    placeOf: (id: number) => string,
  ): Match[] {
    const { index, reading } = this.collector;
    const idsAt = Map.groupBy(index[kind].keys(), placeOf);
    return [...groups].flatMap(([place, entries]) => {
      const ids = idsAt.get(place) ?? [];
      const running = ids.filter((id) => index[kind].get(id) !== INACTIVE);
      if (ids.length === 0) {
        const isIdle = entries.every(({ values }) =>
          this.columns.every(({ field }, at) => elementOf(field) !== kind || !values[at]),
        );
        if (!isIdle) reading.unmatched.push(`${kind} at ${place}`);
        return [];
      }
      if (kind === 'generator' && entries.length === 1)
        return running.map((id) => ({ entry: entries[0], id, share: 1 / running.length }));
      return this.matchInOrder(kind, entries, ids, `at ${place}`);
    });
  }

  /** Rows without ids stand for all the elements in question, or for all that are in service. */
  private matchInOrder(kind: ElementKind, entries: Entry[], ids: number[], where: string): Match[] {
    const running = ids.filter((id) => this.collector.index[kind].get(id) !== INACTIVE);
    const chosen = [ids, running].find((candidates) => candidates.length === entries.length);
    if (!chosen)
      this.refuse(
        entries[0],
        `there are ${entries.length} rows for the ${ids.length} ${PLURAL[kind]} ${where}; add a column "${kind}" that numbers them`,
      );
    return entries.map((entry, at) => ({ entry, id: chosen[at] }));
  }
}
