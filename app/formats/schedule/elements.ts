// Finds what a schedule's tables name: by loosely spelled names, by several columns at once, and DC lines too.
import type { Branch, Case } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import { type BranchMatch, ElementLookup } from '../element-lookup.ts';
import type { MatchedBy } from './reading.ts';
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

/** The number of the one bus that a text means, or NaN. */
function busNumber({ buses }: Case, lookup: ElementLookup, text: string): number {
  const rows = lookup.buses(text);
  return rows.length === 1 ? buses[rows[0]].id : NaN;
}

const UNIT_BY_ROW = /^(?:gen|generator|g|pg|on|unit|row|machine)[ _#.-]*(\d+)(?: \(bus \d+\))?$/i;

export interface UnitFinder {
  /** Every row that the name could mean. A bare number means none here, as it takes the whole table to tell. */
  find(element: ElementName): number[];
  atBus(bus: number): number[];
  how(element: ElementName): MatchedBy;
  /** The bus that a name gives, even if it fits no generator there. NaN if it gives none. */
  busIn(element: ElementName): number;
}

export function unitFinder(grid: Case): UnitFinder {
  const { generators } = grid;
  const byName = nameIndex(generators.map((_, row) => [unitName(grid, row), row]));
  const lookup = new ElementLookup(grid);
  const busOf = (text: string): number => busNumber(grid, lookup, text);
  const atBus = (bus: number, id?: string): number[] =>
    lookup.unitsAt(bus, id).filter((row) => !generators[row].dcLine);
  const search = ({ text, name, bus, id }: ElementName): { rows: number[]; how: MatchedBy } => {
    const isAtBus = (row: number): boolean =>
      bus === undefined || (busOf(bus) || generators[row].bus) === generators[row].bus;
    const named = byName(name ?? text);
    if (named.length > 0) {
      const here = named.filter(isAtBus);
      const how = unitName(grid, named[0]) === (name ?? text) ? 'name' : 'spelling';
      return { rows: named.length > 1 && here.length > 0 ? here : named, how };
    }
    const row = Number((UNIT_BY_ROW.exec(name ?? '') ?? (bus ? /^(\d+)$/.exec(name ?? '') : null))?.[1]) - 1;
    const byRow = generators[row] && isAtBus(row) ? [row] : [];
    if (bus !== undefined) {
      const byId = atBus(busOf(bus), id ?? name?.replace(/^unit ?/i, ''));
      const prefersId =
        byRow.length === 0 || (byId.length > 0 && generators[byId[0]].machineId !== undefined);
      return prefersId
        ? { rows: byId, how: (id ?? name) === undefined ? 'bus' : 'id' }
        : { rows: byRow, how: 'row' };
    }
    if (!Number.isNaN(row)) return { rows: byRow, how: 'row' };
    if (/^\d+$/.test(text)) return { rows: [], how: 'number' };
    const [, place, last] = /^(.+?)(?:[ _-]| ?[[(])(\w{1,2})[\])]?$/.exec(text) ?? [];
    const byId = [...lookup.units(text), ...(place ? atBus(busOf(place), last) : [])];
    return byId.length > 0
      ? { rows: [...new Set(byId)], how: 'id' }
      : { rows: atBus(busOf(text)), how: 'bus' };
  };
  return {
    find: (element) => search(element).rows,
    atBus,
    how(element) {
      const { rows, how } = search(element);
      const isCounted = rows.some(
        (row) => !generators[row].machineId && atBus(generators[row].bus).length > 1,
      );
      return how === 'id' && isCounted ? 'position' : how;
    },
    busIn({ text, bus }) {
      const number = busOf(bus ?? /^(?:bus[ _]?)?(\d+)\D/i.exec(text)?.[1] ?? '');
      return atBus(number).length > 0 ? number : NaN;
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
  /^(?:((?:hv)?dc(?: ?line)?)|flow|xfmr|transformer)?[ _-]*(\d+)(?: to |[ _:>–-]+)(\d+)(?:[ _:#-]+(\w{1,2}))?$/i;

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
  const lookup = new ElementLookup(grid);
  const acLink = ({ row, reversed }: BranchMatch): Link => link('branch', row, reversed ? -1 : 1);
  const between = (from: string, to: string, id?: string, onlyDc = false): Link[] => {
    const [first, second] = [from, to].map((text) => busNumber(grid, lookup, text));
    const ac = onlyDc ? [] : lookup.branchesBetween([first, second], id);
    if (ac.length > 0) return ac.map(acLink);
    const dc = lines.flatMap((line, at) => {
      const [start, end] = [generators[line.from].bus, generators[line.to].bus];
      return start === first && end === second
        ? link('dc', at)
        : start === second && end === first
          ? link('dc', at, -1)
          : [];
    });
    return id === undefined ? dc : dc.filter((_, place) => place + 1 === Number(id));
  };
  return ({ text, name, from, to, id, kind }) => {
    const named = byName(name ?? text);
    if (named.length === 1) return named;
    if (from !== undefined && to !== undefined) return between(from, to, id);
    const row = Number(BRANCH_BY_ROW.exec(text)?.[1] ?? (kind === 'branch' ? text : NaN)) - 1;
    if (branches[row]) return [link('branch', row)];
    const ends = BY_ENDS.exec(text);
    if (ends) return between(ends[2], ends[3], ends[4], ends[1] !== undefined);
    return named.length > 0 || /^\d+$/.test(text) ? named : lookup.branches(text).map(acLink);
  };
}

export const linkName = (grid: Case, { kind, row }: Link): string =>
  kind === 'dc' ? `DC line ${dcLinesOf(grid)[row].name}` : branchName(grid, row);

export function linkMatchedBy(grid: Case, { text, name = text, id }: ElementName, link: Link): MatchedBy {
  const branch = link.kind === 'branch' ? grid.branches[link.row] : undefined;
  const own = [linkName(grid, link), branch?.name ?? []].flat();
  if (own.some((one) => nameKey(one) === nameKey(name))) return own.includes(name) ? 'name' : 'spelling';
  if (BRANCH_BY_ROW.test(text) || /^\d+$/.test(text)) return 'row';
  if (!branch || branch.circuit || (id ?? BY_ENDS.exec(text)?.[4]) === undefined) return 'ends';
  const isParallel = ({ from, to }: Branch): boolean =>
    [from, to].every((bus) => bus === branch.from || bus === branch.to);
  return grid.branches.filter(isParallel).length > 1 ? 'position' : 'ends';
}
