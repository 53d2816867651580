// Finds the elements of a case by what users' tables call them.
import type { Case } from './case.ts';
import { branchName, unitName } from './names.ts';

export interface BranchMatch {
  row: number;
  /** The table names the to bus first. */
  reversed: boolean;
}

/** A table of hours heads its columns more tersely than a list names its elements, where `G1` may be a label. */
const ROW_WORDS = {
  unit: { usual: 'gen|generator|unit', terse: 'g|pg|on|row|machine' },
  branch: { usual: 'branch|line', terse: 'br|pf|flow|row' },
};
const [UNIT_ROW, BRANCH_ROW] = [ROW_WORDS.unit, ROW_WORDS.branch].map(
  ({ usual }) => new RegExp(`^(?:${usual})?[ _#]*(\\d+)$`),
);
const [UNIT_HEADING, BRANCH_HEADING] = [ROW_WORDS.unit, ROW_WORDS.branch].map(
  ({ usual, terse }) => new RegExp(`^(?:${usual}|${terse})[ _#.-]*(\\d+)(?: \\(bus \\d+\\))?$`, 'i'),
);
const UNIT_AT_BUS = /^(?:(?:gen(?:erator)?|unit|machine|bus)[ _]*)?(\d+)(?:[-_ :#./]|\bid\b)+(\w{1,3})$/;
const BRANCH_ENDS =
  /^(?:(?:branch|line|flow|xfmr|transformer)[ _-]*)?(\d+)(?:[-_ :>–]|to)+(\d+)(?:(?:[-_ :#./(]|circuit|ckt)+([\w@*&]{1,3})\)?)?$/;

/**
 * Each method gives every row of the case that fits, from 0: none for an unknown element, several for an ambiguous one.
 * Letter case, quotes and padding do not count. Where the case has no ids, a bus's units and parallel branches count from 1.
 */
export class ElementLookup {
  private readonly grid: Case;
  private readonly rows = new Map<string, number[]>();

  constructor(grid: Case) {
    this.grid = grid;
    grid.buses.forEach(({ id, name }, row) => {
      this.add(`bus ${id}`, row);
      if (name) this.add(`bus named ${plain(name)}`, row);
    });
    grid.generators.forEach(({ bus, machineId }, row) => {
      const position = this.add(`unit ${bus}`, row);
      this.add(`unit ${bus} ${plainId(machineId ?? position)}`, row);
      this.add(`unit named ${plain(unitName(grid, row))}`, row);
    });
    grid.branches.forEach(({ from, to, circuit, name, windingBuses }, row) => {
      for (const ends of windingBuses ? [[from, to], windingBuses] : [[from, to]]) {
        const position = this.add(endsKey(ends), row);
        this.add(`${endsKey(ends)} ${plainId(circuit ?? position)}`, row);
      }
      this.add(`branch named ${plain(branchName(grid, row))}`, row);
      if (name) this.add(`branch named ${plain(name)}`, row);
    });
  }

  /** `207`, `bus 207`, or a name. */
  buses(text: string): number[] {
    const number = /^(?:bus[ _]*)?(\d+)(?:\.0+)?$/.exec(plain(text))?.[1];
    const numbered = number === undefined ? undefined : this.rows.get(`bus ${Number(number)}`);
    return numbered ?? this.rows.get(`bus named ${plain(text)}`) ?? [];
  }

  /** A name, a row (`12`, `gen_12`), or a bus and an id (`207_1`, `207 '1'`, `unit 1 at bus 207`). */
  units(text: string): number[] {
    const label = plain(text);
    const named = this.rows.get(`unit named ${label}`);
    if (named) return named;
    const row = UNIT_ROW.exec(label);
    if (row) return rowIn(this.grid.generators, row[1]);
    const [, bus, id] = UNIT_AT_BUS.exec(label.replace(/^unit (\S+) at bus (\d+)$/, '$2 $1')) ?? [];
    return bus ? this.unitsAt(Number(bus), id) : [];
  }

  /** Without an id, all units of the bus. */
  unitsAt(bus: number, machineId: string | number = ''): number[] {
    return this.rows.get(`unit ${bus} ${plainId(machineId)}`.trim()) ?? [];
  }

  /** A name, a row (`11`, `branch_11`), or two buses and perhaps a circuit (`107-108`, `107_108_2`, `107-108 circuit 2`). */
  branches(text: string): BranchMatch[] {
    const label = plain(text);
    const number = BRANCH_ROW.exec(label);
    const rows = this.rows.get(`branch named ${label}`) ?? (number && rowIn(this.grid.branches, number[1]));
    if (rows) return rows.map((row) => ({ row, reversed: false }));
    const ends = endsIn(label);
    return ends ? this.branchesBetween([Number(ends.from), Number(ends.to)], ends.circuit) : [];
  }

  /** Two buses in either order, or three for the legs of a three-winding transformer. Without a circuit, all in parallel. */
  branchesBetween(buses: number[], circuit: string | number = ''): BranchMatch[] {
    const rows = this.rows.get(`${endsKey(buses)} ${plainId(circuit)}`.trim()) ?? [];
    return rows.map((row) => ({
      row,
      reversed: buses.length === 2 && this.grid.branches[row].from !== buses[0],
    }));
  }

  /** Gives the number of rows that now have this key. */
  private add(key: string, row: number): number {
    const rows = this.rows.get(key) ?? [];
    this.rows.set(key, rows);
    return rows.push(row);
  }
}

/** The row from 0 that a heading such as `Gen 12` or `pf_11` gives, or NaN. */
export const rowNamed = (kind: keyof typeof ROW_WORDS, heading: string): number =>
  Number((kind === 'unit' ? UNIT_HEADING : BRANCH_HEADING).exec(heading)?.[1]) - 1;

export function endsIn(text: string): { from: string; to: string; circuit?: string } | undefined {
  const [, from, to, circuit] = BRANCH_ENDS.exec(plain(text)) ?? [];
  return from ? { from, to, circuit } : undefined;
}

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

const plain = (text: string): string =>
  text
    .replace(/['"\s]+/g, ' ')
    .trim()
    .toLowerCase();

/** A spreadsheet turns the id `01` into 1, and a data frame turns 1 into 1.0. */
const plainId = (id: string | number): string => plain(String(id)).replace(/^0*(\d+)(\.0+)?$/, '$1');

const endsKey = (buses: number[]): string => `branch ${buses.toSorted((a, b) => a - b).join('-')}`;

const rowIn = (table: unknown[], number: string): number[] =>
  table[Number(number) - 1] ? [Number(number) - 1] : [];
