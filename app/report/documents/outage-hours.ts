// The outages of many hours: which outage breaks which limit, in how many hours, and the worst hour of each.
import type { HourTally, RecurringViolation, ScheduleOutageStudy } from '../../outages/results.ts';
import { describeViolation, megawatts, shownCounts } from '../../outages/verdict.ts';
import { HOUR_TALLY_COLUMNS, OUTAGE_TALLY_COLUMNS } from '../check-tables.ts';
import { type Column, NUMBER_STYLES, numberColumn } from '../columns.ts';
import { countOf } from '../format.ts';
import { type CellColours, dayGrid, scaleColours, timelineOf } from '../hour-map.ts';
import type { OutageInput } from '../input.ts';
import { hoursMatrix } from '../outage-matrix.ts';
import * as tables from '../outage-tables.ts';
import type { Verdict } from '../verdict.ts';
import {
  figureFacts,
  hourName,
  listSections,
  shareFact,
  spanOf,
  tableSections,
  titleBlock,
  verdictOf,
} from './common.ts';
import { type Fact, type Report, REPORT_THEME, type Section, tabulate } from './model.ts';
import { matrixSections, ofContingencies, OUTAGE_ROWS, outageClosing } from './outage-parts.ts';

const { count, tenths } = NUMBER_STYLES;

const INTACT_TOO = numberColumn<RecurringViolation>(
  { key: 'preExistingHours', title: 'Hours broken before the contingency too' },
  count,
  (row) => row.preExistingHours || null,
);

export function outageHoursReport(input: OutageInput, study: ScheduleOutageStudy): Report {
  const { hours, screenedHours, skippedHours, byHour, overloads } = study;
  const ids = [...byHour, ...skippedHours].map(({ scenario }) => scenario);
  const section = <Row>(title: string, name: string, columns: Column<Row>[], rows: Row[]): Section[] =>
    tableSections(title, tabulate(name, columns, rows, { mostPrinted: OUTAGE_ROWS }));
  const span = spanOf(ids.toSorted(new Intl.Collator('en', { numeric: true }).compare));
  const worstHours = byHour.toSorted(
    (a, b) =>
      shownCounts(b).noSolution - shownCounts(a).noSolution ||
      b.withNewViolations - a.withNewViolations ||
      (b.maxLoadingPct ?? 0) - (a.maxLoadingPct ?? 0),
  );
  return {
    ...titleBlock(
      'Contingency screening of a schedule',
      `${study.caseName}, ${countOf(hours, 'hour')}${hours > 1 ? '' : ':'} ${span}`,
      input,
    ),
    verdict: screenedHoursVerdict(study),
    keyFigures: screenedHoursFigures(study),
    sections: [
      ...(screenedHours > 1 ? [mapSection(ids, byHour)] : []),
      ...section(
        'Overloads, ranked by hours',
        'Overloads',
        [...tables.OVERLOAD_COLUMNS, INTACT_TOO],
        overloads,
      ),
      ...section(
        'No solution, even on careful retries',
        'Diverged',
        tables.DIVERGENCE_COLUMNS,
        study.divergences,
      ),
      ...section(
        'Voltages, ranked by hours',
        'Voltages',
        [...tables.VOLTAGE_COLUMNS, INTACT_TOO],
        study.voltages,
      ),
      ...matrixSections(hoursMatrix(study), 'hours', 'loadingPct'),
      ...section('Interfaces and angles', 'Transfers', tables.RESERVE_COLUMNS, study.transfers ?? []),
      ...section('Beyond the range of the generators', 'Reserves', tables.RESERVE_COLUMNS, study.reserves),
      ...section(
        'Contingencies that split the grid, in their worst hour',
        'Splits',
        tables.SPLIT_COLUMNS,
        study.splits,
      ),
      ...section('Repairs, in their worst hour', 'Repairs', tables.REPAIR_COLUMNS, study.repairs),
      ...tableSections(
        'The worst hours',
        tabulate(null, HOUR_TALLY_COLUMNS, worstHours, {
          mostPrinted: OUTAGE_ROWS,
          notes: ['The counts are of contingencies.'],
        }),
      ),
      ...listSections('Not screened', tables.skippedItems(skippedHours)),
      ...outageClosing(
        input,
        'Each restored hour that is feasible, with its own dispatch, setpoints, taps and shunts.',
      ),
    ],
    appendix: [
      tabulate('Outages', OUTAGE_TALLY_COLUMNS, study.results, {
        mostPrinted: 0,
        notes: ['The counts are of hours.'],
      }),
      tabulate('Hours', HOUR_TALLY_COLUMNS, byHour, {
        mostPrinted: 0,
        notes: ['The counts are of contingencies.'],
      }),
      tabulate('Not screened', tables.SKIPPED_COLUMNS, skippedHours, { mostPrinted: 0 }),
    ],
  };
}

export function screenedHoursVerdict(study: ScheduleOutageStudy): Verdict {
  const { hours, screenedHours, secureHours } = study;
  const isClean = secureHours === hours && study.setAside.length + study.unapplied.length === 0;
  const isBad = screenedHours === 0 || secureHours < screenedHours;
  return verdictOf(
    isBad ? 'bad' : isClean ? 'good' : 'warning',
    ofContingencies(study.verdict),
    pointsOn(study),
  );
}

export function screenedHoursFigures(study: ScheduleOutageStudy): Fact[] {
  const { hours, screenedHours, secureHours, byHour, overloads } = study;
  return [
    shareFact('Hours screened', screenedHours, hours),
    shareFact('Hours that pass', secureHours, screenedHours),
    ...figureFacts('Contingencies', study.results.length, count),
    ...figureFacts(
      'No solution',
      study.divergences.reduce((sum, { hours: own }) => sum + own, 0),
      count,
    ),
    ...figureFacts('Branches overloaded', new Set(overloads.map(({ id }) => id)).size, count),
    ...figureFacts(
      'Highest loading',
      byHour.reduce((most, hour) => Math.max(most, hour.maxLoadingPct ?? 0), 0) || null,
      tenths,
      '%',
    ),
  ];
}

function pointsOn({ overloads, voltages, splits, divergences }: ScheduleOutageStudy): (string | false)[] {
  const sentence = (what: string, violation?: RecurringViolation): string | false =>
    violation !== undefined &&
    `${what}, in ${countOf(violation.hours, 'hour')}, follows the loss of ${violation.outageName}. At worst (${hourName(violation.worstHour)}): ${describeViolation({ ...violation, value: violation.worst })}.`;
  const highest = overloads.toSorted((a, b) => b.worst - a.worst).at(0);
  const split = splits.toSorted((a, b) => b.unservedMw - a.unservedMw).at(0);
  const diverging = divergences.at(0);
  return [
    sentence('The commonest overload', overloads.at(0)),
    highest !== overloads.at(0) && sentence('The highest overload', highest),
    sentence('The commonest voltage violation', voltages.at(0)),
    split !== undefined &&
      split.unservedMw > 0 &&
      `The loss of ${split.outageName} cuts off the most load: ${megawatts(split.unservedMw)} (${hourName(split.worstHour)}).`,
    diverging !== undefined &&
      `The loss of ${diverging.outageName} has no solution in ${countOf(diverging.hours, 'hour')}.`,
  ];
}

/** `ids` has the screened hours first. */
function mapSection(ids: string[], byHour: HourTally[]): Section {
  const { hours, stepHours } = timelineOf(ids);
  const harmful = byHour.map((hour) => hour.withNewViolations + shownCounts(hour).noSolution);
  const scale = scaleColours(
    harmful.map((outages) => outages || NaN),
    { unit: '', isCount: true },
    REPORT_THEME,
  );
  const none = { label: 'None', colour: REPORT_THEME.sequential[0] };
  const skipped = { label: 'Not screened', colour: REPORT_THEME.axis };
  const colours: CellColours = {
    colourAt: (position) =>
      position >= byHour.length
        ? skipped.colour
        : harmful[position] > 0
          ? scale.colourAt(position)
          : none.colour,
    legend: [
      ...(harmful.includes(0) ? [none] : []),
      ...scale.legend,
      ...(ids.length > byHour.length ? [skipped] : []),
    ],
  };
  const title = 'Contingencies that break a further limit or diverge, by day and hour';
  return { title, blocks: [{ kind: 'map', map: { title, grid: dayGrid(hours, stepHours), colours } }] };
}
