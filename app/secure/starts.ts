// Which idle generators to start for a limit that the running ones cannot meet after a contingency.
import type { Network } from '../grid/network.ts';
import type { Cut } from './cuts.ts';

/** A generator that relieves less than this share of the need is too far away, unless it is reserve that is needed. */
const USEFUL_SHARE = 0.2;
/** For a flow or a voltage, at one time. */
const MOST_STARTS = 3;

/** Enough to take `need` off the cut, to first order, with the fewest MW forced on the others. Empty if there are not enough. */
export function startsFor(cut: Cut, need: number, structure: Network, standby: readonly number[]): number[] {
  const { bus, pmin, pmax, qmin, qmax } = structure.generators;
  const { active, reactive } = cut.slopes;
  const reliefOf = (unit: number): number =>
    -active[bus[unit]] * (active[bus[unit]] < 0 ? pmax : pmin)[unit] -
    reactive[bus[unit]] * (reactive[bus[unit]] < 0 ? qmax : qmin)[unit];
  const isReserve = cut.quantity.kind === 'reserve';
  const candidates = standby
    .map((unit) => ({ unit, relief: reliefOf(unit) }))
    .filter(({ relief }) => relief > (isReserve ? 0 : USEFUL_SHARE * need))
    .sort((a, b) => b.relief - a.relief);
  const chosen: number[] = [];
  for (let left = need; left > 0;) {
    if (candidates.length === 0 || (!isReserve && chosen.length === MOST_STARTS)) return [];
    const enough = candidates
      .filter(({ relief }) => relief >= left)
      .sort((a, b) => pmin[a.unit] - pmin[b.unit]);
    const [{ unit, relief }] = candidates.splice(enough.length > 0 ? candidates.indexOf(enough[0]) : 0, 1);
    chosen.push(unit);
    left -= relief;
  }
  return chosen;
}
