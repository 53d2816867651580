import type { Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import { emptySolution, loadParts, type Loads, type Solution, solutionParts } from './solution.ts';
import { clamp } from '../base/vectors.ts';

/** Stands in for an infinite headroom when shares are worked out, p.u. */
const AMPLE = 1e3;
/** A unit this close to a limit, p.u., is taken to be held there. */
const AT_LIMIT = 1e-5;

/** The sums of the units' limits at each bus, p.u.; zero where there is no unit. */
export type BusCapability = Record<'pmin' | 'pmax' | 'qmin' | 'qmax', Float64Array>;

export function busCapability({ buses, generators }: Network): BusCapability {
  const total = (limit: Float64Array): Float64Array =>
    Float64Array.from(buses.units, (units) => units.reduce((sum, unit) => sum + limit[unit], 0));
  const { pmin, pmax, qmin, qmax } = generators;
  return { pmin: total(pmin), pmax: total(pmax), qmin: total(qmin), qmax: total(qmax) };
}

/** The operating point at which h(x) is `values`. Units on one bus keep as close as they can to `anchor`. */
export function operatingPoint(network: Network, values: Rows, loads: Loads, anchor?: Solution): Solution {
  const { buses, generators } = network;
  const layout = rowLayout(network);
  const solution = emptySolution(network);
  const { pg, qg } = solutionParts(network, solution);
  const { pd, qd } = loadParts(network, loads);
  solution.set(values.subarray(0, layout.p));
  solution.set(values.subarray(layout.pf), layout.p + 2 * generators.count);
  if (anchor) solution.set(anchor.subarray(layout.p, layout.p + 2 * generators.count), layout.p);
  generators.running.forEach((runs, unit) => {
    if (!runs) pg[unit] = qg[unit] = 0;
  });
  buses.units.forEach((units, bus) => {
    if (units.length === 0) return;
    splitOutput(values[layout.p + bus] + pd[bus], units, generators.pmin, generators.pmax, pg);
    splitOutput(values[layout.q + bus] + qd[bus], units, generators.qmin, generators.qmax, qg);
  });
  return solution;
}

/**
 * Moves the outputs until they sum to `total`, in proportion to headroom. Units between their limits move first,
 * since an optimal dispatch leaves the marginal ones there. What no unit has room for is shared equally.
 */
function splitOutput(
  total: number,
  units: number[],
  low: Float64Array,
  high: Float64Array,
  output: Float64Array,
): void {
  if (units.length === 1) {
    output[units[0]] = total;
    return;
  }
  for (const unit of units) output[unit] = clamp(output[unit] || 0, low[unit], high[unit]);
  const shortfall = (): number => units.reduce((rest, unit) => rest - output[unit], total);
  const marginal = units.filter(
    (unit) => Math.min(output[unit] - low[unit], high[unit] - output[unit]) > AT_LIMIT,
  );
  for (const movers of [marginal, units]) {
    const needed = shortfall();
    const room = movers.map((unit) => clamp((needed > 0 ? high : low)[unit] - output[unit], -AMPLE, AMPLE));
    const totalRoom = room.reduce((sum, part) => sum + part, 0);
    if (totalRoom === 0) continue;
    movers.forEach((unit, index) => (output[unit] += room[index] * Math.min(1, needed / totalRoom)));
  }
  const excess = shortfall();
  for (const unit of units) output[unit] += excess / units.length;
}
