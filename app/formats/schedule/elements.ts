// What a schedule's tables add to the names of `ElementLookup`: several columns at once, and DC lines.
import type { Branch, Case } from '../../grid/case.ts';
import { branchName, unitName } from '../../grid/names.ts';
import {
  type BranchMatch,
  ElementLookup,
  endsIn,
  nameIndex,
  nameKey,
  rowNamed,
} from '../../grid/element-lookup.ts';
import type { MatchedBy } from './reading.ts';
import type { ElementName } from './series.ts';

/** The number of the one bus that a text means, or NaN. */
function busNumber({ buses }: Case, lookup: ElementLookup, text: string): number {
  const rows = lookup.buses(text);
  return rows.length === 1 ? buses[rows[0]].id : NaN;
}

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
    const row = bus && /^\d+$/.test(name ?? '') ? Number(name) - 1 : rowNamed('unit', name ?? '');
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

const DC_PREFIX = /^(?:hv)?dc(?: ?line)?[ _-]*/i;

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
    const row = kind === 'branch' && /^\d+$/.test(text) ? Number(text) - 1 : rowNamed('branch', text);
    if (branches[row]) return [link('branch', row)];
    const ends = endsIn(text.replace(DC_PREFIX, ''));
    if (ends) return between(ends.from, ends.to, ends.circuit, DC_PREFIX.test(text));
    return named.length > 0 || /^\d+$/.test(text) ? named : lookup.branches(text).map(acLink);
  };
}

export const linkName = (grid: Case, { kind, row }: Link): string =>
  kind === 'dc' ? `DC line ${dcLinesOf(grid)[row].name}` : branchName(grid, row);

export function linkMatchedBy(grid: Case, { text, name = text, id }: ElementName, link: Link): MatchedBy {
  const branch = link.kind === 'branch' ? grid.branches[link.row] : undefined;
  const own = [linkName(grid, link), branch?.name ?? []].flat();
  if (own.some((one) => nameKey(one) === nameKey(name))) return own.includes(name) ? 'name' : 'spelling';
  if (rowNamed('branch', text) >= 0 || /^\d+$/.test(text)) return 'row';
  if (!branch || branch.circuit || (id ?? endsIn(text)?.circuit) === undefined) return 'ends';
  const isParallel = ({ from, to }: Branch): boolean =>
    [from, to].every((bus) => bus === branch.from || bus === branch.to);
  return grid.branches.filter(isParallel).length > 1 ? 'position' : 'ends';
}
