// The automatic statements of a .con file, each of which stands for many contingencies of what is in service.
import type { OutagePart } from '../../outages/outage.ts';
import { devicesIn, tiesFrom } from './branch-scope.ts';
import type { CaseFinder, Device } from './case-finder.ts';
import type { Words } from './lines.ts';
import { cannotApply } from './list-builder.ts';
import type { Subsystems } from './subsystems.ts';

export const AUTOMATIC = ['SINGLE', 'DOUBLE', 'BUSDOUBLE', 'PARALLEL'];

/** One element that a statement takes. Its `label` is like PSS/E's: `107-108(1)`. */
interface Member extends OutagePart {
  label: string;
  ends: number[];
}

export interface Expansion {
  /** Known before the contingencies are made. */
  count: number;
  contingencies: Iterable<{ name: string; parts: OutagePart[] }>;
}

/** `skipped` are the rows of the branches that SKIP blocks exempt. */
export function expand(
  words: Words,
  finder: CaseFinder,
  subsystems: Subsystems,
  skipped: ReadonlySet<number>,
): Expansion {
  const mode = words.need(...AUTOMATIC);
  const subject = words.need(
    'BRANCH',
    'BRANCHES',
    'LINE',
    'LINES',
    'TIE',
    'TIES',
    'UNIT',
    'UNITS',
    'MACHINE',
    'MACHINES',
    'BUS',
  );
  const kind = /^(UNIT|MACHINE)/.test(subject) ? 'UNIT' : subject === 'BUS' ? 'BUS' : 'BRANCH';
  if (mode !== 'SINGLE' && (kind === 'BUS' || (kind === 'UNIT' && mode !== 'DOUBLE'))) words.reject();
  words.take('OUTAGE');
  const members =
    kind === 'BRANCH'
      ? branchMembers(
          (subject.startsWith('TIE') ? tiesFrom : devicesIn)(words, finder, subsystems),
          finder,
          skipped,
        )
      : siteMembers(kind, words, finder, subsystems);
  words.end();

  const named = (prefix: string, parts: Member[]) => ({
    name: `${prefix} ${parts.map(({ label }) => label).join(' ')}`,
    parts,
  });
  const prefix = kind === 'BRANCH' ? mode : mode === 'SINGLE' ? kind : `${mode} ${kind}`;
  if (mode === 'SINGLE')
    return { count: members.length, contingencies: members.map((one) => named(prefix, [one])) };
  if (mode === 'PARALLEL') {
    subsystems.notes.push(
      'PARALLEL is taken to mean all branches between the same two buses at once, where there are several.',
    );
    const corridors = Map.groupBy(members, ({ ends }) => ends.toSorted((a, b) => a - b).join());
    const groups = [...corridors.values()].filter(({ length }) => length > 1);
    return { count: groups.length, contingencies: groups.map((group) => named(prefix, group)) };
  }
  if (mode === 'BUSDOUBLE')
    subsystems.notes.push('BUSDOUBLE is taken to mean each pair of branches that share a bus.');
  const groups = mode === 'DOUBLE' ? [members] : sharingABus(members);
  function* pairs() {
    for (const group of groups)
      for (const [at, first] of group.entries())
        for (const second of group.slice(at + 1)) yield named(prefix, [first, second]);
  }
  return {
    count: groups.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0),
    contingencies: pairs(),
  };
}

function sharingABus(members: Member[]): Member[][] {
  const ends = members.flatMap((member) => member.ends.map((bus) => ({ bus, member })));
  return Array.from(Map.groupBy(ends, ({ bus }) => bus).values(), (own) => own.map(({ member }) => member));
}

function branchMembers(
  devices: Device[],
  { grid, lookup }: CaseFinder,
  skipped: ReadonlySet<number>,
): Member[] {
  const isLive = (row: number): boolean => grid.buses[row].type !== 'isolated';
  return devices.flatMap(({ branches, buses }) => {
    const isInService =
      branches.some((row) => grid.branches[row].inService) && buses.filter(isLive).length > 1;
    if (!isInService || branches.some((row) => skipped.has(row))) return [];
    const ids = buses.map((row) => grid.buses[row].id);
    const circuit =
      grid.branches[branches[0]].circuit ??
      lookup.branchesBetween(ids).findIndex(({ row }) => row === branches[0]) + 1;
    return { label: `${ids.join('-')}(${circuit})`, ends: buses, branches, units: [] };
  });
}

function siteMembers(
  kind: 'UNIT' | 'BUS',
  words: Words,
  { grid, lookup }: CaseFinder,
  subsystems: Subsystems,
): Member[] {
  words.need('IN');
  const rows = [...subsystems.scopeIn(words)]
    .filter((row) => grid.buses[row].type !== 'isolated')
    .sort((a, b) => a - b);
  if (rows.length === 0) cannotApply('its scope has no bus of the case');
  const starPoints = new Set(
    grid.branches.flatMap(({ from, to, windingBuses }) =>
      windingBuses ? (windingBuses.includes(from) ? to : from) : [],
    ),
  );
  return rows.flatMap((row): Member[] => {
    const { id, internal } = grid.buses[row];
    if (internal || starPoints.has(id)) return [];
    if (kind === 'BUS') return [{ label: String(id), ends: [row], branches: [], units: [], buses: [row] }];
    return lookup.unitsAt(id).flatMap((unit, at) => {
      const { inService, dcLine, compensator, machineId = at + 1 } = grid.generators[unit];
      return inService && !dcLine && !compensator
        ? { label: `${id}(${machineId})`, ends: [row], branches: [], units: [unit] }
        : [];
    });
  });
}
