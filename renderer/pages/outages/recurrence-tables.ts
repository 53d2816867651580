import type { Case } from '../../../app/grid/case.ts';
import type { OutageTally, Recurrence, ScheduleOutageStudy } from '../../../app/outages/results.ts';
import { HOUR_TALLY_COLUMNS, OUTAGE_TALLY_COLUMNS } from '../../../app/report/check-tables.ts';
import { type Column, textColumn } from '../../../app/report/columns.ts';
import {
  DIVERGENCE_COLUMNS,
  OVERLOAD_COLUMNS,
  REPAIR_COLUMNS,
  RESERVE_COLUMNS,
  SPLIT_COLUMNS,
  VOLTAGE_COLUMNS,
} from '../../../app/report/outage-tables.ts';
import { placed } from './outage-views.ts';

type Line = Recurrence | { scenario: string };
type Skipped = ScheduleOutageStudy['skippedHours'][number];

interface Table {
  key: string;
  label: string;
  columns: Column<Line>[];
  rows: Line[];
}

const SKIP_REASONS: Record<Skipped['reason'], string> = {
  'not-feasible': 'Its restored point is not feasible',
  failed: 'It could not be restored',
  diverged: 'Its intact power flow diverged',
};

const SKIPPED_COLUMNS: Column<Skipped>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, (hour) => hour.scenario),
  textColumn({ key: 'reason', title: 'Why' }, (hour) => SKIP_REASONS[hour.reason]),
];

const table = <Row extends Line>(key: string, label: string, columns: Column<Row>[], rows: Row[]): Table => ({
  key,
  label,
  columns,
  rows,
});

/** The outages with the most hours of trouble first. */
export function rankedTallies({ results }: ScheduleOutageStudy): OutageTally[] {
  return results.toSorted(
    (a, b) =>
      b.diverged - a.diverged ||
      b.violated - a.violated ||
      b.islanded - a.islanded ||
      (b.maxLoadingPct ?? 0) - (a.maxLoadingPct ?? 0),
  );
}

/** The outages, and then each list that has anything in it. */
export function recurrenceTables(grid: Case, study: ScheduleOutageStudy): Table[] {
  const byOutage = <Row extends Recurrence>(
    key: string,
    label: string,
    columns: Column<Row>[],
    rows: Row[],
  ) => table(key, label, placed(grid, columns, rows), rows);
  const lists = [
    byOutage('overloads', 'Overloads', OVERLOAD_COLUMNS, study.overloads),
    byOutage('voltages', 'Voltages', VOLTAGE_COLUMNS, study.voltages),
    byOutage('reserves', 'Reserves', RESERVE_COLUMNS, study.reserves),
    byOutage('splits', 'Splits', SPLIT_COLUMNS, study.splits),
    byOutage('divergences', 'No solution', DIVERGENCE_COLUMNS, study.divergences),
    byOutage('repairs', 'Repairs', REPAIR_COLUMNS, study.repairs),
    table('hours', 'Hours', HOUR_TALLY_COLUMNS, study.byHour),
    table('skipped', 'Skipped', SKIPPED_COLUMNS, study.skippedHours),
  ];
  return [
    byOutage('outages', 'Outages', OUTAGE_TALLY_COLUMNS, rankedTallies(study)),
    ...lists.filter(({ rows }) => rows.length > 0),
  ];
}
