import { flowAgainstRating } from '../../app/grid/figures.ts';
import type { CasePoint } from '../../app/grid/case-point.ts';
import type { Case } from '../../app/grid/case.ts';
import type { Network, RatingSet } from '../../app/grid/network.ts';
import type { Prices } from '../../app/opf/result.ts';
import { busRow } from '../../app/report/element-columns.ts';
import { formatFixed } from '../../app/report/format.ts';
import { busNumber } from '../../app/report/price-tables.ts';
import type { Overlay } from './shading.ts';

/** Per cent of the rating, at the end that carries more. Null for a branch that is open or has no rating. */
export function loadingPct(grid: Case, point: CasePoint, row: number, set: RatingSet = 'a'): number | null {
  const { from, to, limitsCurrent, rating: a, ratingB: b = a, ratingC: c = b } = grid.branches[row];
  const { pf, qf, pt, qt, closed } = point.branches;
  const rating = { a, b, c }[set];
  if (!closed[row] || rating === Infinity) return null;
  const atEnd = (bus: number, active: number, reactive: number): number =>
    flowAgainstRating(active, reactive, point.buses.vm[busRow(grid, bus)], limitsCurrent ?? false);
  return (100 * Math.max(atEnd(from, pf[row], qf[row]), atEnd(to, pt[row], qt[row]))) / rating;
}

/** A bus without supply has no value. */
export function pointOverlays(grid: Case, point: CasePoint, rating?: RatingSet): Overlay[] {
  const { vm, va } = point.buses;
  const ofLiveBuses = (values: Float64Array): Overlay['values'] => {
    return () => grid.buses.map(({ id }, row) => [id, vm[row] === 0 ? null : values[row]]);
  };
  const loading: Overlay = {
    label: 'Loading',
    element: 'branch',
    values: () => grid.branches.map((_, row) => [row + 1, loadingPct(grid, point, row, rating)]),
    format: (percent) => `${formatFixed(percent, 1)}%`,
    range: [0, 100],
  };
  return [
    ...(grid.branches.some((line) => line.rating < Infinity) ? [loading] : []),
    {
      label: 'Voltage',
      element: 'bus',
      values: ofLiveBuses(vm),
      format: (voltage) => `${formatFixed(voltage, 4)} p.u.`,
    },
    {
      label: 'Angle',
      element: 'bus',
      values: ofLiveBuses(va),
      format: (angle) => `${formatFixed(angle, 2)} deg`,
    },
  ];
}

export function priceOverlay(network: Network, { lmp }: Prices): Overlay {
  return {
    label: 'Price',
    element: 'bus',
    values: () => Array.from(lmp, (price, bus) => [busNumber(network, bus), price]),
    format: (price) => `${formatFixed(price, 2)} $/MWh`,
  };
}
