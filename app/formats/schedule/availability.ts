// Whether a table of availability is in MW or in shares of Pmax.
import { fileStem } from '../bytes/text.ts';
import type { AlignedTable, Feed } from './feeds.ts';
import { AmbiguityError, AVAILABLE_UNITS } from './reading.ts';
import { type Measure, UNSTATED } from './series.ts';
import { ROUNDING_MW } from './suggestions.ts';
import type { Plant } from './unit-names.ts';

const MEASURES: Record<(typeof AVAILABLE_UNITS)[number], { measure: Measure; label: string }> = {
  mw: { measure: UNSTATED, label: 'MW' },
  share: { measure: { scale: 1, basis: 'share' }, label: 'shares of Pmax' },
  percent: { measure: { scale: 0.01, basis: 'share' }, label: 'percent of Pmax' },
};

/** As PyPSA and GenX call such files, and people too. */
const NAMES_SHARES = /(?:^|[^a-z])(?:pu|p\.u|cf)(?:$|[^a-z])|capacity.?factor|variability|per.?unit/i;
/** Panels give a little more than their rating on a cold, bright day. */
const LARGEST_SHARE = 1.1;
/** A generator this small could have shares for its MW. */
const SMALL_MW = 2;

/** Puts every series of the table in MW. */
export function settleAvailability(
  table: AlignedTable<Plant>,
  dispatch: Feed<Plant>[],
  hourCount: number,
): void {
  const { grid } = table.context;
  const capacityOf = (rows: Plant): number => rows.reduce((sum, row) => sum + grid.generators[row].pmax, 0);
  const unit = table.context.reading.availableIn ?? unstatedUnit(table, dispatch, hourCount, capacityOf);
  for (const { item, target } of table.matches) {
    const { scale, basis } = item.measure === UNSTATED ? MEASURES[unit].measure : item.measure;
    if (basis === 'share') item.measure = { scale: scale * capacityOf(target), basis: 'power' };
  }
}

function unstatedUnit(
  { context, matches, alignment }: AlignedTable<Plant>,
  dispatch: Feed<Plant>[],
  hourCount: number,
  capacityOf: (rows: Plant) => number,
): keyof typeof MEASURES {
  const unstated = matches.filter(({ item }) => item.measure === UNSTATED);
  const outputs = new Map(
    dispatch.filter(({ quantity }) => quantity === 'value').map((feed) => [String(feed.target), feed]),
  );
  let largest = 0;
  const passed = { mw: 0, percent: 0 };
  for (const { item, target } of unstated) {
    const [output, capacity] = [outputs.get(String(target)), capacityOf(target)];
    for (let hour = 0; hour < hourCount && largest <= 100; hour++) {
      const [value, mw] = [alignment.value(item, hour), (output?.value(hour) ?? 0) - ROUNDING_MW];
      largest = Math.max(largest, value || 0);
      passed.mw += Number(mw > value);
      passed.percent += Number(mw > (value * capacity) / 100);
    }
  }
  const mayBeShares = largest > 0 && largest <= LARGEST_SHARE;
  if (mayBeShares && NAMES_SHARES.test(fileStem(context.report.file))) {
    context.warn('its values are read as shares of Pmax, as its name says');
    return 'share';
  }
  const other =
    mayBeShares && unstated.some(({ target }) => capacityOf(target) > SMALL_MW)
      ? 'share'
      : largest <= 100 && passed.percent === 0 && passed.mw > (unstated.length * hourCount) / 2
        ? 'percent'
        : undefined;
  if (!other) return 'mw';
  throw new AmbiguityError(
    `no value is above ${other === 'share' ? LARGEST_SHARE : '100, and the dispatch is mostly above them'}, so they may not be MW`,
    ([other, 'mw'] as const).map((availableIn) => ({
      label: MEASURES[availableIn].label,
      flag: `--available-in ${availableIn}`,
      reading: { availableIn },
    })),
    context.place(),
  );
}
