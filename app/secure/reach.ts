// How much of a limit's excess the generators could take away, to first order.
import { controlRows, withControlRows } from '../grid/linear-limit.ts';
import { rowLayout } from '../grid/rows.ts';
import { sumAbs } from '../sparse/vector.ts';
import type { Move } from '../optimise/move.ts';
import type { SwitchableShunt } from '../optimise/move-program.ts';
import type { Cut } from './cuts.ts';

const HALVINGS = 16;

export interface Reach {
  relief: number;
  /** The slope of the last generator to move. */
  level: number;
}

/**
 * With every control anywhere in its range, and no regard for other limits, so that it errs on the side of hope. Only
 * MW that relieve the limit at `price` or less count.
 */
export function reachOf(cut: Cut, move: Move, shunts: readonly SwitchableShunt[], price: number): Reach {
  const { network } = move;
  const { buses, generators } = network;
  const values = withControlRows(network, move.rows, move.solution);
  const { pg, bs } = controlRows(network);
  const { q } = rowLayout(network);
  const slopes = new Float64Array(generators.count);
  let reach = 0;
  cut.rows.forEach((row, term) => {
    const slope = cut.coefficients[term];
    const gain = (low: number, high: number): number =>
      Math.max(0, slope * (values[row] - (slope > 0 ? low : high)));
    if (row < buses.count) reach += gain(buses.vmin[row], buses.vmax[row]);
    else if (row < pg) {
      const range = buses.units[row - q].map((unit) => generators.qmax[unit] - generators.qmin[unit]);
      reach += Math.abs(slope) * sumAbs(new Float64Array(range));
    } else if (row < bs) slopes[row - pg] = slope;
    else {
      const { settings = [values[row]] } = shunts.find(({ bus }) => bus === row - bs) ?? {};
      reach += gain(settings[0], settings[settings.length - 1]);
    }
  });
  // Generators whose slopes are above a level go down, and those below it go up. The level is where that balances.
  let [low, high, relief] = [Math.min(0, ...slopes), Math.max(0, ...slopes), 0];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const level = (low + high) / 2;
    let net = (relief = 0);
    for (let unit = 0; unit < generators.count; unit++) {
      const slope = slopes[unit] - level;
      if (Math.abs(slope) * price < 1) continue;
      const change = (slope > 0 ? generators.pmin : generators.pmax)[unit] - values[pg + unit];
      net += change;
      relief -= slope * change;
    }
    if (net > 0) high = level;
    else low = level;
  }
  return { relief: reach + relief, level: (low + high) / 2 };
}
