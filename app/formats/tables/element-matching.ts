// Which element of the case each row of a table describes.
import { InputError } from '../../base/errors.ts';
import type { ElementKind } from '../../grid/solution.ts';
import { quote } from '../bytes/text.ts';
import { elementOf } from '../solutions/draft.ts';
import { busPair, INACTIVE, PLURAL } from '../solutions/element-index.ts';
import type { Key } from './headings.ts';
import type { Collector, ValueColumn } from './section.ts';
import { placeIn, type Table } from './table.ts';

/** The position of each column that says what a row is about. */
export type Keys = Partial<Record<Key, number>>;

export interface Entry {
  line: number;
  /** NaN where the table has no such column. */
  buses: Record<'bus' | 'from' | 'to', number>;
  /** Whatever else may name the element, as written. */
  labels: Partial<Record<Key, string>>;
  values: number[];
}

/** The element that a row describes, by its id. A bus's total output goes to its units in shares. */
export interface Match {
  entry: Entry;
  id: number;
  share?: number;
  /** The row names a branch by its to bus first. */
  reversed?: boolean;
}

type Found = Omit<Match, 'entry'>[];

/** Such as "3", "Bus 3" or "G2". */
const NUMBERED = /^(?:(?:bus|node|gen|generator|g|branch|line)[ _]?)?(-?\d+)(?:[.,]0*)?$/i;

export const numberInLabel = (label = ''): number => Number(NUMBERED.exec(label)?.[1]);

export class ElementMatcher {
  private readonly collector: Collector;
  private readonly table: Table;
  private readonly keys: Keys;
  private readonly columns: ValueColumn[];

  constructor(collector: Collector, table: Table, keys: Keys, columns: ValueColumn[]) {
    this.collector = collector;
    this.table = table;
    this.keys = keys;
    this.columns = columns;
  }

  match(kind: ElementKind, entries: Entry[]): Match[] {
    const { keys } = this;
    const { generators, branches } = this.collector.network.case;
    if (kind === 'bus' && keys.bus !== undefined)
      return entries.map((entry) => ({ entry, id: entry.buses.bus }));
    const identified = kind === 'bus' ? undefined : this.matchByOwnKey(kind, entries);
    const named =
      identified ?? this.matchIfAllFit(entries, (entry) => this.named(kind, entry, entry.labels.name));
    if (named) return named;
    if (kind === 'generator' && keys.bus !== undefined)
      return this.matchByPlace(
        kind,
        Map.groupBy(entries, (entry) => `bus ${entry.buses.bus}`),
        (id) => `bus ${generators[id - 1].bus}`,
      );
    if (kind === 'branch' && this.hasPlace(kind)) {
      const placeOf = ({ from, to }: { from: number; to: number }): string => `buses ${busPair(from, to)}`;
      return this.matchByPlace(
        kind,
        Map.groupBy(entries, (entry) => placeOf(entry.buses)),
        (id) => placeOf(branches[id - 1]),
      );
    }
    return this.matchInOrder(kind, entries, [...this.collector.index[kind].keys()], 'in the case');
  }

  /** Where a row's buses are not those of element `id`: the row's, and the case's. */
  misplacement(kind: ElementKind, id: number, { buses }: Entry): [here: string, there: string] | undefined {
    if (kind === 'bus' || !this.hasPlace(kind)) return undefined;
    const { generators, branches } = this.collector.network.case;
    if (kind === 'generator') {
      const bus = generators[id - 1]?.bus;
      return bus === buses.bus ? undefined : [`bus ${buses.bus}`, `bus ${bus}`];
    }
    const { from = NaN, to = NaN } = branches[id - 1] ?? {};
    return busPair(from, to) === busPair(buses.from, buses.to)
      ? undefined
      : [`${buses.from}-${buses.to}`, `${from}-${to}`];
  }

  refuse({ line }: { line: number }, reason: string): never {
    throw new InputError(reason, placeIn(this.table, line));
  }

  private hasPlace(kind: 'generator' | 'branch'): boolean {
    const { bus, from, to } = this.keys;
    return kind === 'generator' ? bus !== undefined : from !== undefined && to !== undefined;
  }

  /** By row numbers, names, or machine and circuit ids. Undefined if the table has none of them. */
  private matchByOwnKey(kind: 'generator' | 'branch', entries: Entry[]): Match[] | undefined {
    const { keys } = this;
    const byId = (key: Key) => (entry: Entry) => this.withId(kind, entry, entry.labels[key]);
    if (keys[kind] !== undefined) {
      const numbered = entries.map((entry) => ({ entry, id: numberInLabel(entry.labels[kind]) }));
      if (
        numbered.every(
          ({ entry, id }) =>
            /^\d/.test(entry.labels[kind] ?? '') && id >= 0 && !this.misplacement(kind, id, entry),
        )
      )
        return numbered;
      return (
        this.matchIfAllFit(entries, (entry) => this.named(kind, entry, entry.labels[kind])) ??
        this.matchIfAllFit(entries, byId(kind)) ??
        numbered.flatMap((match) =>
          Number.isNaN(match.id)
            ? this.matchOne(kind, match.entry, kind, this.named(kind, match.entry, match.entry.labels[kind]))
            : match,
        )
      );
    }
    if (!this.hasPlace(kind)) return undefined;
    const key = kind === 'branch' && keys.circuit !== undefined ? 'circuit' : 'index';
    if (keys[key] === undefined) return undefined;
    // A bare "id" or "no" may be a running number, and a case without ids may count its circuits otherwise.
    const { generators, branches } = this.collector.network.case;
    const caseHasIds =
      kind === 'generator'
        ? generators.some((unit) => unit.machineId)
        : branches.some((line) => line.circuit);
    const found = entries.map(byId(key));
    const areIds =
      caseHasIds && (key === 'circuit' || 2 * found.filter((ids) => ids.length > 0).length > found.length);
    return areIds
      ? entries.flatMap((entry, at) => this.matchOne(kind, entry, key, found[at]))
      : this.matchIfAllFit(entries, byId(key));
  }

  /** Of several with the same name, those at the row's buses. */
  private named(kind: ElementKind, entry: Entry, label = ''): Found {
    return label
      ? this.collector.named(kind, label).filter(({ id }) => !this.misplacement(kind, id, entry))
      : [];
  }

  private withId(kind: 'generator' | 'branch', { buses }: Entry, id = ''): Found {
    const { lookup } = this.collector;
    const rows =
      kind === 'generator'
        ? lookup.unitsAt(buses.bus, id)
        : lookup.branchesBetween([buses.from, buses.to], id).map(({ row }) => row);
    return rows.map((row) => ({ id: row + 1 }));
  }

  private matchIfAllFit(entries: Entry[], find: (entry: Entry) => Found): Match[] | undefined {
    const matches: Match[] = [];
    for (const entry of entries) {
      const found = find(entry);
      if (found.length !== 1) return undefined;
      matches.push({ entry, ...found[0] });
    }
    return new Set(matches.map(({ id }) => id)).size === matches.length ? matches : undefined;
  }

  private matchOne(kind: 'generator' | 'branch', entry: Entry, key: Key, found: Found): Match[] {
    const { bus, from, to } = entry.buses;
    const place = !this.hasPlace(kind)
      ? ''
      : kind === 'generator'
        ? ` at bus ${bus}`
        : ` at buses ${from}-${to}`;
    const label = `${kind} ${quote(entry.labels[key] ?? '')}${place}`;
    if (found.length > 1) this.refuse(entry, `${label} fits ${found.length} ${PLURAL[kind]}`);
    if (found.length === 0) this.collector.reading.unmatched.push(label);
    return found.map((match) => ({ entry, ...match }));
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
      if (kind === 'generator' && entries.length === 1) {
        const sharing = running.length > 0 ? running : ids;
        return sharing.map((id) => ({ entry: entries[0], id, share: 1 / sharing.length }));
      }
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
