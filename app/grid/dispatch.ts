import type { Generators, Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import { emptySolution, loadParts, type Loads, type Solution, solutionParts } from './solution.ts';
import { clamp } from '../base/vectors.ts';

/** Stands in for an infinite headroom when shares are worked out, p.u. */
const AMPLE = 1e3;
/** A unit this close to a limit, p.u., is taken to be held there. */
const AT_LIMIT = 1e-5;
/** Power factors whose ratios differ by less than this count as one. */
const PARALLEL_BELOW = 1e-9;

/** The sums of the units' limits at each bus, p.u.; zero where there is no unit. */
export type BusCapability = Record<'pmin' | 'pmax' | 'qmin' | 'qmax', Float64Array>;

export function busCapability({ buses, generators }: Network): BusCapability {
  const total = (limit: Float64Array): Float64Array => {
    const sums = new Float64Array(buses.count);
    for (let unit = 0; unit < generators.count; unit++) sums[generators.bus[unit]] += limit[unit];
    return sums;
  };
  const { pmin, pmax, qmin, qmax } = generators;
  return { pmin: total(pmin), pmax: total(pmax), qmin: total(qmin), qmax: total(qmax) };
}

/**
 * The range of onP x P + onQ x Q over all that these units can give together. They fill a polygon, whose sides run
 * along the two axes and along the ratio of each unit that has a fixed power factor.
 */
export function outputSpan(
  { pmin, pmax, qmin, qmax, reactiveRatio }: Generators,
  units: number[],
  onP: number,
  onQ: number,
): { min: number; max: number } {
  const span = { min: 0, max: 0 };
  const add = (factor: number, low: number, high: number): void => {
    if (factor === 0) return;
    span.min += factor * (factor > 0 ? low : high);
    span.max += factor * (factor > 0 ? high : low);
  };
  for (const unit of units) {
    const ratio = reactiveRatio[unit];
    if (Number.isNaN(ratio)) {
      add(onP, pmin[unit], pmax[unit]);
      add(onQ, qmin[unit], qmax[unit]);
      continue;
    }
    // Its reactive limits are limits on P too.
    const ends = ratio === 0 ? [-Infinity, Infinity] : [qmin[unit] / ratio, qmax[unit] / ratio];
    const [low, high] = ends.map((end) => clamp(end, pmin[unit], pmax[unit]));
    add(onP + onQ * ratio, Math.min(low, high), Math.max(low, high));
  }
  return span;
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
    const total = { p: values[layout.p + bus] + pd[bus], q: values[layout.q + bus] + qd[bus] };
    const others = units.length > 1 ? placeFixedRatios(generators, units, total, pg, qg) : units;
    splitOutput(total.p, others, generators.pmin, generators.pmax, pg);
    splitOutput(total.q, others, generators.qmin, generators.qmax, qg);
  });
  return solution;
}

/**
 * Gives each unit with a fixed power factor the output nearest its own that leaves the others a total which they can
 * give, and takes it off `total`. Returns the others, of which there is at least one.
 */
function placeFixedRatios(
  generators: Generators,
  units: number[],
  total: { p: number; q: number },
  pg: Float64Array,
  qg: Float64Array,
): number[] {
  const { reactiveRatio } = generators;
  const tied = units.filter((unit) => !Number.isNaN(reactiveRatio[unit]));
  let others = units;
  for (const unit of tied.slice(0, units.length - 1)) {
    others = others.filter((other) => other !== unit);
    const ratio = reactiveRatio[unit];
    let output = pg[unit] || 0;
    for (const [onP, onQ] of [...tied.map((other) => [-reactiveRatio[other], 1]), [0, 1], [1, 0]]) {
      const slope = onP + onQ * ratio;
      if (Math.abs(slope) < PARALLEL_BELOW) continue;
      const { min, max } = outputSpan(generators, others, onP, onQ);
      const ends = [min, max].map((end) => (onP * total.p + onQ * total.q - end) / slope);
      output = clamp(output, Math.min(...ends), Math.max(...ends));
    }
    const own = outputSpan(generators, [unit], 1, 0);
    total.p -= pg[unit] = clamp(output, own.min, own.max);
    total.q -= qg[unit] = ratio * pg[unit];
  }
  return others;
}

/**
 * Moves the outputs until they sum to `total`, in proportion to headroom. Units between their limits move first,
 * since an optimal dispatch leaves the marginal ones there. What no unit has room for is shared equally.
 */
export function splitOutput(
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
