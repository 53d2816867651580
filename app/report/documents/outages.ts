// The outages of one operating point.
import type { OutageResult, OutageStudy } from '../../outages/results.ts';
import { describeViolation, megawatts, severityOf, shownCounts } from '../../outages/verdict.ts';
import { LIMIT_VIOLATION_COLUMNS } from '../check-tables.ts';
import { type Column, NUMBER_STYLES, textColumn } from '../columns.ts';
import { countOf, formatCount, formatFixed } from '../format.ts';
import type { OutageInput } from '../input.ts';
import { pointMatrix } from '../outage-matrix.ts';
import { notableOutages, OUTAGE_COLUMNS } from '../outage-tables.ts';
import { MOVE_COLUMNS } from '../schedule-tables.ts';
import type { Verdict } from '../verdict.ts';
import {
  figureFacts,
  firstItems,
  listSections,
  pickColumns,
  shareFact,
  tableSections,
  titleBlock,
  verdictOf,
} from './common.ts';
import { type Fact, type Report, type Section, type Table, tabulate } from './model.ts';
import { matrixSections, ofContingencies, OUTAGE_ROWS, outageClosing } from './outage-parts.ts';

const { count } = NUMBER_STYLES;

export function outageReport(input: OutageInput, study: OutageStudy): Report {
  const { results, intact, outages } = study;
  const notable = notableOutages(results);
  const groups = Map.groupBy(notable, ({ converged, status }) => (converged ? status : 'diverged'));
  const extract = (title: string, status: OutageResult['status'], ...keys: string[]): Section[] => {
    const columns = pickColumns(OUTAGE_COLUMNS, 'outage', 'name', ...keys, 'movedMw', 'shedMw');
    return tableSections(
      title,
      tabulate(null, columns, groups.get(status) ?? [], { mostPrinted: OUTAGE_ROWS }),
    );
  };
  const start =
    input.hour === undefined
      ? (input.start ?? 'The dispatch and setpoints that the case stores.')
      : `The restored hour ${input.hour}.`;
  const subject = [study.caseName, input.hour, countOf(outages, 'contingency', 'contingencies')]
    .filter(Boolean)
    .join(', ');
  return {
    ...titleBlock('Contingency screening', subject, input),
    verdict: screeningVerdict(study),
    keyFigures: screeningFigures(study),
    sections: [
      ...extract('No solution, even on careful retries', 'diverged', 'unservedMw', 'lostGenMw'),
      ...extract(
        'Contingencies that break or worsen a limit, worst first',
        'violated',
        'newViolations',
        'worst',
      ),
      ...extract('Contingencies that split the grid', 'islanded', 'unservedMw', 'lostGenMw', 'worst'),
      ...listSections(
        'Violated before any contingency',
        firstItems(intact.violations.map(describeViolation), OUTAGE_ROWS),
      ),
      ...matrixSections(pointMatrix(results), 'loadingPct'),
      ...repairSections(results),
      ...outageClosing(input, start),
    ],
    appendix: [tabulate('Outages', OUTAGE_COLUMNS, results, { mostPrinted: 0 }), ...detailTables(study)],
  };
}

export function screeningVerdict(study: OutageStudy): Verdict {
  const { results, outages } = study;
  const notable = notableOutages(results);
  const isBad =
    notable.some(({ converged, unservedMw }) => !converged || unservedMw > 0) || study.withNewViolations > 0;
  const isClean =
    study.secure === outages && outages > 0 && study.setAside.length + study.unapplied.length === 0;
  return verdictOf(
    isBad ? 'bad' : isClean ? 'good' : 'warning',
    ofContingencies(study.verdict),
    pointsOn(notable, results),
  );
}

export function screeningFigures(study: OutageStudy): Fact[] {
  const { intact, outages } = study;
  return [
    shareFact('Secure', study.secure, outages),
    ...figureFacts('Break a limit', study.violated, count),
    ...figureFacts('Split the grid', shownCounts(study).splits, count),
    ...figureFacts('No solution', shownCounts(study).noSolution, count),
    ...figureFacts('With a new violation', study.withNewViolations, count),
    ...figureFacts('Violated before', intact.violations.length, count),
  ];
}

function pointsOn(notable: OutageResult[], results: OutageResult[]): (string | false)[] {
  const split = notable.toSorted((a, b) => b.unservedMw - a.unservedMw).at(0);
  const severity = ({ newViolations }: OutageResult): number => severityOf(newViolations[0]);
  const breach = notable
    .filter(({ newViolations }) => newViolations.length > 0)
    .sort((a, b) => severity(b) - severity(a))
    .at(0);
  const repairs = Object.groupBy(
    results.flatMap(({ repair }) => repair ?? []),
    ({ status }) => status,
  );
  const [moved, shed, failed] = [repairs.redispatched, repairs['load-shed'], repairs.failed].map(
    (group) => group?.length ?? 0,
  );
  return [
    breach !== undefined &&
      `The worst new violation follows the loss of ${breach.name}: ${describeViolation(breach.newViolations[0])}.`,
    split !== undefined &&
      split.unservedMw > 0 &&
      `The loss of ${split.name} cuts off the most load: ${megawatts(split.unservedMw)}.`,
    moved + shed + failed > 0 &&
      `Redispatch and new setpoints clear ${countOf(moved, 'contingency', 'contingencies')}; load must be shed for ${formatCount(shed)}, and no repair was found for ${formatCount(failed)}.`,
  ];
}

function repairSections(results: OutageResult[]): Section[] {
  const burden = ({ repair }: OutageResult): number[] => [
    Number(repair?.status === 'failed'),
    repair?.shedMw ?? 0,
    repair?.movedMw ?? 0,
  ];
  const repaired = results
    .filter(({ repair }) => repair)
    .sort(
      (a, b) =>
        burden(b)
          .map((part, at) => part - burden(a)[at])
          .find(Boolean) ?? 0,
    );
  const columns: Column<OutageResult>[] = [
    ...pickColumns(OUTAGE_COLUMNS, 'outage', 'name', 'movedMw', 'shedMw'),
    textColumn({ key: 'move', title: 'Largest move', unit: 'MW' }, ({ repair }) => {
      const move = repair?.moves.at(0);
      return move && `${move.name}: ${formatFixed(move.fromMw, 1)} to ${formatFixed(move.toMw, 1)}`;
    }),
    textColumn({ key: 'verdict', title: 'Repair' }, ({ repair }) => repair?.verdict),
  ];
  return tableSections(
    'Repairs, hardest first',
    tabulate('Repairs', columns, repaired, { mostPrinted: OUTAGE_ROWS }),
  );
}

function detailTables({ results, intact }: OutageStudy): Table[] {
  const outage = textColumn<{ outage: string }>(
    { key: 'outage', title: 'Contingency', fileTitle: 'Outage' },
    (row) => row.outage,
  );
  const violations = [
    ...intact.violations.map((violation) => ({ ...violation, outage: 'None', origin: 'Intact grid' })),
    ...results.flatMap(({ outage, newViolations, worsenedViolations }) => [
      ...newViolations.map((violation) => ({ ...violation, outage, origin: 'New' })),
      ...worsenedViolations.map((violation) => ({ ...violation, outage, origin: 'Worsened' })),
    ]),
  ];
  const origin = textColumn<(typeof violations)[number]>(
    { key: 'origin', title: 'Origin' },
    (row) => row.origin,
  );
  const moves = results.flatMap(
    ({ outage, repair }) => repair?.moves.map((move) => ({ outage, ...move })) ?? [],
  );
  return [
    tabulate<(typeof violations)[number]>(
      'Violations',
      [outage, origin, ...LIMIT_VIOLATION_COLUMNS],
      violations,
      { mostPrinted: 0 },
    ),
    tabulate<(typeof moves)[number]>('Repair moves', [outage, ...MOVE_COLUMNS], moves, { mostPrinted: 0 }),
  ];
}
