import type { DatasetFacts, SetAside, Split } from '../../grid/dataset.ts';
import { textColumn } from '../../report/columns.ts';
import { countOf, formatCount, formatSeconds } from '../../report/format.ts';
import { sourceLabel } from '../../report/glossary.ts';
import { facts, setAsideText } from '../../report/plain-text.ts';
import { studyTable, type View } from '../view.ts';

export type DatasetResult = ReturnType<typeof datasetResult>;

export function datasetResult(out: string, dataset: DatasetFacts & Record<Split, { length: number }>) {
  const { train, test, setAside, sources, solveSeconds, warnings } = dataset;
  const solved = train.length + test.length;
  return {
    out,
    scenarios: solved + setAside.length,
    solved,
    unsolved: setAside.length,
    train: train.length,
    test: test.length,
    setAside,
    sources,
    solveSeconds: Object.fromEntries(solveSeconds),
    warnings,
  };
}

const SET_ASIDE_COLUMNS = [
  textColumn<SetAside>({ key: 'id', title: 'Scenario' }, ({ id }) => id),
  textColumn<SetAside>({ key: 'reason', title: 'Reason' }, ({ reason }) => reason),
];

export const view = {
  verdict: ({ solved, scenarios }) => ({
    tone: solved === scenarios ? 'good' : 'warning',
    headline: `${formatCount(solved)} of ${countOf(scenarios, 'scenario')} ${solved === 1 ? 'is' : 'are'} solved.`,
    points: [],
  }),

  figures({ train, test, unsolved, sources, solveSeconds }) {
    const times = Object.entries(solveSeconds).map(
      ([source, seconds]) => `${sourceLabel(source)} ${formatSeconds(seconds)}`,
    );
    return [
      { label: 'Training', text: countOf(train, 'scenario') },
      { label: 'Test', text: countOf(test, 'scenario') },
      { label: 'Set aside', text: formatCount(unsolved) },
      { label: 'Sources', text: sources.join(', ') || 'none' },
      ...(times.length > 0 ? [{ label: 'Mean solve', text: times.join(', ') }] : []),
    ];
  },

  tables: ({ setAside }) => [
    studyTable({ key: 'setAside', title: 'Set aside', columns: SET_ASIDE_COLUMNS, rows: setAside }),
  ],
} satisfies View<DatasetResult>;

/** Each reason for setting scenarios aside is given once. */
export function datasetText(result: DatasetResult): string[] {
  return [
    view.verdict(result).headline,
    facts(view.figures(result).map(({ label, text }) => [label, text])),
    setAsideText(result.setAside),
  ];
}
