import { comparisonNotes } from '../../report/comparison-table.ts';
import { comparisonReport } from '../../report/documents/comparison.ts';
import { formatCount } from '../../report/format.ts';
import { table, verdictText } from '../../report/plain-text.ts';
import { compareMethods } from '../../run/compare/compare.ts';
import type { Comparison } from '../../run/restore/results.ts';
import type { Sink } from '../../run/runner.ts';
import { TRAINING_OPTIONS } from '../options/learning.ts';
import { pick } from '../options/option.ts';
import { type Basis, defineStudy, onlyEntry } from '../study.ts';
import { trainingData } from '../training-data.ts';
import { COMPARE } from './options.ts';
import { view } from './view.ts';

type Compared = Awaited<ReturnType<typeof compareMethods>>;

/** The first is the same in every row, so a note gives it once. */
const NOT_IN_THE_TERMINAL = ['acSeconds', 'certifiedGapPercent'];

export const study = defineStudy({
  ...COMPARE,
  ...view,
  async plan(values, context) {
    const { dataset, sources } = await trainingData(values.dataset, { sources: values.sources }, context);
    const settings = { sources, ...pick(TRAINING_OPTIONS, values) };
    return { basis: { case: dataset.case, report: values.report }, dataset, settings };
  },
  task: async ({ dataset, settings }, sink: Sink<Compared>, context) =>
    sink.write(await compareMethods(dataset, settings, context), 0),
  summarise: (_: Basis, entries: Iterable<Compared>) => onlyEntry(entries).comparison,
  document: ({ entries }, provenance) => comparisonReport({ ...provenance, ...onlyEntry(entries) }),
  text({ result }) {
    const [{ columns, rows }] = view.tables(result);
    return [
      describeStudy(result),
      table(
        columns.filter(({ key }) => !NOT_IN_THE_TERMINAL.includes(key)),
        rows,
      ),
      comparisonNotes(result).join('\n'),
      verdictText(view.verdict(result)),
    ];
  },
  // The curves are for charts, and would be a hundred times the rest.
  json: ({ basis, result }) => ({
    ...result,
    details: undefined,
    tunedCase: undefined,
    training: result.training.map((record) => ({ ...record, history: undefined })),
    report: basis.report,
  }),
});

function describeStudy({ caseName, trainScenarios, testScenarios, setAside, settings }: Comparison): string {
  const counts = `${formatCount(trainScenarios)} training and ${formatCount(testScenarios)} test scenarios`;
  const { recipe, hold, seed } = settings;
  return `${caseName}: ${counts}, ${formatCount(setAside.length)} set aside. Recipe ${recipe}, hold ${hold}, seed ${seed}.`;
}
