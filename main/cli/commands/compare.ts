import type { Dataset } from '../../../app/grid/dataset.ts';
import { comparisonColumns, comparisonNotes } from '../../../app/report/comparison-table.ts';
import { comparisonVerdict } from '../../../app/report/comparison-verdict.ts';
import { formatCount } from '../../../app/report/format.ts';
import { compareMethods } from '../../../app/run/compare/compare.ts';
import type { CompareSettings, Comparison } from '../../../app/run/restore/results.ts';
import type { WorkContext } from '../../../app/base/crew.ts';
import { Inputs } from '../../files/inputs.ts';
import { loadDataset, sourcesOf } from '../dataset-io.ts';
import { table, verdictText } from '../../../app/report/plain-text.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';

interface CompareOptions extends CommonOptions, ReportOptions, Omit<CompareSettings, 'sources'> {
  sources?: string[];
}

/** The first is the same in every row, so a note gives it once. */
const NOT_IN_THE_TERMINAL = ['acSeconds', 'certifiedGapPercent'];

export async function compare(path: string, options: CompareOptions): Promise<Outcome> {
  const { recipe, hold, seed, solve, steps, batchSize, learningRate } = options;
  checkReportOutput(options);
  const inputs = new Inputs();
  const folder = inputs.folder(path);
  return withProgress(options, async (context) => {
    const dataset = await loadDataset(folder, { sources: options.sources }, context);
    const sources = options.sources ?? sourcesOf(dataset, folder);
    const settings = { sources, recipe, hold, seed, solve, steps, batchSize, learningRate };
    return compareAndReport(dataset, settings, inputs, options, context);
  });
}

export async function compareAndReport(
  dataset: Dataset,
  settings: CompareSettings,
  inputs: Inputs,
  options: ReportOptions,
  context: WorkContext,
): Promise<Outcome> {
  const { comparison, models } = await compareMethods(dataset, settings, context);
  const reportNote = await saveReport(options, inputs, { case: dataset.case, comparison, models });
  const columns = comparisonColumns(comparison).filter(({ key }) => !NOT_IN_THE_TERMINAL.includes(key));
  return {
    text: [
      describeStudy(comparison),
      table(columns, comparison.rows),
      comparisonNotes(comparison).join('\n'),
      verdictText(comparisonVerdict(comparison)),
      reportNote,
    ],
    // The curves are for charts, and would be a hundred times the rest.
    json: {
      ...comparison,
      details: undefined,
      training: comparison.training.map((record) => ({ ...record, history: undefined })),
      report: options.report,
    },
    warnings: comparison.warnings,
  };
}

function describeStudy({ caseName, trainScenarios, testScenarios, setAside, settings }: Comparison): string {
  const counts = `${formatCount(trainScenarios)} training and ${formatCount(testScenarios)} test scenarios`;
  const { recipe, hold, seed } = settings;
  return `${caseName}: ${counts}, ${formatCount(setAside.length)} set aside. Recipe ${recipe}, hold ${hold}, seed ${seed}.`;
}
