// Who makes up the MW that a contingency loses, to first order, by the power flow's own rules.
import { clamp } from '../base/vectors.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { Response } from '../flow/response.ts';
import { type FlowRules, flowTargets, type UnitTargets } from '../flow/targets.ts';
import type { Network } from '../grid/network.ts';
import { type Solution, solutionParts } from '../grid/solution.ts';

/** p.u. A generator at a limit is taken to be this far from it, since it would respond if it were moved back. */
const LEAST_ROOM = 1e-6;

export interface MakeUp {
  /** By generator: how much of a move before the contingency is still there after it, and its share of an imbalance. */
  kept: Float64Array;
  shares: Float64Array;
  /** By generator: its change of output. */
  changes: Float64Array;
  /** By island: the p.u. of room on the side that is needed. */
  room: Float64Array;
}

export class Responders {
  readonly units: UnitTargets;
  private readonly network: Network;
  private readonly room: Record<'up' | 'down', Float64Array>;
  private readonly response?: Response;
  private readonly factors: FlowRules['participation'];

  constructor(posed: OperatingCase, solution: Solution, rules: FlowRules) {
    const network = (this.network = networkOf(posed));
    const { pmin, pmax } = network.generators;
    const dispatch = solution.slice();
    const { pg } = solutionParts(network, dispatch);
    pg.forEach((output, unit) => {
      if (pmax[unit] - pmin[unit] > 2 * LEAST_ROOM)
        pg[unit] = clamp(output, pmin[unit] + LEAST_ROOM, pmax[unit] - LEAST_ROOM);
    });
    const { units, targets } = flowTargets({ ...posed, dispatch }, rules);
    this.units = units;
    this.room = { up: units.up.slice(), down: units.down.slice() };
    this.response = Response.under(rules, network, units, targets);
    this.factors = rules.participation;
  }

  /** Of these imbalances by island, once the `lost` generators have stopped. With `isExhausted`, as if all room were used. */
  makeUp(
    imbalances: Float64Array,
    lost: readonly number[],
    areas?: readonly number[],
    isExhausted = false,
  ): MakeUp {
    const { units, response, factors } = this;
    const { buses, generators } = this.network;
    const [kept, shares, changes] = [0, 1, 2].map(() => new Float64Array(generators.count));
    const room = new Float64Array(imbalances.length);
    kept.set(generators.running);
    for (const unit of lost) kept[unit] = 0;
    response?.choose(areas, lost);
    imbalances.forEach((imbalance, island) => {
      const side = imbalance < 0 ? 'down' : 'up';
      response?.narrow(island, isExhausted ? Math.sign(imbalance || 1) * Number.MAX_SAFE_INTEGER : imbalance);
      const open = units[side];
      const responders: number[] = [];
      for (let unit = 0; unit < generators.count; unit++)
        if (kept[unit] && open[unit] > 0 && buses.island[generators.bus[unit]] === island)
          responders.push(unit);
      for (const unit of responders) room[island] += open[unit];
      const used = isExhausted ? 1 : Math.min(1, Math.abs(imbalance) / room[island]);
      for (const unit of responders) {
        // By headroom, all use the same part of their room. By factors, each uses what it is asked for, or all of it.
        const isFull = factors ? open[unit] >= this.room[side][unit] : used === 1;
        // One that is full still counts as following a move, as it does further down. Else no slope would lead there.
        kept[unit] = factors && !isExhausted ? 1 : 1 - used;
        shares[unit] = isFull ? LEAST_ROOM * units.beyond[unit] : open[unit];
        changes[unit] = (imbalance * open[unit]) / room[island];
      }
    });
    return { kept, shares, changes, room };
  }
}
