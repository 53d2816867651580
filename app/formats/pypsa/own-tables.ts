// A solved network's snapshots as the tables of a schedule, in GridMend's own wide layout.
import type { Case } from '../../grid/case.ts';
import { parseMoment } from '../schedule/moments.ts';
import { packTable } from '../schedule/own-tables.ts';
import { csvLine, type OutputCell } from '../tables/write-csv.ts';
import type { Draw, Source } from './injections.ts';
import type { Component, Snapshot } from './network.ts';

type Column = [heading: string, values: ArrayLike<number> | undefined];

/** Six decimals of a MW are a watt. */
const rounded = (value: number): number => Math.round(value * 1e6) / 1e6 + 0;

export function ownTablesOf(
  grid: Case,
  snapshots: Snapshot[],
  { sources, draws, branches }: { sources: Source[]; draws: Draw[]; branches: Component[] },
): Case['ownTables'] {
  const hasPeriods = snapshots[0].period !== undefined;
  const areTimes = snapshots.every(({ time }) => parseMoment(time));
  const table = (given: Column[]): string | undefined => {
    const columns = given.flatMap(([heading, values]) => (values ? { heading, values } : []));
    if (columns.length === 0) return undefined;
    const times = ({ period = 0, time }: Snapshot, at: number): OutputCell[] => [
      ...(hasPeriods ? [period] : []),
      areTimes ? time : at + 1,
    ];
    const header = [...(hasPeriods ? ['period'] : []), 'time', ...columns.map(({ heading }) => heading)];
    return packTable(snapshots.length + 1, (line) => {
      if (line === 0) return csvLine(header);
      return csvLine([
        ...times(snapshots[line - 1], line - 1),
        ...columns.map(({ values }) => rounded(values[line - 1])),
      ]);
    });
  };
  const drawn = (quantity: 'mw' | 'mvar', own: Draw[]): number[] =>
    snapshots.map((_, at) => own.reduce((sum, draw) => sum + (draw[quantity]?.[at] ?? 0), 0));
  const absence = (component: Component): number[] | undefined => {
    const activity = component.activity();
    return activity.includes(true) && activity.includes(false)
      ? activity.map((isActive) => Number(!isActive))
      : undefined;
  };
  return {
    dispatch: table(
      sources.flatMap(({ mw, status, unit }, row): Column[] =>
        unit.inService
          ? [
              [`pg_${row + 1}`, mw],
              [`on_${row + 1}`, status],
            ]
          : [],
      ),
    ),
    loads: table(
      [...Map.groupBy(draws, ({ bus }) => bus.id)].flatMap(([id, own]): Column[] => [
        [`pd_${id}`, drawn('mw', own)],
        [`qd_${id}`, drawn('mvar', own)],
      ]),
    ),
    available: table(sources.map(({ available }, row) => [`pg_${row + 1} (MW)`, available])),
    flows: table(
      branches.map((branch, row) => [
        `pf_${row + 1}`,
        grid.branches[row].inService ? branch.varying('p0') : undefined,
      ]),
    ),
    outages: table([
      ...branches.map((branch, row): Column => [`branch ${row + 1}`, absence(branch)]),
      ...sources.map(({ component }, row): Column => [`generator ${row + 1}`, absence(component)]),
    ]),
  };
}
