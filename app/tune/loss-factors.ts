// Marginal losses on the DC network: a branch loses its resistance times the square of its flow.
import { DropFit } from '../grid/drop-fit.ts';
import type { Network } from '../grid/network.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { againstLoads, loadShares } from './dc-flow.ts';

/** By bus: the MW lost for each MW more that is sent from it to its island's load. */
export function marginalLosses(network: Network, solution: Solution, loads: Loads): Float64Array {
  const { from, to, sections, closed } = network.branches;
  const { vm, pf, pt } = solutionParts(network, solution);
  const slopeOf = (branch: number): number =>
    closed[branch]
      ? (sections[branch].r * (pf[branch] - pt[branch])) / (vm[from[branch]] * vm[to[branch]])
      : 0;
  // Fitting angles to drops is the transpose of finding flows from injections.
  const toReference = new DropFit(network).angles(slopeOf);
  const { island } = network.buses;
  const shares = loadShares(network, loads);
  const atLoad = new Float64Array(network.references.length);
  shares.forEach((share, bus) => (atLoad[island[bus]] += share * toReference[bus]));
  return toReference.map((loss, bus) => loss - atLoad[island[bus]]);
}

/** By generator: the p.u. lost for the square of its output, if it alone served its island's load. */
export function lossCurvatures(network: Network, loads: Loads): Float64Array {
  const { from, to, sections, closed } = network.branches;
  const fit = new DropFit(network);
  return Float64Array.from(network.generators.bus, (source) => {
    const output = new Float64Array(network.buses.count).fill(1, source, source + 1);
    const angles = fit.angles(() => 0, againstLoads(network, loads, output));
    return sections.reduce((sum, { r }, branch) => {
      const flow = fit.stiffness[branch] * (angles[from[branch]] - angles[to[branch]]);
      return closed[branch] ? sum + Math.max(r, 0) * flow ** 2 : sum;
    }, 0);
  });
}
