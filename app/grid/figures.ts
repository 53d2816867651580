// The one definition each of a branch's loading and of losses.
import type { Network } from './network.ts';
import type { SolutionParts } from './solution.ts';

/** Voltages and flows, in p.u. and radians. The parts of a solution serve, and so do the rows of h(x). */
export type FlowParts = Omit<SolutionParts, 'pg' | 'qg'>;

/** Math.hypot guards against overflow, at many times the cost. */
export function apparent(active: number, reactive: number): number {
  return Math.sqrt(active * active + reactive * reactive);
}

/**
 * What one end of a branch sets against its rating: its apparent power, or its current if the rating is one. A DC
 * solution, which has neither MVAr nor voltages, is read at 0 MVAr and 1 p.u.
 */
export function flowAgainstRating(active: number, reactive: number, vm: number, isCurrent: boolean): number {
  return apparent(active, reactive || 0) / ((isCurrent && vm) || 1);
}

export function endFlow({ branches }: Network, parts: FlowParts, branch: number, end: 'from' | 'to'): number {
  const isCurrent = branches.limitsCurrent[branch] === 1;
  return end === 'from'
    ? flowAgainstRating(parts.pf[branch], parts.qf[branch], parts.vm[branches.from[branch]], isCurrent)
    : flowAgainstRating(parts.pt[branch], parts.qt[branch], parts.vm[branches.to[branch]], isCurrent);
}

/** The end at which a branch is loaded most. */
export function worseEnd(network: Network, parts: FlowParts, branch: number): 'from' | 'to' {
  return endFlow(network, parts, branch, 'to') > endFlow(network, parts, branch, 'from') ? 'to' : 'from';
}

/** A branch's loading is this over its rating. */
export function ratedFlow(network: Network, parts: FlowParts, branch: number): number {
  return Math.max(endFlow(network, parts, branch, 'from'), endFlow(network, parts, branch, 'to'));
}

export interface Losses {
  /** In the branches, the iron losses of transformers included. */
  lossesMw: number;
  /** What the shunts at buses consume. It is no part of the losses. */
  shuntMw: number;
}

export function lossesOf({ buses, baseMva }: Network, { vm, pf, pt }: FlowParts): Losses {
  let [inBranches, inShunts] = [0, 0];
  for (let branch = 0; branch < pf.length; branch++) inBranches += pf[branch] + pt[branch];
  for (let bus = 0; bus < buses.count; bus++)
    if (buses.gs[bus] !== 0) inShunts += buses.gs[bus] * vm[bus] ** 2;
  return { lossesMw: inBranches * baseMva, shuntMw: inShunts * baseMva };
}
