import type { Violation } from '../../grid/assessment.ts';
import type { Case } from '../../grid/case.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { nameSome } from '../../base/wording.ts';
import type { Restoration, RestoredResult, ScenarioResult } from '../../run/restore/results.ts';
import type { BeforeAfter } from '../before-after.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../columns.ts';
import { withDetailsLast } from '../element-columns.ts';
import { countOf, formatCount, listOf } from '../format.ts';
import { METHOD_TERMS, sourceLabel, sourceTerm, TERMS } from '../glossary.ts';
import type { RestorationInput } from '../input.ts';
import { bindingColumns, bindingLimits, priceColumns } from '../price-tables.ts';
import {
  branchColumns,
  busColumns,
  generatorColumns,
  RESULT_COLUMNS,
  resultLine,
  violationColumnsOf,
} from '../restoration-tables.ts';
import { MOVE_COLUMNS } from '../schedule-tables.ts';
import { isEstimation, restorationVerdict } from '../restoration-verdict.ts';
import {
  closingSections,
  feasibleFact,
  figureFacts,
  holdFact,
  sourcesFact,
  tableSections,
  termFact,
  timeFacts,
  titleBlock,
  warningSections,
} from './common.ts';
import {
  type Fact,
  paragraph,
  type Report,
  type Section,
  type Table,
  tableBlock,
  tabulate,
} from './model.ts';
import { namedScenarios } from './named-scenarios.ts';

const MOST_ROWS_PRINTED = 13;

const STATUS_RANKS = { failed: 0, 'not-feasible': 1, feasible: 2 };

const isRestored = (result: ScenarioResult): result is RestoredResult => result.status !== 'failed';

export function restorationReport(input: RestorationInput): Report {
  const { restoration } = input;
  const { settings, results } = restoration;
  const network = buildNetwork(input.case);
  const ranked = worstFirst(results);
  const restored = ranked.filter(isRestored);
  const { sections: named, view } = namedScenarios(network, input, restored);
  const scope =
    results.length === 1 ? `scenario ${results[0].scenario}` : countOf(results.length, 'scenario');
  const how = `${METHOD_TERMS[settings.method].label.toLowerCase()}, from ${listOf(settings.sources.map(sourceLabel))}`;
  const terms = [TERMS.feasible, TERMS.loss, TERMS.loadMismatch, TERMS.costGap, TERMS.certifiedGap];
  return {
    ...titleBlock('AC restoration', `${restoration.caseName}, ${scope}; ${how}`, input),
    verdict: restorationVerdict(restoration),
    keyFigures: keyFigures(restoration),
    sections: [
      ...named,
      ...(restored.length > 0 ? [violationSection(input.case, restored)] : []),
      ...(results.length > 1 ? [scenarioSection(ranked)] : []),
      ...priceSections(network, restored),
      ...warningSections([...network.warnings, ...restoration.warnings, ...gatherNotes(results)]),
      ...closingSections(input, network, settingsFacts(restoration), [
        ...settings.sources.map(sourceTerm),
        ...terms,
      ]),
    ],
    appendix: view
      ? [...elementTables(input.case, view), moveTable(restored), priceTable(network, restored)]
      : [],
  };
}

function worstFirst(results: ScenarioResult[]): ScenarioResult[] {
  const badness = (result: ScenarioResult): number =>
    isRestored(result)
      ? (result.assessment.violations.at(0)?.severity ?? result.loss ?? result.moves?.movedMw ?? 0)
      : 0;
  return results.toSorted(
    (a, b) => STATUS_RANKS[a.status] - STATUS_RANKS[b.status] || badness(b) - badness(a),
  );
}

function keyFigures({ summary, results }: Restoration): Fact[] {
  const { count, scientific, residue, hundredths, tenths } = NUMBER_STYLES;
  const only = results.length === 1 ? resultLine(results[0]) : undefined;
  const mean = (label: string): string => (only ? label : `Mean ${label.toLowerCase()}`);
  return [
    ...(only ? figureFacts('Violations', only.violationCount, count) : [feasibleFact(summary)]),
    ...(only
      ? figureFacts('Cost', only.cost, hundredths, '$/h')
      : figureFacts('Failed', summary.failures || null, count)),
    ...figureFacts(mean('Moved'), summary.movedMw, tenths, 'MW'),
    ...figureFacts(mean('Losses'), summary.lossesMw, tenths, 'MW'),
    ...figureFacts(mean(TERMS.loss.label), summary.loss, scientific),
    ...figureFacts(mean(TERMS.costGap.label), summary.costGapPercent, residue, '%'),
    ...figureFacts(mean(TERMS.certifiedGap.label), summary.certifiedGapPercent, residue, '%'),
    ...timeFacts(mean('Time to restore'), summary.secondsPerScenario),
  ];
}

/** One limit or load, at its worst over a batch. */
interface RecurringViolation {
  violation: Violation;
  /** Where it is worst. */
  scenario: string;
  /** How many scenarios break it. */
  scenarios: number;
}

/** Worst first. One overloaded branch is one row, however many scenarios overload it. */
export function recurringViolations(results: RestoredResult[]): RecurringViolation[] {
  const byPlace = new Map<string, RecurringViolation>();
  for (const { scenario, assessment } of results) {
    for (const violation of assessment.violations) {
      const place = `${violation.kind} ${violation.id}`;
      const seen = byPlace.get(place);
      const worst = seen && seen.violation.severity >= violation.severity ? seen : { violation, scenario };
      byPlace.set(place, { ...worst, scenarios: (seen?.scenarios ?? 0) + 1 });
    }
  }
  return [...byPlace.values()].sort((a, b) => b.violation.severity - a.violation.severity);
}

function violationSection(grid: Case, restored: RestoredResult[]): Section {
  const total = restored.reduce((sum, { assessment }) => sum + assessment.violationCount, 0);
  if (total === 0)
    return {
      title: 'Violations',
      blocks: [paragraph('None: every restored point meets all loads and limits.')],
    };
  const rows = recurringViolations(restored);
  const batchColumns: Column<RecurringViolation>[] = [
    textColumn({ key: 'scenario', title: 'Worst in scenario' }, (row) => row.scenario),
    numberColumn(
      { key: 'scenarios', title: 'Scenarios affected' },
      NUMBER_STYLES.count,
      (row) => row.scenarios,
    ),
  ];
  const columns = withDetailsLast([
    ...violationColumnsOf(grid),
    ...(restored.length > 1 ? batchColumns : []),
  ]);
  const counted = rows.reduce((sum, { scenarios }) => sum + scenarios, 0);
  const cut = `Only each scenario’s worst violations are kept: ${formatCount(counted)} of ${formatCount(total)} in all.`;
  const table = tabulate('Violations', columns, rows, {
    mostPrinted: MOST_ROWS_PRINTED,
    notes: counted < total ? [cut] : [],
  });
  return { title: 'Violations, worst first', blocks: [tableBlock(table)] };
}

function scenarioSection(ranked: ScenarioResult[]): Section {
  const table = tabulate('Scenarios', RESULT_COLUMNS, ranked.map(resultLine), {
    mostPrinted: MOST_ROWS_PRINTED,
  });
  return { title: 'Scenarios, worst first', blocks: [tableBlock(table)] };
}

/** Each note once, with the scenarios that it concerns unless it concerns them all. */
function gatherNotes(results: ScenarioResult[]): string[] {
  const scenariosByNote = new Map<string, string[]>();
  // The verdict has the first few caveats, without their scenarios.
  const caveatsOf = (result: ScenarioResult): string[] =>
    isRestored(result) && results.length > 1 ? (result.caveats ?? []) : [];
  for (const result of results)
    for (const note of new Set([...caveatsOf(result), ...result.notes])) {
      const scenarios = scenariosByNote.get(note) ?? [];
      scenarios.push(result.scenario);
      scenariosByNote.set(note, scenarios);
    }
  return [...scenariosByNote].map(([note, scenarios]) =>
    scenarios.length === results.length ? note : `${nameSome('Scenario', 'Scenarios', scenarios)}: ${note}`,
  );
}

/** Of the first scenario that was finished to its optimum. */
function priceSections(network: Network, restored: RestoredResult[]): Section[] {
  const { scenario, prices } = restored.find((result) => result.prices) ?? {};
  if (!prices) return [];
  const dearestFirst = [...prices.lmp.keys()].sort((a, b) => prices.lmp[b] - prices.lmp[a]);
  const options = { mostPrinted: MOST_ROWS_PRINTED };
  return [
    ...tableSections(
      `Prices in scenario ${scenario}, highest first`,
      tabulate(null, priceColumns(network, prices), dearestFirst, options),
    ),
    ...tableSections(
      `Binding limits in scenario ${scenario}`,
      tabulate('Binding limits', bindingColumns(network.case), bindingLimits(network, prices), options),
    ),
  ];
}

function priceTable(network: Network, restored: RestoredResult[]): Table {
  const tables = restored.flatMap(({ scenario, prices }) => {
    if (!prices) return [];
    const table = tabulate('Prices', priceColumns(network, prices), [...prices.lmp.keys()], {
      mostPrinted: 0,
    });
    return { ...table, values: table.values.map((row) => [scenario, ...row]) };
  });
  const first = { heading: 'Scenario', fileHeading: 'Scenario', numeric: false };
  const columns = [first, ...(tables.at(0)?.columns ?? [])];
  return { name: 'Prices', columns, values: tables.flatMap(({ values }) => values), printed: [], notes: [] };
}

function moveTable(restored: RestoredResult[]): Table {
  const rows = restored.flatMap(
    ({ scenario, moves }) => moves?.largestMoves.map((move) => ({ scenario, ...move })) ?? [],
  );
  const scenario = textColumn<(typeof rows)[number]>(
    { key: 'scenario', title: 'Scenario' },
    (row) => row.scenario,
  );
  return tabulate('Largest moves', [scenario, ...MOVE_COLUMNS], rows, { mostPrinted: 0 });
}

function settingsFacts({ settings }: Restoration): Fact[] {
  return [
    sourcesFact(settings.sources),
    termFact(TERMS.method.label, METHOD_TERMS[settings.method]),
    ...(isEstimation(settings.method) ? [holdFact(settings.hold)] : []),
  ];
}

function elementTables(grid: Case, { scenario, sources, buses, generators, branches }: BeforeAfter): Table[] {
  const options = { mostPrinted: 0, notes: [`Scenario ${scenario}.`] };
  return [
    tabulate('Buses', withDetailsLast(busColumns(grid, sources)), buses, options),
    tabulate('Generators', withDetailsLast(generatorColumns(grid, sources)), generators, options),
    tabulate('Branches', withDetailsLast(branchColumns(grid, sources)), branches, options),
  ].filter(({ values }) => values.length > 0);
}
