// Which idle generators to start for a limit that the running ones cannot meet after a contingency.
import { controlRows } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import type { Cut } from './cuts.ts';

/** A generator that relieves less than this share of the need is too far away, unless it is reserve that is needed. */
const USEFUL_SHARE = 0.25;
/** For a flow or a voltage, at one time. */
const MOST_STARTS = 3;

function reactiveRelief({ slopes: { reactive } }: Cut, { generators }: Network, unit: number): number {
  const slope = reactive[generators.bus[unit]];
  return -slope * (slope < 0 ? generators.qmax : generators.qmin)[unit];
}

/** What a start takes off the cut, to first order. The generators that its MW displace have the slope `level`. */
export function reliefOf(cut: Cut, level: number, structure: Network, unit: number): number {
  const { bus, pmin, pmax } = structure.generators;
  if (cut.quantity.kind === 'reserve')
    return -cut.slopes.active[bus[unit]] * (cut.quantity.sign > 0 ? pmax : pmin)[unit];
  if (cut.pocket && !cut.pocket.has(bus[unit])) return 0;
  const slope = cut.slopes.active[bus[unit]] - level;
  return -slope * (slope < 0 ? pmax : pmin)[unit] + reactiveRelief(cut, structure, unit);
}

/** Enough to take `need` off the cut, with the fewest MW forced on the others. Empty if there are not enough. */
export function startsFor(
  cut: Cut,
  need: number,
  level: number,
  structure: Network,
  standby: readonly number[],
): number[] {
  const { pmin } = structure.generators;
  const isReserve = cut.quantity.kind === 'reserve';
  const candidates = standby
    .map((unit) => ({ unit, relief: reliefOf(cut, level, structure, unit) }))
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

/** The cut once these generators run too. It is then only an estimate, and counts as an old one. */
export function afterStarts(cut: Cut, structure: Network, started: readonly number[]): Cut {
  const { bus } = structure.generators;
  const { pg } = controlRows(structure);
  const units = started.filter((unit) => !cut.rows.includes(pg + unit));
  const isReserve = cut.quantity.kind === 'reserve';
  const relief = (unit: number): number =>
    isReserve ? reliefOf(cut, 0, structure, unit) : reactiveRelief(cut, structure, unit);
  return {
    ...cut,
    rows: Int32Array.of(...cut.rows, ...units.map((unit) => pg + unit)),
    coefficients: Float64Array.of(
      ...cut.coefficients,
      ...units.map((unit) => (isReserve ? -1 : 1) * cut.slopes.active[bus[unit]]),
    ),
    excess: units.reduce((excess, unit) => excess - relief(unit), cut.excess),
    age: cut.age + 1,
  };
}
