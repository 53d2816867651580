import { busCapability } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type State } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import type { Injection } from '../opf/injection.ts';
import { solveOnBuses } from '../optimise/bus-solver/solver.ts';
import type { Convergence } from './least-squares.ts';
import type { Measurements } from './measurements.ts';
import { BUS_FIT_SETTINGS } from './settings.ts';

/**
 * The fit within all limits by the bus solver, from `state`, which it moves. A typical weight should be 1.
 * A bus's P and Q are separate injections there, so it cannot hold a fixed power factor.
 */
export function fitOnBuses(
  network: Network,
  measurements: Measurements,
  loads: Loads,
  state: State,
): Convergence {
  const { count, units } = network.buses;
  const { p } = rowLayout(network);
  const { pmin, pmax, qmin, qmax } = busCapability(network);
  const injections: Injection[] = [];
  const wanted: number[] = [];
  for (let balance = 0; balance < 2 * count; balance++) {
    const bus = balance % count;
    if (units[bus].length === 0) continue;
    const [lower, upper] = balance < count ? [pmin[bus], pmax[bus]] : [qmin[bus], qmax[bus]];
    const curvature = measurements.weights[p + balance];
    const target = curvature > 0 ? measurements.targets[p + balance] + loads[balance] : 0;
    injections.push({ balance, lower, upper, price: -curvature * target, curvature });
    wanted.push(target);
  }
  const result = solveOnBuses(
    network,
    { loads, injections, squares: measurements },
    { state, values: Float64Array.from(wanted) },
    BUS_FIT_SETTINGS,
  );
  if (result.converged) state.set(result.rows.subarray(0, p));
  return result;
}
