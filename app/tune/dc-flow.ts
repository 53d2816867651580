import { mean } from '../base/vectors.ts';
import { servedLoads } from '../grid/conditions.ts';
import { DropFit } from '../grid/drop-fit.ts';
import type { Network } from '../grid/network.ts';
import { loadParts, type Loads, solutionParts } from '../grid/solution.ts';
import { networkOf } from '../learn/examples.ts';
import { maxAbs } from '../sparse/vector.ts';
import { type Corrections, dcBranch, type Target } from './corrections.ts';

/** Of a DC power flow with the AC point's dispatch, by MATPOWER's convention. Each island's loads take up its imbalance. */
export function dcFlows(network: Network, { loads, truth }: Target, corrections: Corrections): Float64Array {
  const { buses, generators, branches } = network;
  const lines = branches.sections.map((section, branch) =>
    dcBranch(section, corrections.reactance[branch], 'matpower'),
  );
  const served = servedLoads(network, loads);
  const injections = buses.gs.map((gs, bus) =>
    buses.dead[bus] ? 0 : -served[bus] - gs - corrections.conductance[bus],
  );
  solutionParts(network, truth).pg.forEach((output, unit) => (injections[generators.bus[unit]] += output));
  const susceptances = Float64Array.from(lines, ({ susceptance }) => susceptance);
  const angles = new DropFit(network, susceptances).angles(
    (branch) => lines[branch].shift,
    againstLoads(network, loads, injections),
  );
  return susceptances.map(
    (susceptance, branch) =>
      susceptance * (angles[branches.from[branch]] - angles[branches.to[branch]] - lines[branch].shift),
  );
}

/** MW. How far the DC flow of the branch that is furthest off lies from its AC flow, in the mean over the targets. */
export function largestFlowError(
  structure: Network,
  targets: readonly Target[],
  corrections: Corrections,
): number {
  const errors = targets.map((target) => {
    const { pf, pt } = solutionParts(structure, target.truth);
    return maxAbs(
      dcFlows(networkOf(structure, target), target, corrections).map(
        (flow, branch) => flow - (pf[branch] - pt[branch]) / 2,
      ),
    );
  });
  return mean(errors) * structure.baseMva;
}

/** The injections, with each island's surplus drawn off at its loads in proportion. */
export function againstLoads(network: Network, loads: Loads, injections: Float64Array): Float64Array {
  const { island } = network.buses;
  const surpluses = new Float64Array(network.references.length);
  injections.forEach((injection, bus) => (surpluses[island[bus]] += injection));
  return loadShares(network, loads).map((share, bus) => injections[bus] - share * surpluses[island[bus]]);
}

/** Each bus's share of its island's load. */
export function loadShares(network: Network, loads: Loads): Float64Array {
  const { island, dead } = network.buses;
  const demands = loadParts(network, loads).pd.map((load, bus) => (dead[bus] ? 0 : Math.max(load, 0)));
  const totals = new Float64Array(network.references.length);
  demands.forEach((load, bus) => (totals[island[bus]] += load));
  return demands.map((load, bus) => load / (totals[island[bus]] || 1));
}
