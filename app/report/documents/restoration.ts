import type { Case } from '../../grid/case.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { QUANTITY_FACTS } from '../../grid/solution.ts';
import { nameSome } from '../../base/wording.ts';
import type { Restoration, RestoredResult, ScenarioResult } from '../../study/results.ts';
import { type BeforeAfter, beforeAfter } from '../before-after.ts';
import { branchLoadingChart, dispatchChart, voltageProfileChart } from '../charts/operating-point.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../columns.ts';
import { withDetailsLast } from '../element-columns.ts';
import { countOf, formatCount, listOf } from '../format.ts';
import { METHOD_TERMS, sourceLabel, sourceTerm, TERMS } from '../glossary.ts';
import type { RestorationInput } from '../input.ts';
import { type RecurringViolation, recurringViolations } from '../recurring-violations.ts';
import {
  branchColumns,
  busColumns,
  generatorColumns,
  RESULT_COLUMNS,
  resultLine,
  violationColumnsOf,
} from '../restoration-tables.ts';
import { isEstimation, restorationVerdict } from '../restoration-verdict.ts';
import {
  closingSections,
  feasibleFact,
  figureFacts,
  holdFact,
  sourcesFact,
  termFact,
  timeFacts,
  titleBlock,
  warningSections,
} from './common.ts';
import {
  chartRow,
  type Fact,
  paragraph,
  type Report,
  REPORT_THEME,
  type Section,
  type Table,
  tableBlock,
  tabulate,
} from './model.ts';

const MOST_ROWS_PRINTED = 13;

const STATUS_RANKS = { failed: 0, 'not-feasible': 1, feasible: 2 };

const isRestored = (result: ScenarioResult): result is RestoredResult => result.status !== 'failed';

export function restorationReport(input: RestorationInput): Report {
  const { restoration } = input;
  const { settings, results } = restoration;
  const network = buildNetwork(input.case);
  const ranked = worstFirst(results);
  const restored = ranked.filter(isRestored);
  const view = restored.length > 0 ? viewOf(network, input, restored[0]) : undefined;
  const scope =
    results.length === 1 ? `scenario ${results[0].scenario}` : countOf(results.length, 'scenario');
  const how = `${METHOD_TERMS[settings.method].label.toLowerCase()}, from ${listOf(settings.sources.map(sourceLabel))}`;
  const terms = [TERMS.feasible, TERMS.loss, TERMS.loadMismatch, TERMS.costGap, TERMS.certifiedGap];
  return {
    ...titleBlock('AC restoration', `${restoration.caseName}, ${scope}; ${how}`, input),
    verdict: restorationVerdict(restoration),
    keyFigures: keyFigures(restoration),
    sections: [
      ...(view ? [operatingPointSection(view, restored)] : []),
      ...(restored.length > 0 ? [violationSection(input.case, restored)] : []),
      ...(results.length > 1 ? [scenarioSection(ranked)] : []),
      ...warningSections([...network.warnings, ...restoration.warnings, ...gatherNotes(results)]),
      ...closingSections(input, network, settingsFacts(restoration), [
        ...settings.sources.map(sourceTerm),
        ...terms,
      ]),
    ],
    appendix: view ? elementTables(input.case, view) : [],
  };
}

function worstFirst(results: ScenarioResult[]): ScenarioResult[] {
  const badness = (result: ScenarioResult): number =>
    isRestored(result) ? (result.assessment.violations.at(0)?.severity ?? result.loss ?? 0) : 0;
  return results.toSorted(
    (a, b) => STATUS_RANKS[a.status] - STATUS_RANKS[b.status] || badness(b) - badness(a),
  );
}

function viewOf(
  network: Network,
  { restoration, scenarios }: RestorationInput,
  result: RestoredResult,
): BeforeAfter {
  const scenario = scenarios.find(({ id }) => id === result.scenario);
  const before = restoration.settings.sources.flatMap((source) => {
    const solution = scenario?.sources.get(source);
    return solution ? [{ source, solution }] : [];
  });
  return beforeAfter(network, { result, before, truth: scenario?.truth ?? null });
}

function keyFigures({ summary, results }: Restoration): Fact[] {
  const { count, scientific, residue, hundredths } = NUMBER_STYLES;
  const only = results.length === 1 ? resultLine(results[0]) : undefined;
  const mean = (label: string): string => (only ? label : `Mean ${label.toLowerCase()}`);
  return [
    ...(only ? figureFacts('Violations', only.violationCount, count) : [feasibleFact(summary)]),
    ...(only
      ? figureFacts('Cost', only.cost, hundredths, '$/h')
      : figureFacts('Failed', summary.failures, count)),
    ...figureFacts(mean(TERMS.loss.label), summary.loss, scientific),
    ...figureFacts(mean(TERMS.costGap.label), summary.costGapPercent, residue, '%'),
    ...figureFacts(mean(TERMS.certifiedGap.label), summary.certifiedGapPercent, residue, '%'),
    ...timeFacts(mean('Time to restore'), summary.secondsPerScenario),
  ];
}

function whyShown([shown, ...others]: RestoredResult[]): string {
  if (others.length === 0) return '';
  if (shown.status === 'not-feasible') return ', which has the worst violation';
  return shown.loss === null ? ', the first that was restored' : ', which has the highest loss';
}

function operatingPointSection(view: BeforeAfter, restored: RestoredResult[]): Section {
  const dispatch = (['pg', 'qg'] as const).map((quantity) => ({
    title: QUANTITY_FACTS[quantity].label,
    caption: 'Bars are the restored outputs. Limits far beyond them are not drawn.',
    option: dispatchChart(view, quantity, REPORT_THEME),
  }));
  const voltages = {
    title: 'Voltage profile',
    caption: 'Restored voltages, beside their limits and what the sources gave.',
    option: voltageProfileChart(view, REPORT_THEME),
    tall: true,
  };
  const loading = {
    title: 'Branch loading',
    caption: 'Apparent power at the end that carries more, against the rating where the case gives one.',
    option: branchLoadingChart(view, REPORT_THEME),
  };
  return {
    title: `Before and after: scenario ${view.scenario}${whyShown(restored)}`,
    blocks: [chartRow(voltages), chartRow(...dispatch), chartRow(loading)],
  };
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
  const columns = [...violationColumnsOf(grid), ...(restored.length > 1 ? batchColumns : [])];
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
  for (const { scenario, notes } of results)
    for (const note of notes) {
      const scenarios = scenariosByNote.get(note) ?? [];
      scenarios.push(scenario);
      scenariosByNote.set(note, scenarios);
    }
  return [...scenariosByNote].map(([note, scenarios]) =>
    scenarios.length === results.length ? note : `${nameSome('Scenario', 'Scenarios', scenarios)}: ${note}`,
  );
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
