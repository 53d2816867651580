// The tables of a checked case, and the tallies of outages over many hours, for the window and the reports.
import type {
  Finding,
  HourTally,
  IslandSummary,
  LimitViolation,
  OutageTally,
  StatusCounts,
} from '../outages/results.ts';
import { describeViolation, shownCounts } from '../outages/verdict.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { formatFixed, isKnown, withUnit } from './format.ts';

const { count, id, tenths, voltage } = NUMBER_STYLES;

const LIMIT_UNITS: Record<LimitViolation['kind'], string> = {
  overload: '%',
  'low-voltage': 'p.u.',
  'high-voltage': 'p.u.',
  reserve: 'MW',
  reactive: 'MVAr',
  'cut-off': 'MW',
  angle: 'deg',
  interface: 'MW',
  'voltage-deviation': 'p.u.',
};

function limitColumn(
  key: 'value' | 'limit' | 'before',
  title: string,
  help?: string,
): Column<LimitViolation> {
  return {
    key,
    title,
    help,
    numeric: true,
    sheetFormat: '#,##0.0###',
    value: (row) => (isKnown(row[key]) ? row[key] : null),
    text: (row) =>
      withUnit(formatFixed(row[key], LIMIT_UNITS[row.kind] === 'p.u.' ? 4 : 1), LIMIT_UNITS[row.kind]),
  };
}

export const LIMIT_VIOLATION_COLUMNS: Column<LimitViolation>[] = [
  textColumn({ key: 'description', title: 'Violation' }, describeViolation),
  limitColumn('value', 'Value'),
  limitColumn('limit', 'Limit'),
  limitColumn('before', 'Intact', 'The value before the contingency, against the same rating'),
];

export const FINDING_COLUMNS: Column<Finding>[] = [
  textColumn({ key: 'description', title: 'Finding' }, (row) => row.description),
  numberColumn({ key: 'count', title: 'Elements' }, count, (row) => row.ids.length || null),
];

export const ISLAND_COLUMNS: Column<IslandSummary>[] = [
  numberColumn(
    { key: 'referenceBus', title: 'Reference bus', help: 'None where no unit runs' },
    id,
    (row) => row.referenceBus,
  ),
  numberColumn({ key: 'buses', title: 'Buses' }, count, (row) => row.buses),
  textColumn({ key: 'someBuses', title: 'Among them' }, (row) => row.someBuses.join(', ')),
  numberColumn({ key: 'loadMw', title: 'Load', unit: 'MW' }, tenths, (row) => row.loadMw),
  numberColumn({ key: 'generationMw', title: 'Generation', unit: 'MW' }, tenths, (row) => row.generationMw),
  numberColumn({ key: 'capacityMw', title: 'Capacity', unit: 'MW' }, tenths, (row) => row.capacityMw),
];

function statusColumns<Row extends StatusCounts & { maxLoadingPct: number | null }>(): Column<Row>[] {
  return [
    numberColumn({ key: 'secure', title: 'Secure' }, count, (row) => row.secure),
    numberColumn({ key: 'violated', title: 'Violated' }, count, (row) => row.violated),
    numberColumn({ key: 'islanded', title: 'Splits' }, count, (row) => shownCounts(row).splits),
    numberColumn({ key: 'diverged', title: 'No solution' }, count, (row) => shownCounts(row).noSolution),
    numberColumn(
      { key: 'maxLoadingPct', title: 'Highest loading', unit: '%' },
      tenths,
      (row) => row.maxLoadingPct,
    ),
  ];
}

/** The counts are of hours. */
export const OUTAGE_TALLY_COLUMNS: Column<OutageTally>[] = [
  textColumn({ key: 'outage', title: 'Contingency', fileTitle: 'Outage' }, (row) => row.outage),
  textColumn({ key: 'outageName', title: 'Elements' }, (row) => row.outageName),
  numberColumn({ key: 'hours', title: 'Hours' }, count, (row) => row.hours),
  ...statusColumns<OutageTally>(),
  numberColumn({ key: 'minVm', title: 'Lowest voltage', unit: 'p.u.' }, voltage, (row) => row.minVm),
  numberColumn({ key: 'maxVm', title: 'Highest voltage', unit: 'p.u.' }, voltage, (row) => row.maxVm),
  textColumn({ key: 'worstHour', title: 'Worst hour' }, (row) => row.worstHour),
];

/** The counts are of contingencies. */
export const HOUR_TALLY_COLUMNS: Column<HourTally>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, (row) => row.scenario),
  numberColumn(
    { key: 'withNewViolations', title: 'With new violations' },
    count,
    (row) => row.withNewViolations,
  ),
  ...statusColumns<HourTally>(),
];
