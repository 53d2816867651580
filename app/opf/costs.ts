import { type Cost, costAt } from '../grid/case.ts';
import { InputError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import { hasCosts } from '../grid/solution.ts';
import { nameSome } from '../base/wording.ts';

/** Files round their break points, so a piecewise cost may miss convexity by this share of its largest value. */
const CONVEXITY_TOLERANCE = 1e-4;

export interface CostSegment {
  slope: number;
  intercept: number;
}

/**
 * $/h as a function of power in p.u. A polynomial runs from the constant term up to its last non-zero one.
 * A piecewise cost is the largest of its two or more segments.
 */
export type CostCurve =
  { kind: 'polynomial'; coefficients: number[] } | { kind: 'piecewise'; segments: CostSegment[] };

export interface OutputCost {
  /** The generator's position in the network. */
  unit: number;
  curve: CostCurve;
}

/** Of active power only, as in PowerModels. */
export function outputCosts(network: Network, notes: string[]): OutputCost[] {
  if (!hasCosts(network)) {
    const reason = 'the case has no generator costs, and an optimal power flow needs them';
    throw new InputError(reason, { file: network.case.name });
  }
  const costs: OutputCost[] = [];
  const unpriced: number[] = [];
  network.generators.row.forEach((row, unit) => {
    if (!network.generators.running[unit]) return;
    const cost = network.generators.costs[unit];
    if (cost) costs.push({ unit, curve: perUnitCurve(network, unit, cost) });
    else unpriced.push(row + 1);
  });
  if (unpriced.length > 0)
    notes.push(`No cost is given for ${nameSome('generator', 'generators', unpriced)}: that output is free.`);
  if (network.generators.row.some((row) => network.case.generators[row].reactiveCost))
    notes.push('The costs of reactive power are not used.');
  return costs;
}

export function costError(network: Network, unit: number, reason: string): InputError {
  return new InputError(reason, {
    file: network.case.name,
    at: `generator ${network.generators.row[unit] + 1}`,
  });
}

function perUnitCurve(network: Network, unit: number, cost: Cost): CostCurve {
  const { baseMva } = network;
  if (cost.kind === 'polynomial')
    return polynomial(cost.coefficients.map((term, degree) => term * baseMva ** degree));

  const { points } = cost;
  if (points.length < 2) return polynomial([costAt(cost, 0)]);
  const segments = points.slice(1).map((right, index) => {
    const left = points[index];
    if (!(right.power > left.power))
      throw costError(network, unit, 'the points of its piecewise-linear cost must rise in power');
    const slope = (right.cost - left.cost) / (right.power - left.power);
    return { slope: slope * baseMva, intercept: left.cost - slope * left.power };
  });
  if (segments.length === 1) return polynomial([segments[0].intercept, segments[0].slope]);

  const allowance = CONVEXITY_TOLERANCE * Math.max(...points.map((point) => Math.abs(point.cost)));
  const isConvex = points.every((point) =>
    segments.every(
      ({ slope, intercept }) => (slope * point.power) / baseMva + intercept <= point.cost + allowance,
    ),
  );
  if (!isConvex)
    throw costError(
      network,
      unit,
      'its piecewise-linear cost is not convex: the slope must not fall as output rises',
    );
  return { kind: 'piecewise', segments };
}

function polynomial(terms: number[]): CostCurve {
  return { kind: 'polynomial', coefficients: terms.slice(0, terms.findLastIndex((term) => term !== 0) + 1) };
}
