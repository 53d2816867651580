// One scenario's DC-OPF under a set of corrections, as plain arrays.
import { clamp } from '../base/vectors.ts';
import { servedLoads } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import { type CostCurve, costError, outputCosts } from '../opf/costs.ts';
import { type Corrections, type DcBranch, dcBranch } from './corrections.ts';
import type { DcConvention } from './settings.ts';

/** A stretch of one generator's range, over which its cost is linear x P + quadratic x P². */
export interface Offer {
  unit: number;
  bus: number;
  linear: number;
  quadratic: number;
}

export interface DcProgram {
  network: Network;
  branches: DcBranch[];
  offers: Offer[];
  /** The bounds of each branch's flow, and then of each offer's output. */
  lower: Float64Array;
  upper: Float64Array;
  /** By bus: load and shunt, less the output that cannot move. */
  demand: Float64Array;
  /** By generator: that output. */
  fixed: Float64Array;
}

/** p.u. Stands in for a range without end. */
const WIDEST_RANGE = 1e3;
const FREE: CostCurve = { kind: 'polynomial', coefficients: [] };

/** Poses the programs of one structure. Their costs are in units of `usualPrice`, so that multipliers are near 1. */
export class DcPrograms {
  readonly structure: Network;
  readonly usualPrice: number;
  private readonly curves: CostCurve[];

  constructor(structure: Network, usualPrice: number) {
    this.structure = structure;
    this.usualPrice = usualPrice;
    this.curves = Array.from(structure.generators.bus, () => FREE);
    for (const { unit, curve } of outputCosts(structure, [])) {
      if (curve.kind === 'polynomial' && (curve.coefficients.length > 3 || curve.coefficients[2] < 0))
        throw costError(structure, unit, 'a DC-OPF needs a convex quadratic or piecewise-linear cost');
      this.curves[unit] = curve;
    }
  }

  pose(network: Network, loads: Loads, corrections: Corrections, convention: DcConvention): DcProgram {
    const { buses, generators } = network;
    const { sections, rating, angleMin, angleMax } = network.branches;
    const [lower, upper]: number[][] = [[], []];
    const branches = sections.map((section, branch) => {
      const line = dcBranch(section, corrections.reactance[branch], convention);
      const limit = rating[branch] * corrections.rating[branch];
      const atLeastAngle = line.susceptance * (angleMin[branch] - line.shift);
      const atMostAngle = line.susceptance * (angleMax[branch] - line.shift);
      lower.push(Math.max(-limit, Math.min(atLeastAngle, atMostAngle) || -Infinity));
      upper.push(Math.min(limit, Math.max(atLeastAngle, atMostAngle) || Infinity));
      return line;
    });
    const served = servedLoads(network, loads);
    const demand = buses.gs.map((gs, bus) =>
      buses.dead[bus] ? 0 : served[bus] + gs + corrections.conductance[bus],
    );
    const offers: Offer[] = [];
    const fixed = new Float64Array(generators.count);
    generators.bus.forEach((bus, unit) => {
      const least = Math.max(generators.pmin[unit], -WIDEST_RANGE);
      const most = Math.min(generators.pmax[unit], WIDEST_RANGE);
      demand[bus] -= fixed[unit] = least;
      const extra = corrections.quadratic[unit];
      for (const { from, to, linear, quadratic } of stretches(this.curves[unit], least, most)) {
        if (!(to - from > 1e-9)) continue;
        const marginal = linear + 2 * quadratic * from;
        const added = corrections.linear[unit] + 2 * extra * (from - corrections.centre[unit]);
        offers.push({
          unit,
          bus,
          linear: (marginal + added) / this.usualPrice,
          quadratic: (quadratic + extra) / this.usualPrice,
        });
        lower.push(0);
        upper.push(to - from);
      }
    });
    const bounds = { lower: Float64Array.from(lower), upper: Float64Array.from(upper) };
    return { network, branches, offers, ...bounds, demand, fixed };
  }
}

function stretches(
  curve: CostCurve,
  least: number,
  most: number,
): Record<'from' | 'to' | 'linear' | 'quadratic', number>[] {
  if (curve.kind === 'polynomial') {
    const [, linear = 0, quadratic = 0] = curve.coefficients;
    return [{ from: least, to: most, linear, quadratic }];
  }
  let to = least;
  return curve.segments.map(({ slope, intercept }, index) => {
    const [from, next] = [to, curve.segments.at(index + 1)];
    const corner = next ? (intercept - next.intercept) / (next.slope - slope) : most;
    to = next && next.slope <= slope ? from : clamp(corner, from, most);
    return { from, to, linear: slope, quadratic: 0 };
  });
}
