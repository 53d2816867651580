// The optimal power flow problem as plain numbers, in p.u. and radians. Every formulation starts from it.
import type { PiSection } from '../grid/branch-model.ts';
import type { Network } from '../grid/network.ts';
import { type OutputCost, outputCosts } from './costs.ts';

/** Two buses joined by one or more branches. It runs the way that its first branch does. */
export interface BusPair {
  from: number;
  to: number;
  branches: number[];
  /** The tightest limits of its branches on the from angle less the to angle. Either may be infinite. */
  angleMin: number;
  angleMax: number;
}

export interface OpfStatement {
  /** Holds the admittances and the bounds on voltages, outputs and flows. An absent bound is infinite. */
  network: Network;
  /** The objective is their sum. */
  costs: OutputCost[];
  pairs: BusPair[];
  /** Assumptions made on the way from the case to this statement. */
  notes: string[];
}

/** Throws an InputError if the case has no costs, or costs that no solver can take. */
export function stateOpf(network: Network): OpfStatement {
  const notes: string[] = [];
  return { network, costs: outputCosts(network, notes), pairs: busPairs(network), notes };
}

/** The branch that gives a pair its direction. */
export function firstBranch(network: Network, pair: BusPair): PiSection {
  return network.branches.sections[pair.branches[0]];
}

export function busPairs({ buses, branches }: Network): BusPair[] {
  const pairs = new Map<number, BusPair>();
  for (let branch = 0; branch < branches.count; branch++) {
    const [from, to] = [branches.from[branch], branches.to[branch]];
    const key = Math.min(from, to) * buses.count + Math.max(from, to);
    const pair = pairs.get(key) ?? { from, to, branches: [], angleMin: -Infinity, angleMax: Infinity };
    pairs.set(key, pair);
    pair.branches.push(branch);
    const [min, max] = [branches.angleMin[branch], branches.angleMax[branch]];
    const isOpposed = from !== pair.from;
    pair.angleMin = Math.max(pair.angleMin, isOpposed ? -max : min);
    pair.angleMax = Math.min(pair.angleMax, isOpposed ? -min : max);
  }
  return [...pairs.values()];
}
