import type { Network } from '../grid/network.ts';
import type { Response } from './response.ts';
import { type BusTargets, noRoom, type Room, shareImbalance, shareOf } from './targets.ts';

/** Each bus's output is piecewise linear in its island's imbalance. This is the piece that the next flow works on. */
export class Shares {
  readonly p: Float64Array;
  readonly slopes: Float64Array;
  /** For each island: the fractions of its room that are used, and the p.u. beyond all room. */
  readonly used: Room<number>[];
  readonly shortfall: number[];
  private readonly totals: Room<number>[];
  private readonly targets: BusTargets;
  private readonly island: Int32Array;
  private readonly response?: Response;

  constructor({ buses, references }: Network, targets: BusTargets, response?: Response) {
    this.targets = targets;
    this.response = response;
    this.island = buses.island;
    this.p = targets.p.slice();
    this.used = Array.from(references, noRoom);
    this.totals = Array.from(references, noRoom);
    this.shortfall = Array.from(references, () => 0);
    this.sumRoom();
    // An island that is dead throughout has no unit, and nothing to balance.
    this.slopes = targets.beyond.slice();
    for (const bus of references) if (this.totals[buses.island[bus]].beyond === 0) this.slopes[bus] = 1;
  }

  /** Shares the imbalance of these injections anew. Returns the most by which that moves a bus. */
  reshare(injections: Float64Array): number {
    const { targets, totals, p, slopes } = this;
    const imbalances = new Float64Array(totals.length);
    this.island.forEach((island, bus) => (imbalances[island] += injections[bus] - targets.p[bus]));
    if (this.response) {
      for (const [island, imbalance] of imbalances.entries()) this.response.narrow(island, imbalance);
      this.sumRoom();
    }
    totals.forEach((total, island) => {
      if (total.beyond > 0) shareImbalance(imbalances[island], total, this.used[island]);
      this.shortfall[island] = this.used[island].beyond * total.beyond;
    });
    let moved = 0;
    this.island.forEach((island, bus) => {
      if (totals[island].beyond === 0) return;
      const used = this.used[island];
      const piece = used.beyond === 0 && used.up + used.down > 0 ? (used.up > 0 ? 'up' : 'down') : 'beyond';
      p[bus] = targets.p[bus] + shareOf(targets, bus, used);
      slopes[bus] = targets[piece][bus] / totals[island][piece];
      moved = Math.max(moved, Math.abs(p[bus] - injections[bus]));
    });
    return moved;
  }

  private sumRoom(): void {
    const { targets, totals } = this;
    for (const total of totals) total.up = total.down = total.beyond = 0;
    this.island.forEach((island, bus) => {
      totals[island].up += targets.up[bus];
      totals[island].down += targets.down[bus];
      totals[island].beyond += targets.beyond[bus];
    });
  }
}
