import type { RunView } from '../../../app/api/items.ts';
import {
  type Column,
  columnOfPart,
  NUMBER_STYLES,
  numberColumn,
  textColumn,
} from '../../../app/report/columns.ts';
import { comparisonColumns } from '../../../app/report/comparison-table.ts';
import { accuracyVerdict, leadingRow } from '../../../app/report/comparison-verdict.ts';
import { ABSENT, formatQuantity } from '../../../app/report/format.ts';
import { comparedSourceTerm, METHOD_TERMS, sourceLabel } from '../../../app/report/glossary.ts';
import type { Comparison, ComparisonRow } from '../../../app/run/restore/results.ts';
import { type Fact, knownFacts } from '../../ui/facts.ts';
import { megawattFact } from '../point/point-tables.ts';
import { summaryFacts } from '../restore/figures.ts';
import type { Shown } from '../studies/views.ts';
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

/** A run with what its study's view shows of it, if it has one. */
export type PairedRun = RunView & { shown?: Shown };

function figuresOf({ outcome, shown }: PairedRun): Fact[] {
  if (outcome.kind === 'restore') {
    const { summary } = outcome.restoration;
    return knownFacts([
      ...summaryFacts(summary),
      megawattFact('Mean moved', summary.movedMw),
      megawattFact('Mean losses', summary.lossesMw),
    ]);
  }
  if (outcome.kind === 'solve')
    return outcome.solves.map((solve) => ({
      label: `${sourceLabel(solve.formulation)} cost`,
      value: formatQuantity(costOf(solve), '$/h', 6),
    }));
  if (outcome.kind !== 'compare') return shown?.facts ?? [];
  const best = leadingRow(outcome.comparison);
  if (!best) return [];
  const source = comparedSourceTerm(best.source, outcome.comparison.settings.sources);
  return [
    { label: 'Most accurate estimation', value: `${source.label}, ${METHOD_TERMS[best.method].label}` },
    ...summaryFacts(best),
  ];
}

/** A comparison's headline may be about speed alone, and who is more accurate must not be lost. */
const verdictOf = ({ outcome, headline }: RunView): string =>
  outcome.kind === 'compare' ? accuracyVerdict(outcome.comparison).headline : headline;

export function pairFacts(left: PairedRun, right: PairedRun): FactPair[] {
  const [lefts, rights] = [left, right].map(
    (run) =>
      new Map(
        [{ label: 'Verdict', value: verdictOf(run) }, ...figuresOf(run), ...runFacts(run)].map(
          ({ label, value }) => [label, value],
        ),
      ),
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
