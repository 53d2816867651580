import type { RunView } from '../../../app/api/items.ts';
import {
  type Column,
  columnOfPart,
  NUMBER_STYLES,
  numberColumn,
  textColumn,
} from '../../../app/report/columns.ts';
import { comparisonColumns } from '../../../app/report/comparison-table.ts';
import { leadingRow } from '../../../app/report/comparison-verdict.ts';
import { ABSENT, formatQuantity } from '../../../app/report/format.ts';
import { comparedSourceTerm, METHOD_TERMS, sourceLabel } from '../../../app/report/glossary.ts';
import type { Comparison, ComparisonRow } from '../../../app/run/restore/results.ts';
import type { Fact } from '../../ui/facts.ts';
import { checkFacts, studyFacts } from '../outages/outage-views.ts';
import { summaryFacts } from '../restore/figures.ts';
import { scheduleFacts } from '../schedule/hour-views.ts';
import { runFacts } from './run-columns.ts';
import { costOf } from './solve-table.ts';

export interface FactPair {
  label: string;
  left: string;
  right: string;
}

export const FACT_PAIR_COLUMNS: Column<FactPair>[] = [
  textColumn({ key: 'label', title: 'What' }, (row) => row.label),
  textColumn({ key: 'left', title: 'Run A' }, (row) => row.left),
  textColumn({ key: 'right', title: 'Run B' }, (row) => row.right),
];

function figuresOf({ outcome }: RunView): Fact[] {
  if (outcome.kind === 'restore') return summaryFacts(outcome.restoration.summary);
  if (outcome.kind === 'schedule') return scheduleFacts(outcome.summary);
  if (outcome.kind === 'check') return checkFacts(outcome.check);
  if ('study' in outcome) return studyFacts(outcome.study);
  if (outcome.kind === 'solve')
    return outcome.solves.map((solve) => ({
      label: `${sourceLabel(solve.formulation)} cost`,
      value: formatQuantity(costOf(solve), '$/h', 6),
    }));
  const best = leadingRow(outcome.comparison);
  if (!best) return [];
  const source = comparedSourceTerm(best.source, outcome.comparison.settings.sources);
  return [
    { label: 'Best', value: `${source.label}, ${METHOD_TERMS[best.method].label}` },
    ...summaryFacts(best),
  ];
}

export function pairFacts(left: RunView, right: RunView): FactPair[] {
  const [lefts, rights] = [left, right].map(
    (run) => new Map([...figuresOf(run), ...runFacts(run)].map(({ label, value }) => [label, value])),
  );
  return [...new Set([...lefts.keys(), ...rights.keys()])].map((label) => ({
    label,
    left: lefts.get(label) ?? ABSENT,
    right: rights.get(label) ?? ABSENT,
  }));
}

interface RowPair {
  left: ComparisonRow;
  right: ComparisonRow;
}

/** The rows that two comparisons have in common. */
export function pairRows(
  left: Comparison,
  right: Comparison,
): { columns: Column<RowPair>[]; rows: RowPair[] } {
  const rows = left.rows.flatMap((row) =>
    right.rows
      .filter(({ source, method }) => source === row.source && method === row.method)
      .map((match) => ({ left: row, right: match })),
  );
  const ofSide = (key: string, side: keyof RowPair, suffix = ''): Column<RowPair>[] =>
    comparisonColumns(left)
      .filter((column) => column.key === key)
      .map((column) => ({
        ...columnOfPart(column, (pair: RowPair) => pair[side]),
        key: `${key}.${side}`,
        title: column.title + suffix,
      }));
  const ofBoth = (key: string) => [...ofSide(key, 'left', ' A'), ...ofSide(key, 'right', ' B')];
  const ratio = numberColumn<RowPair>(
    {
      key: 'ratio',
      title: 'B / A',
      help: 'Below 1, run B has the lower voltage error. Left out where scenarios failed.',
    },
    NUMBER_STYLES.significant,
    (pair) =>
      pair.left.partial || pair.right.partial ? null : (pair.right.loss ?? NaN) / (pair.left.loss ?? NaN),
  );
  const names = [...ofSide('source', 'left'), ...ofSide('method', 'left')];
  return { columns: [...names, ...ofBoth('loss'), ratio, ...ofBoth('feasibleShare')], rows };
}
