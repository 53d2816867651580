// A DISPATCH block: the buses that a list names make up the MW that an outage changes.
import { unitTargets } from '../flow/targets.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Elements } from './elements.ts';
import type { Pickup } from './outage.ts';

/** p.u. of live load beyond what the running generators give. */
export function deficitOf(posed: OperatingCase): number {
  const network = networkOf(posed);
  const { buses, generators } = network;
  const { pg } = solutionParts(network, posed.dispatch);
  const load = buses.dead.reduce((sum, isDead, bus) => (isDead ? sum : sum + posed.loads[bus]), 0);
  return generators.running.reduce((rest, isRunning, unit) => (isRunning ? rest - pg[unit] : rest), load);
}

/**
 * Changes the dispatch and loads of `after` in place. The generators of one share split it by headroom, and stay within
 * their ranges; what they cannot give is left to the slack. A single bus without any generator changes its load.
 */
export function makeUp(
  after: OperatingCase,
  { busAt }: Elements,
  { shares, only }: Pickup,
  needed: number,
): void {
  const direction = needed > 0 ? 'up' : 'down';
  if (only && only !== direction) return;
  const network = networkOf(after);
  const { pg } = solutionParts(network, after.dispatch);
  const room = unitTargets(network, after.dispatch, { slack: 'distributed', qLimits: false })[direction];
  const takers = shares.flatMap(({ buses: rows, share }) => {
    const buses = rows.map((row) => busAt[row]).filter((bus) => network.buses.dead[bus] === 0);
    const units = buses.flatMap((bus) => network.buses.units[bus]);
    const isLoad = rows.length === 1 && after.structure.buses.units[buses[0]]?.length === 0;
    return units.length > 0 || isLoad ? [{ share, units, bus: buses[0] }] : [];
  });
  const allShares = takers.reduce((sum, { share }) => sum + share, 0);
  for (const { share, units, bus } of takers) {
    const own = (needed * share) / allShares;
    if (units.length === 0) after.loads[bus] -= own;
    const allRoom = units.reduce((sum, unit) => sum + room[unit], 0);
    const used = Math.min(1, Math.abs(own) / allRoom || 0);
    for (const unit of units) {
      pg[unit] += Math.sign(own) * used * room[unit];
      room[unit] *= 1 - used;
    }
  }
}
