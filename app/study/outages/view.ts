import type { OutageStudy, ScheduleOutageStudy } from '../../outages/results.ts';
import {
  HOUR_TALLY_COLUMNS,
  LIMIT_VIOLATION_COLUMNS,
  OUTAGE_TALLY_COLUMNS,
} from '../../report/check-tables.ts';
import {
  CONTINGENCY_DEVICE_COLUMNS,
  contingencyMoves,
  DEVICE_TALLY_COLUMNS,
} from '../../report/device-tables.ts';
import { screenedHoursFigures, screenedHoursVerdict } from '../../report/documents/outage-hours.ts';
import { screeningFigures, screeningVerdict } from '../../report/documents/outages.ts';
import * as columns from '../../report/outage-tables.ts';
import { type StudyTable, studyTable, type View } from '../view.ts';

export const view = {
  verdict: (study) => ('intact' in study ? screeningVerdict(study) : screenedHoursVerdict(study)),
  figures: (study) => ('intact' in study ? screeningFigures(study) : screenedHoursFigures(study)),
  tables: (study) => ('intact' in study ? pointTables(study) : hoursTables(study)),
} satisfies View<OutageStudy | ScheduleOutageStudy>;

function pointTables(study: OutageStudy): StudyTable[] {
  const { intact, results } = study;
  return [
    studyTable({
      key: 'intact',
      title: 'Violated before any contingency',
      columns: LIMIT_VIOLATION_COLUMNS,
      rows: intact.violations,
    }),
    studyTable({
      key: 'results',
      title: 'Contingencies',
      sheet: 'Outages',
      columns: columns.OUTAGE_COLUMNS,
      rows: columns.rankedOutages(results),
    }),
    studyTable({
      key: 'devices',
      title: 'Control devices moved',
      columns: CONTINGENCY_DEVICE_COLUMNS,
      rows: contingencyMoves(study),
    }),
  ];
}

function hoursTables(study: ScheduleOutageStudy): StudyTable[] {
  return [
    studyTable({
      key: 'results',
      title: 'Contingencies',
      sheet: 'Outages',
      help: 'Those with the most hours of trouble first. The counts are of hours.',
      columns: OUTAGE_TALLY_COLUMNS,
      rows: columns.rankedTallies(study.results),
    }),
    ...recurrenceTables(study),
    studyTable({ key: 'hours', title: 'Hours', columns: HOUR_TALLY_COLUMNS, rows: study.byHour }),
    studyTable({
      key: 'skipped',
      title: 'Not screened',
      columns: columns.SKIPPED_COLUMNS,
      rows: study.skippedHours,
    }),
  ];
}

/** What the contingencies do, and in how many hours. */
export function recurrenceTables(study: ScheduleOutageStudy): StudyTable[] {
  return [
    studyTable({
      key: 'divergences',
      title: 'No solution',
      sheet: 'Diverged',
      columns: columns.DIVERGENCE_COLUMNS,
      rows: study.divergences,
    }),
    studyTable({
      key: 'overloads',
      title: 'Overloads',
      columns: columns.OVERLOAD_COLUMNS,
      rows: study.overloads,
    }),
    studyTable({
      key: 'voltages',
      title: 'Voltages',
      columns: columns.VOLTAGE_COLUMNS,
      rows: study.voltages,
    }),
    studyTable({
      key: 'transfers',
      title: 'Interfaces and angles',
      columns: columns.RESERVE_COLUMNS,
      rows: study.transfers ?? [],
    }),
    studyTable({
      key: 'reserves',
      title: 'Reserves',
      columns: columns.RESERVE_COLUMNS,
      rows: study.reserves,
    }),
    studyTable({ key: 'splits', title: 'Splits', columns: columns.SPLIT_COLUMNS, rows: study.splits }),
    studyTable({ key: 'repairs', title: 'Repairs', columns: columns.REPAIR_COLUMNS, rows: study.repairs }),
    studyTable({
      key: 'devices',
      title: 'Control devices moved',
      columns: DEVICE_TALLY_COLUMNS,
      rows: study.devices ?? [],
    }),
  ];
}
