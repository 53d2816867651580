// The optimal power flow problem as plain numbers, in p.u. and radians. Every formulation starts from it.
import type { PiSection } from '../grid/branch-model.ts';
import { readLimits } from '../grid/limits.ts';
import type { Network } from '../grid/network.ts';
import { type OutputCost, outputCosts } from './costs.ts';

/** An absent bound is infinite. */
export interface Range {
  min: number;
  max: number;
}

/** Two buses joined by one or more branches. It runs the way that its first branch does. */
export interface BusPair {
  from: number;
  to: number;
  /** One that conducts comes first. */
  branches: number[];
  /** None of them conducts, so the two voltages have nothing to do with each other. */
  isOpen: boolean;
  /** The tightest limits of its branches on the from angle less the to angle. Either may be infinite. */
  angleMin: number;
  angleMax: number;
}

export interface LimitStatement {
  /** Holds the admittances. */
  network: Network;
  /** By bus, and by generator. */
  voltages: Range[];
  activePowers: Range[];
  reactivePowers: Range[];
  /** Q / P of the units that have it fixed. */
  ratios: Map<number, number>;
  /** By branch. With `isCurrent`, an end may carry the rating times its voltage. */
  ratings: { rating: number; isCurrent: boolean }[];
  /** Their number and order are the same under all conditions. */
  pairs: BusPair[];
}

export interface OpfStatement extends LimitStatement {
  /** The objective is the sum of those whose units run. */
  costs: OutputCost[];
  /** Assumptions made on the way from the case to this statement. */
  notes: string[];
}

/** Throws an InputError if the case has no costs, or costs that no solver can take. */
export function stateOpf(network: Network): OpfStatement {
  const notes: string[] = [];
  return { ...stateLimits(network), costs: outputCosts(network, notes), notes };
}

export function stateLimits(network: Network): LimitStatement {
  const { pairs, pairOf } = busPairs(network);
  const statement: LimitStatement = {
    network,
    voltages: [],
    activePowers: [],
    reactivePowers: [],
    ratios: new Map(),
    ratings: pairOf.map(() => ({ rating: Infinity, isCurrent: false })),
    pairs,
  };
  readLimits(network, {
    voltage: (bus, min, max) => (statement.voltages[bus] = { min, max }),
    activePower: (unit, min, max) => (statement.activePowers[unit] = { min, max }),
    reactivePower: (unit, min, max) => (statement.reactivePowers[unit] = { min, max }),
    reactiveRatio: (unit, ratio) => statement.ratios.set(unit, ratio),
    flow: (branch, rating) => (statement.ratings[branch] = { rating, isCurrent: false }),
    current: (branch, rating) => (statement.ratings[branch] = { rating, isCurrent: true }),
    angle(branch, min, max) {
      const pair = pairOf[branch];
      const isOpposed = network.branches.from[branch] !== pair.from;
      pair.angleMin = Math.max(pair.angleMin, isOpposed ? -max : min);
      pair.angleMax = Math.min(pair.angleMax, isOpposed ? -min : max);
    },
  });
  return statement;
}

/** The branch that gives a pair its direction. */
export function firstBranch(network: Network, pair: BusPair): PiSection {
  return network.branches.sections[pair.branches[0]];
}

function busPairs({ buses, branches }: Network): { pairs: BusPair[]; pairOf: BusPair[] } {
  const pairs = new Map<number, BusPair>();
  const pairOf = branches.sections.map(({ x }, branch) => {
    const [from, to] = [branches.from[branch], branches.to[branch]];
    const key = Math.min(from, to) * buses.count + Math.max(from, to);
    const pair = pairs.get(key) ?? {
      from,
      to,
      branches: [],
      isOpen: true,
      angleMin: -Infinity,
      angleMax: Infinity,
    };
    pairs.set(key, pair);
    if (!pair.isOpen || x === Infinity) pair.branches.push(branch);
    else {
      pair.branches.unshift(branch);
      [pair.from, pair.to, pair.isOpen] = [from, to, false];
    }
    return pair;
  });
  return { pairs: [...pairs.values()], pairOf };
}
