import type { SolveOutcome } from '../../../app/api/items.ts';
import { NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { sourceLabel, sourceTerm } from '../../../app/report/glossary.ts';
import type { GridColumn } from '../../tables/columns.ts';
import type { Tone } from '../../ui/tones.ts';

const { count, hundredths, scientific, significant } = NUMBER_STYLES;

export const SOLVE_STATUSES: Record<SolveOutcome['status'], { label: string; tone: Tone }> = {
  optimal: { label: 'Optimal', tone: 'good' },
  'almost-optimal': { label: 'Almost optimal', tone: 'warning' },
  infeasible: { label: 'Infeasible', tone: 'bad' },
  failed: { label: 'Not solved', tone: 'bad' },
};

export const costOf = (solve: SolveOutcome | undefined): number =>
  solve && 'objective' in solve ? solve.objective : NaN;

export function solveColumns(solves: SolveOutcome[]): GridColumn<SolveOutcome>[] {
  const acCost = costOf(solves.find(({ formulation }) => formulation === 'ac'));
  return [
    {
      ...textColumn({ key: 'formulation', title: 'Formulation' }, (row) => sourceLabel(row.formulation)),
      explain: (row) => sourceTerm(row.formulation).text,
    },
    {
      ...textColumn({ key: 'status', title: 'Status' }, (row) => SOLVE_STATUSES[row.status].label),
      tone: (row) => SOLVE_STATUSES[row.status].tone,
    },
    numberColumn({ key: 'objective', title: 'Cost', unit: '$/h' }, hundredths, costOf),
    numberColumn(
      {
        key: 'gap',
        title: 'Below AC',
        unit: '%',
        help: 'How far the cost lies below that of the AC optimum.',
      },
      significant,
      (row) => (row.formulation === 'ac' ? null : (100 * (acCost - costOf(row))) / acCost),
    ),
    numberColumn(
      {
        key: 'rankMeasure',
        title: 'Rank measure',
        help: 'The second eigenvalue over the first, in the worst clique. At 0 the relaxation is exact.',
      },
      scientific,
      (row) => ('rankMeasure' in row ? row.rankMeasure : null),
    ),
    numberColumn({ key: 'iterations', title: 'Iterations' }, count, (row) => row.iterations),
    numberColumn({ key: 'seconds', title: 'Time', unit: 's' }, significant, (row) => row.seconds),
  ];
}
