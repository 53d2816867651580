// Which generators make up an imbalance, and in what shares, where that is not all of them by headroom.
import type { Network } from '../grid/network.ts';
import type { BusTargets, FlowRules, UnitTargets } from './targets.ts';

/** The room that is left open is this much more than the imbalance needs, so that rounding never looks like a shortfall. */
const ALLOWANCE = 1 + 1e-10;

/**
 * A generator with the factor R gives P + R d, clipped to its range, with one d for its island. Both power flows share
 * an imbalance by room, so this narrows each generator's room to what that rule asks of it.
 */
export class Response {
  private readonly network: Network;
  private readonly units: UnitTargets;
  private readonly targets: BusTargets;
  private readonly room: Record<'up' | 'down', Float64Array>;
  private readonly factors?: Float64Array;
  /** By island. */
  private responders: number[][] = [];

  /** Undefined if the rules need none. It changes the room in `units` and `targets`. */
  static under(
    rules: FlowRules,
    network: Network,
    units: UnitTargets,
    targets: BusTargets,
  ): Response | undefined {
    const isNeeded = rules.slack === 'area' || (rules.slack === 'distributed' && rules.participation);
    return isNeeded ? new Response(rules, network, units, targets) : undefined;
  }

  private constructor(
    { participation, areas }: FlowRules,
    network: Network,
    units: UnitTargets,
    targets: BusTargets,
  ) {
    this.network = network;
    this.units = units;
    this.targets = targets;
    this.room = { up: units.up.slice(), down: units.down.slice() };
    this.factors =
      participation && Float64Array.from(network.generators.row, (row) => participation[row] ?? 0);
    this.choose(areas);
  }

  /** Those in `areas` respond, unless `stopped`. Where these areas have no generator that can move, all do. */
  choose(areas?: readonly number[], stopped: readonly number[] = []): void {
    const { buses, generators, references, case: grid } = this.network;
    const { room, factors, units, targets } = this;
    const able = Array.from(references, (): number[] => []);
    generators.bus.forEach((bus, unit) => {
      units.up[unit] = units.down[unit] = targets.up[bus] = targets.down[bus] = 0;
      const canMove = room.up[unit] + room.down[unit] > 0 && (!factors || factors[unit] > 0);
      if (canMove && !stopped.includes(unit)) able[buses.island[bus]].push(unit);
    });
    this.responders = able.map((own) => {
      const near = areas
        ? own.filter((unit) => areas.includes(grid.buses[buses.row[generators.bus[unit]]].area))
        : [];
      return near.length > 0 ? near : own;
    });
  }

  /** `weights`, two for each bus, say how much of the imbalance a p.u. there removes; by default all of it. */
  narrow(island: number, imbalance: number, weights?: Float64Array): void {
    const { bus } = this.network.generators;
    const side = imbalance < 0 ? 'down' : 'up';
    const [responders, room, factors] = [this.responders[island], this.room[side], this.factors];
    const level = factors
      ? ALLOWANCE * this.levelFor(Math.abs(imbalance), responders, room, factors, weights)
      : 0;
    const [byUnit, byBus] = [this.units[side], this.targets[side]];
    for (const unit of responders) byBus[bus[unit]] = 0;
    for (const unit of responders) {
      byUnit[unit] = factors ? Math.min(room[unit], factors[unit] * level) : room[unit];
      byBus[bus[unit]] += byUnit[unit];
    }
  }

  /** The d that gives `needed`. The sum is concave and piecewise linear in d, so Newton's method from 0 ends exactly. */
  private levelFor(
    needed: number,
    responders: number[],
    room: Float64Array,
    factors: Float64Array,
    weights?: Float64Array,
  ): number {
    const { bus } = this.network.generators;
    for (let level = 0; ;) {
      let given = 0;
      let slope = 0;
      for (const unit of responders) {
        const weight = weights ? weights[2 * bus[unit]] : 1;
        if (factors[unit] * level >= room[unit]) given += weight * room[unit];
        else slope += weight * factors[unit];
      }
      const next = (needed - given) / slope;
      if (!(slope > 0 && next > level)) return level;
      level = next;
    }
  }
}
