// The corrections that can be read straight from the AC points, from which training starts.
import { clamp, mean, quantile } from '../base/vectors.ts';
import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import { costAt } from '../grid/case.ts';
import { wrapAngle } from '../grid/drop-fit.ts';
import { ratedFlow } from '../grid/figures.ts';
import type { Network } from '../grid/network.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';
import { networkOf } from '../learn/examples.ts';
import { Moments } from '../learn/moments.ts';
import { type Corrections, noCorrections, type Target } from './corrections.ts';
import { dcFlows, largestFlowError } from './dc-flow.ts';
import { lossCurvatures, marginalLosses } from './loss-factors.ts';

/** A fit outside this range says that the branch carries mostly MVAr, and is not to be believed. */
const REACTANCE_FACTORS = { least: 0.8, most: 1.25 };
/** A branch that is loaded to this share of its rating counts as at its limit. */
export const AT_LIMIT = 0.99;
/** p.u. The step over which a cost's slope is taken, and the distance within which a generator is at a limit. */
const NUDGE = 1e-4;

/** The median marginal cost of the generators that are between their limits, in $/h for each p.u. */
export function usualPrice(structure: Network, targets: readonly Target[]): number {
  const [marginal, all]: number[][] = [[], []];
  for (const target of targets) {
    const { generators, baseMva } = networkOf(structure, target);
    solutionParts(structure, target.truth).pg.forEach((output, unit) => {
      const cost = generators.costs[unit];
      if (!cost || !generators.running[unit]) return;
      const price =
        Math.abs(costAt(cost, (output + NUDGE) * baseMva) - costAt(cost, output * baseMva)) / NUDGE;
      if (price === 0) return;
      all.push(price);
      if (Math.min(output - generators.pmin[unit], generators.pmax[unit] - output) > NUDGE)
        marginal.push(price);
    });
  }
  return quantile(marginal.length > 0 ? marginal : all, 0.5) || 1;
}

/** `pricedUnits` are those whose costs may change. */
export function closedForm(
  structure: Network,
  targets: readonly Target[],
  price: number,
  pricedUnits: readonly number[],
): Corrections {
  const corrections = {
    ...noCorrections(structure),
    reactance: fittedReactances(structure, targets),
    conductance: Moments.of(targets.map((target) => busLosses(structure, target))).means,
  };
  // Where MVAr and resistance offset the flows, a fit of each branch alone can make the whole worse.
  const unfitted = { ...corrections, reactance: noCorrections(structure).reactance };
  if (largestFlowError(structure, targets, unfitted) < largestFlowError(structure, targets, corrections))
    corrections.reactance = unfitted.reactance;
  corrections.rating = usableRatings(structure, targets, corrections);
  if (pricedUnits.length === 0) return corrections;

  const { bus } = structure.generators;
  const losses = targets.map((target) =>
    marginalLosses(networkOf(structure, target), target.truth, target.loads),
  );
  const outputs = targets.map(({ truth }) => solutionParts(structure, truth).pg);
  const curvatures = lossCurvatures(networkOf(structure, targets[0]), targets[0].loads);
  for (const unit of pricedUnits) {
    corrections.centre[unit] = mean(outputs.map((pg) => pg[unit]));
    corrections.linear[unit] = price * mean(losses.map((factors) => factors[bus[unit]]));
    corrections.quadratic[unit] = price * curvatures[unit];
  }
  return corrections;
}

/** By least squares of the flow in the middle of each branch on the angle across it. */
function fittedReactances(structure: Network, targets: readonly Target[]): Float64Array {
  const { count, from, to } = structure.branches;
  const [products, squares] = [new Float64Array(count), new Float64Array(count)];
  for (const target of targets) {
    const { va, pf, pt } = solutionParts(structure, target.truth);
    const { sections, closed } = networkOf(structure, target).branches;
    sections.forEach(({ x, tap, shift }, branch) => {
      if (!closed[branch]) return;
      const dcFlow = wrapAngle(va[from[branch]] - va[to[branch]] - shift * RADIANS_PER_DEGREE) / (x * tap);
      products[branch] += (dcFlow * (pf[branch] - pt[branch])) / 2;
      squares[branch] += dcFlow ** 2;
    });
  }
  return squares.map((square, branch) =>
    products[branch] > 1e-12
      ? clamp(square / products[branch], REACTANCE_FACTORS.least, REACTANCE_FACTORS.most)
      : 1,
  );
}

/** Half of each branch's loss at each end, and what a bus's own conductance draws beyond its value at 1 p.u. */
export function busLosses(structure: Network, target: Target): Float64Array {
  const { buses, branches } = networkOf(structure, target);
  const { vm, pf, pt } = solutionParts(structure, target.truth);
  const losses = buses.gs.map((gs, bus) => gs * (vm[bus] ** 2 - 1));
  branches.closed.forEach((isClosed, branch) => {
    if (isClosed)
      for (const end of [branches.from, branches.to]) losses[end[branch]] += (pf[branch] + pt[branch]) / 2;
  });
  return losses;
}

/**
 * A branch that reaches its limit in AC gets the mean DC flow of those scenarios, which leaves out its MVAr and its
 * losses. Any other keeps its rating, unless the DC flows of the AC dispatch pass it.
 */
function usableRatings(
  structure: Network,
  targets: readonly Target[],
  corrections: Corrections,
): Float64Array {
  const { count } = structure.branches;
  const atLimit = Array.from({ length: count }, (): number[] => []);
  const largest = new Float64Array(count).fill(1);
  for (const target of targets) {
    const network = networkOf(structure, target);
    const loadings = loadingsOf(network, target.truth);
    dcFlows(network, target, corrections).forEach((flow, branch) => {
      const share = Math.abs(flow) / network.branches.rating[branch];
      if (loadings[branch] >= AT_LIMIT) atLimit[branch].push(share);
      largest[branch] = Math.max(largest[branch], share);
    });
  }
  return largest.map((share, branch) => (atLimit[branch].length > 0 ? mean(atLimit[branch]) : share));
}

/** By branch, the share of its rating that it carries. */
export function loadingsOf(network: Network, solution: Solution): Float64Array {
  const parts = solutionParts(network, solution);
  return network.branches.rating.map((rating, branch) => ratedFlow(network, parts, branch) / rating);
}
