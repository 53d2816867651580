// The tables of a contingency study, for the command line, the window and the reports.
import { nameSome } from '../base/wording.ts';
import type { SetAside } from '../outages/outage.ts';
import type {
  OutageResult,
  OutageTally,
  Recurrence,
  RecurringRepair,
  RecurringSplit,
  RecurringViolation,
  ScheduleOutageStudy,
} from '../outages/results.ts';
import { describeViolation, severityOf, shownCounts } from '../outages/verdict.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';

const { count, tenths, voltage } = NUMBER_STYLES;

const worstOf = ({ newViolations, worsenedViolations }: OutageResult) =>
  newViolations.at(0) ?? worsenedViolations.at(0);

/** The outages that matter, worst first: those with no solution, then by their worst violation, then by what they cut off. */
export function notableOutages(results: readonly OutageResult[]): OutageResult[] {
  const severity = (result: OutageResult): number => {
    const worst = worstOf(result);
    return worst ? severityOf(worst) : 0;
  };
  return results
    .filter((result) => !result.converged || result.status === 'islanded' || worstOf(result))
    .sort(
      (a, b) =>
        Number(a.converged) - Number(b.converged) ||
        severity(b) - severity(a) ||
        b.unservedMw - a.unservedMw ||
        b.lostGenMw - a.lostGenMw,
    );
}

/** All of them: those that matter first, and then the rest by their loading. */
export function rankedOutages(results: readonly OutageResult[]): OutageResult[] {
  const byLoading = results.toSorted((a, b) => (b.maxLoadingPct ?? 0) - (a.maxLoadingPct ?? 0));
  return [...new Set([...notableOutages(results), ...byLoading])];
}

/** By their hours without a solution, then with a violation, then with a split. */
export function rankedTallies(tallies: readonly OutageTally[]): OutageTally[] {
  return tallies.toSorted(
    (a, b) =>
      shownCounts(b).noSolution - shownCounts(a).noSolution ||
      b.violated - a.violated ||
      b.islanded - a.islanded ||
      (b.maxLoadingPct ?? 0) - (a.maxLoadingPct ?? 0),
  );
}

export const OUTAGE_COLUMNS: Column<OutageResult>[] = [
  textColumn({ key: 'outage', title: 'Contingency', fileTitle: 'Outage' }, (row) => row.outage),
  textColumn({ key: 'name', title: 'Elements' }, (row) => row.name),
  textColumn({ key: 'status', title: 'Status' }, (row) =>
    row.converged || row.status === 'diverged' ? row.status : `${row.status}, diverged`,
  ),
  numberColumn(
    { key: 'maxLoadingPct', title: 'Highest loading', unit: '%' },
    tenths,
    (row) => row.maxLoadingPct,
  ),
  numberColumn({ key: 'minVm', title: 'Lowest voltage', unit: 'p.u.' }, voltage, (row) => row.minVm),
  numberColumn({ key: 'maxVm', title: 'Highest voltage', unit: 'p.u.' }, voltage, (row) => row.maxVm),
  numberColumn({ key: 'unservedMw', title: 'Load lost', unit: 'MW' }, tenths, (row) =>
    row.status === 'islanded' ? row.unservedMw : null,
  ),
  numberColumn(
    { key: 'lostGenMw', title: 'Generation lost', unit: 'MW' },
    tenths,
    (row) => row.lostGenMw || null,
  ),
  numberColumn({ key: 'newViolations', title: 'New violations' }, count, (row) =>
    row.converged ? row.newViolations.length : null,
  ),
  textColumn({ key: 'worst', title: 'Worst' }, (row) => {
    const worst = worstOf(row);
    return worst && describeViolation(worst) + (row.newViolations.length === 0 ? ' (worsened)' : '');
  }),
  numberColumn({ key: 'movedMw', title: 'Repair moves', unit: 'MW' }, tenths, (row) => row.repair?.movedMw),
  numberColumn(
    { key: 'shedMw', title: 'Repair sheds', unit: 'MW' },
    tenths,
    (row) => row.repair?.shedMw || null,
  ),
];

function recurrenceColumns<Row extends Recurrence>(
  before: Column<Row>[],
  after: Column<Row>[],
  hour = 'Worst hour',
): Column<Row>[] {
  return [
    textColumn({ key: 'outageName', title: 'Contingency', fileTitle: 'Outage' }, (row) => row.outageName),
    ...before,
    numberColumn({ key: 'hours', title: 'Hours' }, count, (row) => row.hours),
    ...after,
    textColumn({ key: 'worstHour', title: hour }, (row) => row.worstHour),
  ];
}

export const OVERLOAD_COLUMNS = recurrenceColumns<RecurringViolation>(
  [textColumn({ key: 'name', title: 'Overloads' }, (row) => row.name)],
  [numberColumn({ key: 'worst', title: 'Worst', unit: '%' }, tenths, (row) => row.worst)],
);

export const VOLTAGE_COLUMNS = recurrenceColumns<RecurringViolation>(
  [
    textColumn(
      { key: 'name', title: 'Voltage' },
      ({ kind, worst, name }) =>
        `${kind === 'voltage-deviation' ? (worst < 0 ? 'drop' : 'rise') : kind === 'low-voltage' ? 'low' : 'high'} at ${name}`,
    ),
  ],
  [
    numberColumn({ key: 'worst', title: 'Worst', unit: 'p.u.' }, voltage, (row) => row.worst),
    numberColumn({ key: 'limit', title: 'Limit', unit: 'p.u.' }, voltage, (row) => row.limit),
  ],
);

/** For reserves, and for interfaces and angles, whose units differ from row to row. */
export const RESERVE_COLUMNS = recurrenceColumns<RecurringViolation>(
  [],
  [textColumn({ key: 'worst', title: 'Worst' }, (row) => describeViolation({ ...row, value: row.worst }))],
);

export const SPLIT_COLUMNS = recurrenceColumns<RecurringSplit>(
  [],
  [
    numberColumn({ key: 'unservedMw', title: 'Load lost', unit: 'MW' }, tenths, (row) => row.unservedMw),
    numberColumn({ key: 'lostGenMw', title: 'Generation lost', unit: 'MW' }, tenths, (row) => row.lostGenMw),
  ],
);

export const DIVERGENCE_COLUMNS = recurrenceColumns<Recurrence>([], [], 'First hour');

export const REPAIR_COLUMNS = recurrenceColumns<RecurringRepair>(
  [],
  [
    numberColumn({ key: 'shedHours', title: 'With shedding' }, count, (row) => row.shedHours),
    numberColumn({ key: 'failedHours', title: 'Not repaired' }, count, (row) => row.failedHours),
    numberColumn({ key: 'movedMw', title: 'Moved', unit: 'MW' }, tenths, (row) =>
      row.failedHours < row.hours ? row.movedMw : null,
    ),
    numberColumn({ key: 'shedMw', title: 'Shed', unit: 'MW' }, tenths, (row) =>
      row.failedHours < row.hours ? row.shedMw : null,
    ),
  ],
);

type Skipped = ScheduleOutageStudy['skippedHours'][number];

const SKIP_REASONS: Record<Skipped['reason'], string> = {
  'not-feasible': 'Not feasible',
  failed: 'Failed to restore',
  diverged: 'Diverged before any contingency',
};

export const SKIPPED_COLUMNS: Column<Skipped>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, (row) => row.scenario),
  textColumn({ key: 'reason', title: 'Reason' }, (row) => SKIP_REASONS[row.reason]),
];

export function skippedItems(skipped: Skipped[]): string[] {
  return [...Map.groupBy(skipped, ({ reason }) => reason)].map(
    ([reason, hours]) =>
      `${SKIP_REASONS[reason]}: ${nameSome(
        'hour',
        'hours',
        hours.map(({ scenario }) => scenario),
      )}.`,
  );
}

export const SET_ASIDE_COLUMNS: Column<SetAside>[] = [
  textColumn({ key: 'id', title: 'Contingency', fileTitle: 'Outage' }, (row) => row.id),
  numberColumn({ key: 'line', title: 'Line' }, NUMBER_STYLES.id, (row) => row.line),
  textColumn({ key: 'reason', title: 'Reason' }, (row) => row.reason),
];
