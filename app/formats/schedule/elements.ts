// Finds the units, branches and DC lines of a case by what tables call them.
import type { Case } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import type { ElementName } from './series.ts';

/** Without case, accents, punctuation and leading zeros. Numbers stay apart: 1_11 is not 11_1. */
export const nameKey = (name: string): string =>
  (
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/\p{L}+|\d+/gu) ?? [name]
  )
    .map((word) => word.replace(/^0+(?=\d)/, ''))
    .join(' ')
    .replace(/(?<=\p{L}) (?=\p{L})/gu, '');

/** Looks a name up as it is written and, failing that, by its key. */
export function nameIndex<Item>(entries: [string | undefined, Item][]): (name: string) => Item[] {
  const named = entries.filter((entry): entry is [string, Item] => Boolean(entry[0]));
  const indices = [(name: string) => name.trim(), nameKey].map((key) => ({
    key,
    groups: Map.groupBy(named, ([name]) => key(name)),
  }));
  return (name) => {
    const found = indices.map(({ key, groups }) => groups.get(key(name))).find(Boolean) ?? [];
    return [...new Set(found.map(([, item]) => item))];
  };
}

function busFinder({ buses }: Case): (text: string) => number | undefined {
  const byName = nameIndex(buses.map((bus) => [bus.name, bus.id]));
  return (text) => {
    const found = /^\d+(?:\.0+)?$/.test(text) ? [Number(text)] : byName(text);
    return found.length === 1 ? found[0] : undefined;
  };
}

/** Of the rows that share their buses: the one with this id or, where the case has no ids, at this place among them. */
function withId(rows: number[], id: string | undefined, idOf: (row: number) => string | undefined): number[] {
  if (id === undefined) return rows;
  if (rows.some(idOf)) return rows.filter((row) => nameKey(idOf(row) ?? '') === nameKey(id));
  return Number(id) >= 1 ? rows.slice(Number(id) - 1, Number(id)) : [];
}

const UNIT_BY_ROW = /^(?:gen|generator|g|pg|on|unit|row|machine)[ _#.-]*(\d+)(?: \(bus \d+\))?$/i;
const UNIT_AT_BUS =
  /^(?:(?:gen|generator|g|bus|unit|machine)[ _-]*)?(\d+)(?:[ _:./#,-]+(?:(?:id|unit|machine|gen)[ _]*)?|(?=[(['"]))[(['"]?(\w{1,2}) ?[)\]'"]?$/i;

export interface UnitFinder {
  /** Every row that the name could mean. A bare number means none here, as it takes the whole table to tell. */
  find(element: ElementName): number[];
  atBus(bus: number): number[];
  /** It goes by a unit's place among those of its bus. */
  isByPlace(element: ElementName): boolean;
}

export function unitFinder(grid: Case): UnitFinder {
  const { generators } = grid;
  const byName = nameIndex(generators.map((_, row) => [unitName(grid, row), row]));
  const busOf = busFinder(grid);
  const machines = [...generators.keys()].filter((row) => !generators[row].dcLine);
  const byBus = Map.groupBy(machines, (row) => generators[row].bus);
  const atBus = (bus = NaN): number[] => byBus.get(bus) ?? [];
  const machine = (bus: string, id?: string): number[] =>
    withId(atBus(busOf(bus)), id, (row) => generators[row].machineId);
  const search = ({ text, name, bus, id }: ElementName): { rows: number[]; byId?: boolean } => {
    const isAtBus = (row: number): boolean =>
      bus === undefined || (busOf(bus) ?? generators[row].bus) === generators[row].bus;
    const named = byName(name ?? text);
    if (named.length > 0) {
      const here = named.filter(isAtBus);
      return { rows: named.length > 1 && here.length > 0 ? here : named };
    }
    const row = Number((UNIT_BY_ROW.exec(name ?? '') ?? (bus ? /^(\d+)$/.exec(name ?? '') : null))?.[1]) - 1;
    const byRow = generators[row] && isAtBus(row) ? [row] : [];
    if (bus !== undefined) {
      const byId = machine(bus, id ?? name?.replace(/^unit ?/i, ''));
      const prefersId =
        byRow.length === 0 || (byId.length > 0 && generators[byId[0]].machineId !== undefined);
      return prefersId ? { rows: byId, byId: (id ?? name) !== undefined } : { rows: byRow };
    }
    if (!Number.isNaN(row)) return { rows: byRow };
    const [, atNumber, withNumber] = UNIT_AT_BUS.exec(text) ?? /^(.+)[ _-](\w{1,2})$/.exec(text) ?? [];
    const byId = atNumber ? machine(atNumber, withNumber) : [];
    if (byId.length > 0) return { rows: byId, byId: true };
    return { rows: /^\d+$/.test(text) ? [] : machine(text.replace(/^bus[ _-]*(?=\d+$)/i, '')) };
  };
  return {
    find: (element) => search(element).rows,
    atBus,
    isByPlace(element) {
      const { rows, byId = false } = search(element);
      return byId && rows.some((row) => !generators[row].machineId && atBus(generators[row].bus).length > 1);
    },
  };
}

/** The generator rows of a DC line's two ends. */
export interface DcLine {
  name: string;
  from: number;
  to: number;
}

export function dcLinesOf({ generators }: Case): DcLine[] {
  return generators.flatMap(({ dcLine }, from) => {
    if (dcLine?.side !== 'from') return [];
    const to = generators.findIndex((unit) => unit.dcLine?.line === dcLine.line && unit.dcLine.side === 'to');
    return to < 0 ? [] : [{ name: dcLine.line, from, to }];
  });
}

/** A branch row, or a place in `dcLinesOf`. The sign is -1 if the table names it from its to end. */
export interface Link {
  kind: 'branch' | 'dc';
  row: number;
  sign: number;
}

const BRANCH_BY_ROW = /^(?:branch|line|br|pf|flow|row)[ _#.-]*(\d+)$/i;
const BY_ENDS =
  /^(?:(branch|line|flow|xfmr|transformer|(?:hv)?dc(?: ?line)?)[ _-]*)?(\d+)(?: to |[ _:>–-]+)(\d+)(?:[ _:#,([-]+(?:(?:circuit|ckt)[ _]*)?'?(\w{1,2}) ?'?[)\]]?)?$/i;

export function linkFinder(grid: Case): (element: ElementName) => Link[] {
  const { branches, generators } = grid;
  const lines = dcLinesOf(grid);
  const link = (kind: Link['kind'], row: number, sign = 1): Link => ({ kind, row, sign });
  const byName = nameIndex([
    ...branches.flatMap(({ name }, row) => {
      const found = link('branch', row);
      return [name, branchName(grid, row)].map((text): [string | undefined, Link] => [text, found]);
    }),
    ...lines.flatMap(({ name }, row) => {
      const found = link('dc', row);
      const names = [`DC line ${name}`, `DC ${name}`, /^\d+$/.test(name) ? undefined : name];
      return names.map((text): [string | undefined, Link] => [text, found]);
    }),
  ]);
  const busOf = busFinder(grid);
  const pair = (first = NaN, second = NaN): string => `${Math.min(first, second)} ${Math.max(first, second)}`;
  const acPairs = Map.groupBy(branches.keys(), (row) => pair(branches[row].from, branches[row].to));
  const dcPairs = Map.groupBy(lines.keys(), (at) =>
    pair(generators[lines[at].from].bus, generators[lines[at].to].bus),
  );
  const between = (from: string, to: string, id?: string, onlyDc = false): Link[] => {
    const [start, key] = [busOf(from), pair(busOf(from), busOf(to))];
    const ac = onlyDc ? [] : withId(acPairs.get(key) ?? [], id, (row) => branches[row].circuit);
    if (ac.length > 0) return ac.map((row) => link('branch', row, branches[row].from === start ? 1 : -1));
    const dc = withId(dcPairs.get(key) ?? [], id, () => undefined);
    return dc.map((at) => link('dc', at, generators[lines[at].from].bus === start ? 1 : -1));
  };
  return ({ text, name, from, to, id, kind }) => {
    const named = byName(name ?? text);
    if (named.length === 1) return named;
    if (from !== undefined && to !== undefined) return between(from, to, id);
    const row = Number(BRANCH_BY_ROW.exec(text)?.[1] ?? (kind === 'branch' ? text : NaN)) - 1;
    if (branches[row]) return [link('branch', row)];
    const ends = BY_ENDS.exec(text);
    return ends ? between(ends[2], ends[3], ends[4], /dc/i.test(ends[1] ?? '')) : named;
  };
}

export const linkName = (grid: Case, { kind, row }: Link): string =>
  kind === 'dc' ? `DC line ${dcLinesOf(grid)[row].name}` : branchName(grid, row);
