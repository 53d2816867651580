import { comparisonColumns } from '../../report/comparison-table.ts';
import { comparisonVerdict } from '../../report/comparison-verdict.ts';
import type { Comparison } from '../../run/restore/results.ts';
import { studyTable, type View } from '../view.ts';

export const view = {
  verdict: comparisonVerdict,
  tables: (comparison) => [
    studyTable({
      key: 'methods',
      title: 'Comparison',
      columns: comparisonColumns(comparison),
      rows: comparison.rows,
    }),
  ],
} satisfies View<Comparison>;
