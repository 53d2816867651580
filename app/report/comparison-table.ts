import type { Method } from '../restore/methods.ts';
import type { Comparison, ComparisonRow, TypicalError } from '../run/restore/results.ts';
import {
  type Column,
  millisecondColumn,
  NUMBER_STYLES,
  numberColumn,
  termHeading,
  textColumn,
} from './columns.ts';
import { ABSENT, formatQuantity, formatSeconds, formatShare, isKnown } from './format.ts';
import { comparedSourceTerm, METHOD_TERMS, TERMS } from './glossary.ts';

const PARTIAL_MARK = '*';

const { count, scientific, significant, residue } = NUMBER_STYLES;

function lossColumn(key: 'loss' | 'medianLoss' | 'worstLoss', statistic: string): Column<ComparisonRow> {
  const heading = { key, title: `${statistic} voltage error`, help: TERMS.loss.text };
  const column = numberColumn<ComparisonRow>(heading, scientific, (row) => row[key]);
  return {
    ...column,
    fileTitle: `${statistic} loss`,
    text: (row) => column.text(row) + (row.partial && isKnown(row[key]) ? PARTIAL_MARK : ''),
  };
}

/** Scripts read these in saved CSV files, so they do not follow the labels on screen. */
const METHODS_IN_FILES: Record<Method, string> = {
  initial: 'Initial',
  benchmark: 'Benchmark',
  distributed: 'Distributed',
  unit: 'Unit weights',
  trained: 'Trained',
  mean: 'Mean (control)',
};

const methodColumn: Column<ComparisonRow> = {
  ...textColumn(termHeading('method', TERMS.method), (row) => METHOD_TERMS[row.method].label),
  fileValue: (row) => METHODS_IN_FILES[row.method],
};

/** Violations come in several units, so the text carries its own and the value is the excess in p.u. */
const worstViolationColumn: Column<ComparisonRow> = {
  ...numberColumn(termHeading('worstViolation', TERMS.violation), significant, (row) =>
    row.converged > 0 ? (row.worstViolation?.severity ?? 0) : null,
  ),
  fileUnit: 'p.u.',
  sheetValue: (row) => (row.converged > 0 ? worstViolationColumn.text(row) : null),
  text({ converged, worstViolation }) {
    if (worstViolation) return formatQuantity(worstViolation.excess, worstViolation.unit);
    return converged > 0 ? 'none' : ABSENT;
  },
};

const feasibleColumn: Column<ComparisonRow> = {
  ...numberColumn(
    termHeading('feasibleShare', TERMS.feasible),
    NUMBER_STYLES.tenths,
    (row) => 100 * row.feasibleShare,
  ),
  fileUnit: '%',
  text: (row) => formatShare(row.feasibleShare),
};

const typicalColumn = (part: keyof TypicalError, title: string, unit: string): Column<ComparisonRow> =>
  numberColumn(
    { key: `typicalError.${part}`, title, unit, help: 'The root mean square over all buses and scenarios.' },
    significant,
    (row) => row.typicalError?.[part],
  );

/** The control solves no source, so its total is known even where the dataset records no times. */
function sourcesAreTimed(rows: ComparisonRow[]): boolean {
  return rows.some((row) => row.method !== 'mean' && isKnown(row.totalSeconds));
}

/** Keys are those of a row. */
export function comparisonColumns({ settings, acSeconds, rows }: Comparison): Column<ComparisonRow>[] {
  const timed = sourcesAreTimed(rows);
  return [
    textColumn(
      termHeading('source', TERMS.source),
      (row) => comparedSourceTerm(row.source, settings.sources).label,
    ),
    methodColumn,
    lossColumn('loss', 'Mean'),
    lossColumn('medianLoss', 'Median'),
    lossColumn('worstLoss', 'Worst'),
    feasibleColumn,
    numberColumn(
      termHeading('loadMismatchMva', TERMS.loadMismatch, 'MVA'),
      residue,
      (row) => row.loadMismatchMva,
    ),
    worstViolationColumn,
    numberColumn(termHeading('costGapPercent', TERMS.costGap, '%'), residue, (row) => row.costGapPercent),
    numberColumn(
      termHeading('certifiedGapPercent', TERMS.certifiedGap, '%'),
      residue,
      (row) => row.certifiedGapPercent,
    ),
    numberColumn(termHeading('failures', TERMS.failures), count, (row) => row.failures),
    millisecondColumn(
      { key: 'secondsPerScenario', title: 'Restore time', help: 'Mean time per scenario to restore.' },
      (row) => row.secondsPerScenario,
    ),
    millisecondColumn(termHeading('totalSeconds', TERMS.totalTime), (row) =>
      timed ? row.totalSeconds : null,
    ),
    millisecondColumn(
      { key: 'acSeconds', title: 'AC-OPF time', help: 'Mean time per scenario to solve AC-OPF directly.' },
      () => acSeconds,
    ),
    typicalColumn('vm', 'Typical magnitude error', 'p.u.'),
    typicalColumn('va', 'Typical angle error', 'deg'),
  ];
}

/** To be shown under the table. */
export function comparisonNotes({ rows, acSeconds }: Comparison): string[] {
  const notes: string[] = [];
  if (rows.some((row) => row.partial && isKnown(row.loss)))
    notes.push(
      `${PARTIAL_MARK} Over the converged scenarios only, so not comparable with the errors of other rows.`,
    );
  if (sourcesAreTimed(rows)) {
    const direct = isKnown(acSeconds) ? ` Solving AC-OPF directly takes ${formatSeconds(acSeconds)}.` : '';
    notes.push(`Times are per scenario; the total includes solving the sources.${direct}`);
  } else {
    notes.push(
      'Times are per scenario and leave out solving the sources, which the dataset does not record.',
    );
  }
  return notes;
}
