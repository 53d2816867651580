// From a point near the AC optimum to the optimum itself, on the bus solver.
import { clamp, quantile } from '../base/vectors.ts';
import { apparent } from '../grid/figures.ts';
import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, stateOf } from '../grid/rows.ts';
import { emptySolution, type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { type CostCurve, outputCosts } from '../opf/costs.ts';
import type { Injection } from '../opf/injection.ts';
import type { Prices } from '../opf/result.ts';
import type { BusOptimum, BusSolverSettings } from '../optimise/bus-solver/program.ts';
import { solveOnBuses } from '../optimise/bus-solver/solver.ts';

/** What an optimum is expected to look like beyond its voltages and outputs, in $/h for each p.u. */
export interface ExpectedPrices {
  /** Of each balance. */
  multipliers: Float64Array;
  /** Of each row of h(x), from the limits that bind. */
  limitPrices: Rows;
}

export interface Finished extends ExpectedPrices {
  values: Rows;
  solution: Solution;
  prices: Prices;
  iterations: number;
}

/** For prices scaled so that the usual one is 1. The last gap leaves the cost within about 1e-8 of the optimum's. */
const SETTINGS: Record<'informed' | 'blind', Partial<BusSolverSettings>> = {
  informed: {
    firstGap: 1e-3,
    lastGap: 5e-9,
    limitMargin: 0.005,
    gapPerInfeasibility: 1e-5,
    maxIterations: 40,
  },
  blind: { firstGap: 0.1, lastGap: 5e-9, maxIterations: 60 },
};
/** p.u. An output this near its limit is held there. */
const AT_LIMIT = 1e-5;

/** A part of a unit's output. Those of one unit are filled in turn. */
type Output = Injection & { unit: number };

/** Undefined if the solver does not converge, or cannot take the costs. `loads` are those that can be served. */
export function finish(
  network: Network,
  loads: Loads,
  near: Solution,
  expected?: ExpectedPrices,
): Finished | undefined {
  const outputs = costedOutputs(network);
  if (!outputs) return undefined;
  const { count, units } = network.buses;
  const { pg, qg } = solutionParts(network, near);
  const filled = pg.map((output) => output || 0);
  const wanted = outputs.map(({ unit, lower, upper }) => {
    const part = clamp(filled[unit], lower, upper);
    filled[unit] -= part;
    return part;
  });
  const slopes = outputs.map(({ price, curvature = 0 }, at) => Math.abs(price + curvature * wanted[at]));
  const scale = quantile(slopes.filter(Boolean), 0.5) || 1;
  const injections: Injection[] = outputs.map(
    ({ balance, lower, upper, price, curvature = 0, reactiveRatio }) => ({
      balance,
      lower,
      upper,
      price: price / scale,
      curvature: curvature / scale,
      reactiveRatio,
    }),
  );
  const { qmin, qmax, reactiveRatio } = network.generators;
  for (let bus = 0; bus < count; bus++) {
    const free = units[bus].filter((unit) => Number.isNaN(reactiveRatio[unit]));
    if (free.length === 0) continue;
    const sum = (values: Float64Array): number =>
      free.reduce((total, unit) => total + (values[unit] || 0), 0);
    injections.push({
      balance: count + bus,
      lower: sum(qmin),
      upper: sum(qmax),
      price: 0,
      curvature: 0,
      reactiveRatio: 0,
    });
    wanted.push(sum(qg));
  }
  const start = {
    state: stateOf(network, near),
    values: Float64Array.from(wanted),
    multipliers:
      expected?.multipliers.map((price) => price / scale) ?? new Float64Array(2 * count).fill(1, 0, count),
    limitPrices: expected?.limitPrices.map((price) => price / scale),
  };
  const optimum = solveOnBuses(
    network,
    { loads, injections },
    start,
    SETTINGS[expected ? 'informed' : 'blind'],
  );
  if (!optimum.converged) return undefined;

  const { rows: values, multipliers, limitPrices, anglePrices, iterations } = optimum;
  for (const prices of [multipliers, limitPrices, anglePrices])
    for (let at = 0; at < prices.length; at++) prices[at] *= scale;
  const anchor = emptySolution(network);
  const solved = solutionParts(network, anchor).pg.fill(0);
  outputs.forEach(({ unit }, at) => (solved[unit] += optimum.values[at]));
  const solution = operatingPoint(network, values, loads, anchor);
  return {
    values,
    solution,
    multipliers,
    limitPrices,
    prices: pricesAt(network, outputs, optimum, solution),
    iterations,
  };
}

function costedOutputs(network: Network): Output[] | undefined {
  const { bus, running, pmin, pmax, qmin, qmax, reactiveRatio } = network.generators;
  const curves = new Map<number, CostCurve>(outputCosts(network, []).map(({ unit, curve }) => [unit, curve]));
  const outputs: Output[] = [];
  for (let unit = 0; unit < bus.length; unit++) {
    if (!running[unit]) continue;
    const ratio = reactiveRatio[unit] || 0;
    const [first, second] = ratio === 0 ? [-Infinity, Infinity] : [qmin[unit] / ratio, qmax[unit] / ratio];
    const lower = Math.max(pmin[unit], Math.min(first, second));
    const upper = Math.min(pmax[unit], Math.max(first, second));
    const add = (from: number, to: number, price = 0, curvature = 0): number =>
      outputs.push({
        unit,
        balance: bus[unit],
        lower: from,
        upper: to,
        price,
        curvature,
        reactiveRatio: ratio,
      });
    const curve = curves.get(unit) ?? { kind: 'polynomial', coefficients: [] };
    if (curve.kind === 'polynomial') {
      if (curve.coefficients.length > 3) return undefined;
      add(lower, upper, curve.coefficients[1], 2 * (curve.coefficients[2] ?? 0));
      continue;
    }
    // The cost is the largest of its segments, so it turns where the next steeper one overtakes.
    const segments = curve.segments.toSorted((a, b) => a.slope - b.slope);
    let [reached, isFirst] = [lower, true];
    segments.forEach(({ slope, intercept }, at) => {
      const overtaken = segments
        .slice(at + 1)
        .map((next) => (intercept - next.intercept) / (next.slope - slope) || 0);
      const end = Math.min(upper, ...overtaken);
      if (end <= reached && !(isFirst && at === segments.length - 1)) return;
      add(isFirst ? lower : 0, isFirst ? end : end - reached, slope);
      [reached, isFirst] = [end, false];
    });
  }
  return outputs;
}

function pricesAt(network: Network, outputs: Output[], optimum: BusOptimum, solution: Solution): Prices {
  const { buses, generators, branches, baseMva } = network;
  const { multipliers, limitPrices, anglePrices, values } = optimum;
  const { vm, va, pg, qg } = solutionParts(network, solution);
  const byBus = (first: number): Float64Array =>
    multipliers
      .slice(first, first + buses.count)
      .map((price, bus) => (buses.dead[bus] ? NaN : price / baseMva));
  const [lmp, reactiveLmp] = [byBus(0), byBus(buses.count)];

  const activePower = new Float64Array(generators.count);
  outputs.forEach(({ unit, balance, price, curvature = 0, reactiveRatio = 0 }, at) => {
    const gain =
      lmp[balance] + reactiveRatio * reactiveLmp[balance] - (price + curvature * values[at]) / baseMva;
    const isHeld = Math.abs((gain > 0 ? generators.pmax : generators.pmin)[unit] - pg[unit]) < AT_LIMIT;
    if (isHeld && (activePower[unit] === 0 || Math.abs(gain) < Math.abs(activePower[unit])))
      activePower[unit] = gain;
  });
  const reactivePower = qg.map((output, unit) => {
    const gain = reactiveLmp[generators.bus[unit]];
    const isHeld = Math.abs((gain > 0 ? generators.qmax : generators.qmin)[unit] - output) < AT_LIMIT;
    return isHeld && generators.running[unit] && Number.isNaN(generators.reactiveRatio[unit]) ? gain : 0;
  });

  const voltage = limitPrices.slice(0, buses.count);
  const { pf, pt } = rowLayout(network);
  const flow = new Float64Array(branches.count);
  const angle = new Float64Array(branches.count);
  for (let branch = 0; branch < branches.count; branch++) {
    for (let end = 0; end < 2; end++) {
      const [row, bus] =
        end === 0 ? [pf + branch, branches.from[branch]] : [pt + branch, branches.to[branch]];
      const price = apparent(limitPrices[row], limitPrices[row + branches.count]);
      const isCurrent = branches.limitsCurrent[branch] && price > 0;
      flow[branch] += (isCurrent ? price * vm[bus] : price) / baseMva;
      // A limit on current also prices the voltage, which is no part of that bus's own limit.
      if (isCurrent) voltage[bus] += price * branches.rating[branch];
    }
    const across = va[branches.from[branch]] - va[branches.to[branch]];
    const isAtUpper = branches.angleMax[branch] - across < across - branches.angleMin[branch];
    angle[branch] = (isAtUpper ? 1 : -1) * anglePrices[branch] * RADIANS_PER_DEGREE;
  }
  return { lmp, reactiveLmp, voltage, activePower, reactivePower, flow, angle };
}
