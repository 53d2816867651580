// Whether generation and load agree as they would in one run of a production-cost model.
import { mean, quantile } from '../../base/vectors.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import { type Alignment, shiftOptions } from './align.ts';
import type { TableContext } from './context.ts';
import { isTotal } from './headings.ts';
import type { SeriesTable } from './series.ts';
import type { TimeAxis } from './time-axis.ts';

/** Generation may exceed the load by its losses, and fall short only by rounding. As shares of the load. */
const MOST_LOSSES = 0.06;
const MOST_SHORTFALL = 0.005;
/** Time zones differ by up to half a day. */
const LONGEST_SHIFT_HOURS = 12;
const FEWEST_PAIRS = 4;
const OUTLIERS = 0.05;
/** A shift is named if it leaves at most this share of the mismatch. */
const EXPLAINED = 0.35;

export interface Totals {
  generation: number[];
  load: number[];
}

function imbalanceWarning({ generation, load }: Totals, hours: HourLabel[]): string | undefined {
  const gap = (hour: number): number => generation[hour] - load[hour];
  const odd = [...hours.keys()].filter(
    (hour) =>
      gap(hour) > MOST_LOSSES * Math.abs(load[hour]) || -gap(hour) > MOST_SHORTFALL * Math.abs(load[hour]),
  );
  if (odd.length === 0) return undefined;
  const worst = odd.reduce((most, hour) => (Math.abs(gap(hour)) > Math.abs(gap(most)) ? hour : most));
  const [made, taken] = [generation[worst], load[worst]];
  const isThousandfold = Math.abs(Math.abs(Math.log10(made / taken)) - 3) < 0.1;
  return (
    `Generation and load differ by more than losses explain in ${odd.length} of ${hours.length} hours, ` +
    `most in hour ${hours[worst].id}: ${made.toFixed(1)} MW against a load of ${taken.toFixed(1)} MW.` +
    (isThousandfold ? ' One table may be in kW or GW; a heading such as "Area 1 (kW)" says so.' : '')
  );
}

/** By how many steps the loads come later than the generation that they match; 0 if no shift fits better. */
function loadLag({ generation, load }: Totals, stepMinutes: number): number {
  // The spread of the ratio, so that losses or a missing unit do not hide a shift.
  const mismatch = (lag: number): number => {
    const ratios = generation.map((mw, hour) => mw / load[hour + lag]).filter(Number.isFinite);
    if (ratios.length < Math.max(FEWEST_PAIRS, generation.length / 2)) return Infinity;
    const middle = quantile(ratios, 0.5);
    // A few mistyped cells are no shift, though a shift could push them out of sight.
    const gaps = ratios.map((ratio) => Math.abs(ratio / middle - 1)).sort((first, second) => first - second);
    return mean(gaps.slice(0, -Math.ceil(OUTLIERS * gaps.length)));
  };
  const asRead = mismatch(0);
  if (!(asRead > MOST_SHORTFALL / 5)) return 0;
  const lags = [
    1,
    ...Array.from({ length: LONGEST_SHIFT_HOURS }, (_, hours) => ((hours + 1) * 60) / stepMinutes),
  ];
  let best = { lag: 0, mismatch: EXPLAINED * asRead };
  for (const lag of lags.flatMap((steps) => [steps, -steps])) {
    const found = mismatch(lag);
    if (found < best.mismatch) best = { lag, mismatch: found };
  }
  return best.lag;
}

export function balanceWarnings(
  context: TableContext,
  axis: TimeAxis,
  study: TimeAxis,
  totals: Totals,
  hours: HourLabel[],
): string[] {
  const warnings = [imbalanceWarning(totals, hours) ?? []].flat();
  const lag = loadLag(totals, study.minutes);
  if (lag === 0) return warnings;
  const minutes = Math.abs(lag) * study.minutes;
  const length = minutes < 60 ? `${minutes} minutes` : minutes === 60 ? 'one hour' : `${minutes / 60} hours`;
  const options = Math.abs(lag) === 1 ? shiftOptions(context, axis, study, lag > 0) : [];
  const remedy = options.map(({ flag, label }) => `If ${label}, give ${flag}.`).join(' ');
  return [
    ...warnings,
    `The loads seem shifted by ${length}: each hour's generation matches the load of ${length} ${lag > 0 ? 'later' : 'earlier'} in ${context.report.file}. ` +
      (remedy || 'Check the time zones and daylight saving of the two tables.'),
  ];
}

/** A table's own total shows whether a column was lost, or is counted twice. */
export function checkTotal(
  context: TableContext,
  { series }: SeriesTable,
  alignment: Alignment,
  hours: HourLabel[],
): void {
  const [totals, parts] = [true, false].map((wanted) =>
    series.filter(({ element, quantity }) => quantity === 'value' && isTotal(element.text) === wanted),
  );
  if (totals.length !== 1 || parts.length === 0 || !/total|sum|system/i.test(totals[0].element.text)) return;
  context.usage.use('name', totals[0].element.text);
  for (const [hour, { id }] of hours.entries()) {
    const total = alignment.value(totals[0], hour);
    const sum = parts.reduce((mw, part) => mw + (alignment.value(part, hour) || 0), 0);
    if (Math.abs(total - sum) > 1 + MOST_SHORTFALL * Math.abs(total))
      return context.warn(
        `${quote(totals[0].element.text)} is ${total.toFixed(1)} MW in hour ${id}, where the rest add up to ${sum.toFixed(1)}; the total is not used`,
      );
  }
}
