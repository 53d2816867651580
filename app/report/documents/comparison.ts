import type { SetAside } from '../../grid/dataset.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { QUANTITY_FACTS } from '../../grid/solution.ts';
import { describeModel } from '../../learn/describe.ts';
import type { Model } from '../../learn/model.ts';
import { METHODS } from '../../restore/methods.ts';
import type { Comparison, ComparisonRow } from '../../run/restore/results.ts';
import { cumulativeErrorChart, densityDifferenceChart, lossChart } from '../charts/comparison.ts';
import {
  biasChart,
  learnedQuantities,
  trainingChart,
  trustChart,
  weightChart,
  weightOverviewChart,
} from '../charts/learning.ts';
import { NUMBER_STYLES, textColumn } from '../columns.ts';
import { comparisonColumns, comparisonNotes } from '../comparison-table.ts';
import { comparisonVerdict, leadingRow, rivalRow, sourcePhrase } from '../comparison-verdict.ts';
import { droppedSourceNotes } from '../dropped-sources.ts';
import { countOf, isKnown } from '../format.ts';
import { METHOD_TERMS, RECIPE_TERMS, sourceLabel, sourceTerm, type Term, TERMS } from '../glossary.ts';
import type { ComparisonInput } from '../input.ts';
import { SCENARIO_ERROR_COLUMNS, violationColumnsOf } from '../restoration-tables.ts';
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
  tableBlock,
  tabulate,
} from './model.ts';

const MOST_SCENARIOS_PRINTED = 8;
const VOLTAGE_PARTS = ['vm', 'va'] as const;

export function comparisonReport(input: ComparisonInput): Report {
  const { comparison } = input;
  const network = buildNetwork(input.case);
  const leader = leadingRow(comparison);
  const subject = `${comparison.datasetName}, ${countOf(comparison.testScenarios, 'test scenario')}`;
  return {
    ...titleBlock('Comparison of restoration methods', subject, input),
    verdict: comparisonVerdict(comparison),
    keyFigures: leader ? keyFigures(comparison, leader) : [],
    sections: [
      ...accuracySections(comparison),
      comparisonSection(comparison, leader),
      ...violationSections(input),
      ...(leader ? errorSections(comparison, leader) : []),
      ...learnedSections(network, input.models ?? []),
      ...setAsideSections(comparison),
      ...warningSections([...network.warnings, ...comparison.warnings]),
      ...closingSections(input, network, settingsFacts(comparison), usedTerms(comparison)),
    ],
    appendix: [],
  };
}

function keyFigures(comparison: Comparison, leader: ComparisonRow): Fact[] {
  const lossFacts = (row: ComparisonRow): Fact[] => {
    const label = `Voltage error, ${METHOD_TERMS[row.method].label.toLowerCase()}`;
    return figureFacts(row.partial ? `${label}, where converged` : label, row.loss, NUMBER_STYLES.scientific);
  };
  const rival = rivalRow(comparison);
  return [
    ...lossFacts(leader),
    ...(rival ? lossFacts(rival) : []),
    { ...feasibleFact(leader), label: `Feasible, ${METHOD_TERMS[leader.method].label.toLowerCase()}` },
    ...figureFacts('Mean cost gap', leader.costGapPercent, NUMBER_STYLES.residue, '%'),
    ...(isKnown(leader.totalSeconds)
      ? timeFacts('Time, with the sources', leader.totalSeconds)
      : timeFacts('Time to restore', leader.secondsPerScenario)),
    ...timeFacts('Time of AC-OPF', comparison.acSeconds),
  ];
}

function accuracySections(comparison: Comparison): Section[] {
  if (!comparison.rows.some(({ loss }) => isKnown(loss))) return [];
  const chart = {
    title: 'Voltage error by source and method',
    caption:
      'The voltage error is the mean squared distance of the voltages from the true optimum. Further left is better; the scale is logarithmic.',
    option: lossChart(comparison, REPORT_THEME),
    tall: true,
    // What the first page has left under a long verdict.
    height: comparisonVerdict(comparison).points.length > 6 ? 250 : undefined,
  };
  return [{ title: 'Accuracy', blocks: [chartRow(chart)] }];
}

function comparisonSection(comparison: Comparison, leader: ComparisonRow | undefined): Section {
  const table = tabulate('Comparison', comparisonColumns(comparison), comparison.rows, {
    notes: [
      ...comparisonNotes(comparison),
      ...(leader ? ['The row in bold is the most accurate of state estimation.'] : []),
    ],
    highlight: leader,
    groupBy: ({ source }) => source,
  });
  return { title: 'Every method on every source', blocks: [tableBlock(table)] };
}

function violationSections({ comparison, case: grid }: ComparisonInput): Section[] {
  const rows = comparison.rows.flatMap((row) =>
    row.worstViolation && row.method !== 'mean' ? [{ ...row, violation: row.worstViolation }] : [],
  );
  if (rows.length === 0) return [];
  const names = comparisonColumns(comparison).filter(({ numeric }) => !numeric);
  const table = tabulate<(typeof rows)[number]>('Violations', [...names, ...violationColumnsOf(grid)], rows, {
    notes: [
      'The worst over all test scenarios. The control is left out; any other method that is not listed broke no limit.',
    ],
    groupBy: ({ source }) => source,
  });
  return [{ title: 'Worst violation of each method', blocks: [tableBlock(table)] }];
}

function errorSections(comparison: Comparison, leader: ComparisonRow): Section[] {
  const { source, method } = leader;
  const detail = comparison.details[comparison.rows.indexOf(leader)];
  const on = sourcePhrase(comparison, leader);
  const worst = tabulate('Worst scenarios', SCENARIO_ERROR_COLUMNS, detail.scenarios, {
    mostPrinted: MOST_SCENARIOS_PRINTED,
  });
  const worstSection = {
    title: `Worst scenarios: ${METHOD_TERMS[method].label.toLowerCase()}, on ${on}`,
    blocks: [tableBlock(worst)],
  };
  if (!detail.cumulativeError) return [worstSection];

  const pair = (
    build: typeof cumulativeErrorChart,
    selection: Parameters<typeof build>[1],
    title: string,
    caption: string,
  ) =>
    chartRow(
      ...VOLTAGE_PARTS.map((part) => ({
        title: `${QUANTITY_FACTS[part].label}: ${title}`,
        caption,
        option: build(comparison, selection, part, REPORT_THEME),
      })),
    );
  const further = 'Over all buses and test scenarios. A curve further to the left is better.';
  const flat = 'How much more often a value occurs than in the true solutions. Flat at zero is best.';
  const blocks = [
    pair(cumulativeErrorChart, { source }, `errors by method, on ${on}`, further),
    pair(densityDifferenceChart, { source }, `density difference, on ${on}`, flat),
  ];
  if (comparison.settings.sources.length > 1)
    blocks.push(pair(cumulativeErrorChart, { method }, 'errors of state estimation by source', further));
  return [{ title: 'How the errors are distributed', blocks }, worstSection];
}

/** Of the model with the most sources, which alone can say which source is trusted for what. */
function learnedSections(network: Network, models: Model[]): Section[] {
  const model = models
    .toSorted((a, b) => b.record.settings.sources.length - a.record.settings.sources.length)
    .at(0);
  if (!model) return [];
  const { history, settings } = model.record;
  const learned = describeModel(network, model);
  const [quantity] = learnedQuantities(learned);
  const { label } = QUANTITY_FACTS[quantity];
  const charts = [
    {
      title: 'Weights by quantity',
      caption: TERMS.weight.text,
      option: weightOverviewChart(learned, REPORT_THEME),
    },
    settings.sources.length > 1
      ? {
          title: 'Which source is trusted for what',
          caption: TERMS.trust.text,
          option: trustChart(learned, REPORT_THEME),
        }
      : { title: 'Training', caption: TERMS.validation.text, option: trainingChart(history, REPORT_THEME) },
  ];
  const byElement = [
    {
      title: `${label}: weights`,
      caption: 'Higher is more trusted.',
      option: weightChart(learned, quantity, REPORT_THEME),
    },
    {
      title: `${label}: biases`,
      caption: TERMS.bias.text,
      option: biasChart(learned, quantity, REPORT_THEME),
    },
  ];
  const title = `What was learned about ${settings.sources.length > 1 ? 'the sources combined' : sourceLabel(settings.sources[0])}`;
  return [
    {
      title,
      blocks: [
        ...droppedSourceNotes(settings.sources, learned).map(paragraph),
        chartRow(...charts),
        chartRow(...byElement),
      ],
    },
  ];
}

function setAsideSections({ setAside }: Comparison): Section[] {
  if (setAside.length === 0) return [];
  const table = tabulate<SetAside>(
    'Set aside',
    [
      textColumn({ key: 'id', title: 'Scenario' }, ({ id }) => id),
      textColumn({ key: 'reason', title: 'Reason' }, ({ reason }) => reason),
    ],
    setAside,
    { mostPrinted: MOST_SCENARIOS_PRINTED },
  );
  const summary = `${countOf(setAside.length, 'scenario')} of the dataset played no part in training or testing.`;
  return [{ title: 'Scenarios set aside', blocks: [paragraph(summary), tableBlock(table)] }];
}

function settingsFacts({ datasetName, settings, trainScenarios, testScenarios }: Comparison): Fact[] {
  return [
    { label: 'Dataset', text: datasetName },
    ...figureFacts('Training scenarios', trainScenarios, NUMBER_STYLES.count),
    ...figureFacts('Test scenarios', testScenarios, NUMBER_STYLES.count),
    sourcesFact(settings.sources),
    termFact(TERMS.recipe.label, RECIPE_TERMS[settings.recipe]),
    holdFact(settings.hold),
    ...figureFacts('Seed', settings.seed, NUMBER_STYLES.id),
    ...figureFacts('Training steps', settings.steps, NUMBER_STYLES.count),
    ...figureFacts('Batch size', settings.batchSize, NUMBER_STYLES.count),
    ...figureFacts('Learning rate', settings.learningRate, { format: String }),
  ];
}

function usedTerms({ rows, settings }: Comparison): Term[] {
  const methods = METHODS.filter((method) => rows.some((row) => row.method === method));
  return [
    ...settings.sources.map(sourceTerm),
    ...(settings.sources.length > 1 ? [TERMS.combined] : []),
    ...methods.map((method) => METHOD_TERMS[method]),
    ...[TERMS.loss, TERMS.feasible, TERMS.loadMismatch, TERMS.violation, TERMS.costGap, TERMS.certifiedGap],
  ];
}
