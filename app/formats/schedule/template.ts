// Tables to fill in, with the case's own names and its stored values for one day.
import { type Case, isCondenser, isWeatherDriven } from '../../grid/case.ts';
import { unitName } from '../../grid/names.ts';
import { csvText, type OutputCell } from '../tables/write-csv.ts';
import { dcLinesOf, linkName, unitFinder } from './elements.ts';
import { roleOf } from './headings.ts';
import type { NamePair, TableKind } from './reading.ts';

const HOURS = Array.from({ length: 24 }, (_, hour) => hour + 1);

/**
 * CSV that reads back as it is. Flows of AC branches, and the times of outages, are left empty. A table of names lists
 * the `pairs` of a preview, if there are any, each with its likeliest generator.
 */
export function scheduleTemplate(grid: Case, kind: TableKind, pairs: NamePair[] = []): string {
  const { find } = unitFinder(grid);
  const units = grid.generators.flatMap((unit, row) => {
    const own = unit.name ?? (unit.machineId && unitName(grid, row));
    const isUsable = own && !roleOf(own) && find({ text: own, name: own }).length === 1;
    return unit.dcLine || isCondenser(unit) ? [] : { ...unit, label: isUsable ? own : `Gen ${row + 1}` };
  });
  const suggested = new Map<string, OutputCell>();
  for (const { name, element, suggestions, how } of pairs)
    if (!suggested.has(name) && how !== 'paired') suggested.set(name, suggestions?.[0] ?? element ?? null);
  const byHour = (columns: [string, OutputCell][]): OutputCell[][] => [
    ['Hour', ...columns.map(([name]) => name)],
    ...HOURS.map((hour) => [hour, ...columns.map(([, value]) => value)]),
  ];
  const tables: Record<TableKind, () => OutputCell[][]> = {
    dispatch: () => byHour(units.map(({ label, inService, pg }) => [label, inService ? pg : 0])),
    commitment: () => byHour(units.map(({ label, inService }) => [label, Number(inService)])),
    available() {
      const driven = units.filter(isWeatherDriven);
      return byHour(
        (driven.length > 0 ? driven : units).map(({ label, pmax }) => [
          label,
          Number.isFinite(pmax) ? pmax : null,
        ]),
      );
    },
    loads() {
      const areas = Map.groupBy(
        grid.buses.filter(({ type, pd }) => type !== 'isolated' && pd !== 0),
        ({ area }) => area,
      );
      const totals = [...areas].sort(([first], [second]) => first - second);
      return byHour(
        totals.map(([area, buses]) => [
          `Area ${area}`,
          Number(buses.reduce((sum, { pd }) => sum + pd, 0).toFixed(6)),
        ]),
      );
    },
    flows: () =>
      byHour([
        ...dcLinesOf(grid).map(({ name, from }): [string, OutputCell] => [
          `DC line ${name}`,
          0 - grid.generators[from].pg,
        ]),
        ...grid.branches.map((_, row): [string, OutputCell] => [
          linkName(grid, { kind: 'branch', row, sign: 1 }),
          null,
        ]),
      ]),
    outages: () => [
      ['Element', 'First hour', 'Last hour'],
      ['# Take the # from a row to use it. Dates and times serve as well as hours.', null, null],
      ...grid.branches.map((_, row) => [`# ${linkName(grid, { kind: 'branch', row, sign: 1 })}`, 1, 24]),
      ...units.map(({ label }) => [`# ${label}`, 1, 24]),
    ],
    names: () => [
      ['Name in the tables', 'Name in the case'],
      ...(suggested.size > 0 ? suggested : units.map(({ label }) => [label, label])),
    ],
  };
  return csvText(tables[kind]());
}
