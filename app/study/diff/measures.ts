// The measures by which two runs are compared, and whether each got better or worse.
import type { Pair, RunDiff } from '../../planning/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import { ABSENT, type Figure, formatAmount, formatShare, isKnown } from '../../report/format.ts';
import { stepNoun } from '../../report/schedule-verdict.ts';

const { amount } = NUMBER_STYLES;
/** A sum that changes by less than this share is neither a gain nor a harm. */
const NOTABLE = 0.001;

interface Measure extends Pair<Figure> {
  label: string;
  /** In a sentence: `the losses`. */
  phrase: string;
  unit?: string;
  isGood?: boolean;
  /** A sum of MW or of money, in which the last digit means nothing. */
  isSum?: boolean;
}

export function measuresOf(diff: RunDiff): Measure[] {
  const { sums, contingencies, stepHours } = diff;
  const noun = `${stepNoun(stepHours)}s`;
  const sum = (label: string, phrase: string, unit: string, pair: Pair<Figure>): Measure => ({
    label,
    phrase,
    unit,
    isSum: true,
    ...pair,
  });
  const measures: Measure[] = [
    { label: `Feasible ${noun}`, phrase: `feasible ${noun}`, isGood: true, ...diff.feasible },
    { label: `Secure ${noun}`, phrase: `secure ${noun}`, isGood: true, ...diff.secure },
    sum('Load not served', 'load not served', 'MWh', diff.unservedMwh),
    { label: 'Starts', phrase: 'starts', unit: 'generator-hours', ...sums.startedHours },
    ...(isKnown(sums.startedHours.before) && isKnown(sums.startedHours.after)
      ? []
      : [
          {
            label: 'Generators running',
            phrase: 'generators running',
            unit: 'generator-hours',
            ...sums.runningHours,
          },
        ]),
    sum('Redispatch', 'redispatch', 'MWh', sums.movedMwh),
    sum('Cost of generation', 'the cost of generation', '$', sums.cost),
    sum('Cost beyond the schedule', 'the cost beyond the schedule', '$', sums.addedCost),
    sum('Losses', 'losses', 'MWh', sums.lossesMwh),
    sum('Curtailment', 'curtailment', 'MWh', sums.curtailedMwh),
  ];
  if (contingencies)
    measures.push(
      {
        label: `Screened ${noun} that pass`,
        phrase: `screened ${noun} that pass`,
        isGood: true,
        ...contingencies.secureHours,
      },
      {
        label: 'Contingencies that break a limit',
        phrase: 'contingencies that break a limit',
        ...contingencies.violated,
      },
      {
        label: 'Contingencies with no solution',
        phrase: 'contingencies with no solution',
        ...contingencies.diverged,
      },
      {
        label: 'Contingencies that split the grid',
        phrase: 'contingencies that split the grid',
        ...contingencies.islanded,
      },
    );
  return measures.filter(({ before, after }) => isKnown(before) || isKnown(after));
}

export const changeIn = ({ before, after }: Pair<Figure>): number => (after ?? NaN) - (before ?? NaN);

export function effectOf(measure: Measure): 'Better' | 'Worse' | null {
  const change = changeIn(measure);
  const least = measure.isSum ? Math.max(NOTABLE * Math.abs(measure.before ?? 0), 0.5) : 0;
  if (!(Math.abs(change) > least)) return null;
  return change > 0 === Boolean(measure.isGood) ? 'Better' : 'Worse';
}

const SIGNED_SHARE = {
  format: (share: Figure) =>
    isKnown(share) ? `${share > 0 ? '+' : '-'}${formatShare(Math.abs(share))}` : ABSENT,
  sheetFormat: '+0.0%;-0.0%',
};

export const MEASURE_COLUMNS: Column<Measure>[] = [
  textColumn({ key: 'label', title: 'Measure' }, ({ label, unit }) => (unit ? `${label} (${unit})` : label)),
  numberColumn({ key: 'before', title: 'Before' }, amount, ({ before }) => before),
  numberColumn({ key: 'after', title: 'After' }, amount, ({ after }) => after),
  numberColumn(
    { key: 'change', title: 'Change' },
    { ...amount, format: (value) => `${Number(value) >= 1e-3 ? '+' : ''}${formatAmount(value)}` },
    changeIn,
  ),
  numberColumn({ key: 'share', title: 'Relative' }, SIGNED_SHARE, (measure) =>
    measure.before && effectOf(measure) ? changeIn(measure) / Math.abs(measure.before) : null,
  ),
  textColumn({ key: 'effect', title: 'Effect' }, effectOf),
];
