// The generators' MW as variables: moves up and down from a dispatch, or the segments of their costs.
import { clamp } from '../base/vectors.ts';
import { controlRows, type LinearLimit } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import { emptySolution, type Solution, solutionParts } from '../grid/solution.ts';
import { type CostCurve, outputCosts } from '../opf/costs.ts';
import type { Injection } from '../opf/injection.ts';

/** Generators of one bus that move as one. Their injections name the first. */
export interface Mover {
  units: number[];
  injections: Injection[];
}

/** By generator, the outputs from which the movers move; and by bus, its movers. */
export interface Movers {
  outputs: Float64Array;
  atBus: Mover[][];
}

/** A cost of a higher degree than 2 is cut into this many segments. */
const SEGMENTS = 40;

/** Each MW up or down costs 1. The generators of a bus move as one, unless a limit weighs them differently. */
export function leastMovers(
  network: Network,
  dispatch: Float64Array,
  limits: readonly LinearLimit[],
): Movers {
  const { pmin, pmax, reactiveRatio } = network.generators;
  const outputs = dispatch.map((output, unit) => clamp(output, pmin[unit], pmax[unit]));
  const marks = markUnits(network, limits);
  const moverOf = (units: number[], balance: number): Mover => {
    let [down, up] = [0, 0];
    for (const unit of units)
      [down, up] = [down + pmin[unit] - outputs[unit], up + pmax[unit] - outputs[unit]];
    const injections: Injection[] = [];
    if (down !== 0) injections.push({ balance, lower: down, upper: 0, price: -1, unit: units[0] });
    if (up !== 0) injections.push({ balance, lower: 0, upper: up, price: 1, unit: units[0] });
    return { units, injections };
  };
  const atBus = network.buses.units.map((running, bus) => {
    const units = running.filter((unit) => Number.isNaN(reactiveRatio[unit]));
    if (units.length === 0) return [];
    const groups =
      marks && units.length > 1 ? [...Map.groupBy(units, (unit) => marks[unit]).values()] : [units];
    return groups.map((group) => moverOf(group, bus));
  });
  return { outputs, atBus };
}

/** A number that two generators share only if every limit weighs them alike. Undefined if none weighs any. */
function markUnits(network: Network, limits: readonly LinearLimit[]): Float64Array | undefined {
  const { pg, bs } = controlRows(network);
  let marks: Float64Array | undefined;
  limits.forEach(({ rows, coefficients }, limit) => {
    for (let term = 0; term < rows.length; term++)
      if (rows[term] >= pg && rows[term] < bs)
        (marks ??= new Float64Array(bs - pg))[rows[term] - pg] +=
          coefficients[term] * Math.sqrt(limit + Math.PI);
  });
  return marks;
}

/** Each generator alone, at its cost. Prices are in units of the mean marginal cost, so that the usual one is near 1. */
export function cheapestMovers(network: Network): Movers {
  const { count, pmin, pmax, reactiveRatio } = network.generators;
  const curves = new Map(outputCosts(network, []).map(({ unit, curve }) => [unit, curve]));
  const outputs = new Float64Array(count);
  const atBus = network.buses.units.map((units, balance) =>
    units.map((unit): Mover => {
      const origin = (outputs[unit] = Number.isFinite(pmin[unit]) ? pmin[unit] : Math.min(0, pmax[unit]));
      const segments = costSegments(curves.get(unit), pmin[unit], origin, pmax[unit]);
      const ratio = reactiveRatio[unit] || 0;
      return {
        units: [unit],
        injections: segments.map((own) => ({ ...own, balance, unit, reactiveRatio: ratio })),
      };
    }),
  );
  const injections = atBus.flat().flatMap((mover) => mover.injections);
  const marginal = ({ price, curvature = 0, upper }: Injection): number =>
    Math.abs(price + (curvature * Math.min(upper, 1)) / 2);
  const scale = injections.reduce((sum, own) => sum + marginal(own), 0) / injections.length || 1;
  for (const own of injections)
    [own.price, own.curvature] = [own.price / scale, (own.curvature ?? 0) / scale];
  return { outputs, atBus };
}

type Segment = Omit<Injection, 'balance'>;

/** They add to `origin`, which is `low` unless that is infinite. A convex cost fills them in their order. */
function costSegments(curve: CostCurve | undefined, low: number, origin: number, high: number): Segment[] {
  const terms = curve?.kind === 'polynomial' ? curve.coefficients : [];
  if (curve?.kind !== 'piecewise' && (terms.length <= 3 || high - low === Infinity)) {
    const [, linear = 0, square = 0] = terms;
    return [
      {
        lower: low - origin,
        upper: high - origin,
        price: linear + 2 * square * origin,
        curvature: 2 * square,
      },
    ];
  }
  const costAt = (output: number): number => terms.reduceRight((sum, term) => sum * output + term, 0);
  const width = (high - low) / SEGMENTS;
  const pieces =
    curve?.kind === 'piecewise'
      ? curve.segments.map(({ slope, intercept }, at, all) => ({
          slope,
          end:
            at + 1 < all.length
              ? (intercept - all[at + 1].intercept) / (all[at + 1].slope - slope)
              : Infinity,
        }))
      : Array.from({ length: SEGMENTS }, (_, at) => {
          const end = low + (at + 1) * width;
          return { slope: (costAt(end) - costAt(end - width)) / width, end };
        });
  const segments: Segment[] = [];
  let reached = origin;
  for (const { slope, end } of pieces) {
    const next = Math.min(end, high);
    if (!(next > reached)) continue;
    segments.push({ lower: segments.length === 0 ? low - origin : 0, upper: next - reached, price: slope });
    reached = next;
  }
  return segments;
}

/** Gives each mover's move to its generators in turn, the one with most room first, so that few of them change. */
export function movedOutputs(network: Network, { outputs, atBus }: Movers, moves: Float64Array): Solution {
  const { pmin, pmax } = network.generators;
  const anchor = emptySolution(network);
  const { pg } = solutionParts(network, anchor);
  pg.set(outputs);
  for (const { units } of atBus.flat()) {
    let rest = moves[units[0]];
    const bounds = rest > 0 ? pmax : pmin;
    const room = (unit: number): number => Math.min(Math.abs(bounds[unit] - pg[unit]), 1e9);
    for (const unit of units.toSorted((a, b) => room(b) - room(a))) {
      const output = clamp(pg[unit] + rest, pmin[unit], pmax[unit]);
      rest -= output - pg[unit];
      pg[unit] = output;
    }
  }
  return anchor;
}
