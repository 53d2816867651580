import type { Network } from '../../grid/network.ts';
import type { State } from '../../grid/rows.ts';
import type { Arena } from '../../sparse/simd.ts';
import { moveVoltages, mutualCurrents, selfCurrents, squaredLoadings } from './kernels.ts';
import type { Incidence } from './topology.ts';

/**
 * A network's admittances and voltages as complex numbers, real and imaginary part in turn, so that neither a step nor
 * a mismatch needs trigonometry. Elements can be taken out, and `reset` brings back the grid as it was loaded.
 */
export class PhasorGrid {
  network: Network;
  readonly vm: Float64Array;
  readonly voltages: Float64Array;
  /** What each bus injects, as of the last call of `findCurrents`. */
  readonly currents: Float64Array;
  /** Of each bus with itself, and of each branch end (2k and 2k + 1) with the far bus. */
  readonly self: Float64Array;
  readonly mutual: Float64Array;
  readonly closed: Uint8Array;
  readonly dead: Uint8Array;
  /** The dead buses: those of the intact grid, then those that are cut off. */
  deadBuses: number[] = [];
  /** Each bus's angle, then its magnitude, by which `move` changes it. */
  readonly step: Float64Array;
  readonly move: () => void;
  private readonly endSelf: Float64Array;
  private readonly ratingWeights: Float64Array;
  private readonly loadings: Float64Array;
  private readonly kernels: Record<'self' | 'mutual' | 'loadings', () => void>;
  private readonly intact: Record<'vm' | 'voltages' | 'self', Float64Array>;
  private readonly opened: number[] = [];
  private weightedRatings?: Float64Array;

  constructor(structure: Network, { busAt }: Incidence, arena: Arena) {
    const { buses, branches } = structure;
    this.network = structure;
    this.vm = arena.doubles(buses.count);
    [this.voltages, this.currents, this.self, this.step] = Array.from({ length: 4 }, () =>
      arena.doubles(2 * buses.count),
    );
    [this.mutual, this.endSelf, this.ratingWeights, this.loadings] = [4, 4, 2, 1].map((each) =>
      arena.doubles(each * branches.count),
    );
    this.closed = new Uint8Array(branches.count);
    this.dead = new Uint8Array(buses.count);
    const { vm, voltages, currents, self, mutual } = this;
    this.intact = { vm: vm.slice(), voltages: voltages.slice(), self: self.slice() };
    const ends = arena.integers(busAt.map((bus) => 16 * bus));
    this.move = arena.bind(moveVoltages, this.step, vm, voltages);
    this.kernels = {
      self: arena.bind(selfCurrents, voltages, self, currents),
      mutual: arena.bind(mutualCurrents, ends, mutual, voltages, currents),
      loadings: arena.bind(
        squaredLoadings,
        ends,
        mutual,
        this.endSelf,
        voltages,
        this.ratingWeights,
        this.loadings,
      ),
    };
  }

  /** Takes the structure under some conditions, at these voltages. */
  load(network: Network, state: State): this {
    const { buses, branches } = network;
    const { voltages, self, endSelf, intact } = this;
    this.network = network;
    this.weightedRatings = undefined;
    this.opened.length = 0;
    this.dead.set(buses.dead);
    this.deadBuses = [...buses.dead.keys()].filter((bus) => buses.dead[bus]);
    for (let bus = 0; bus < buses.count; bus++) {
      this.vm[bus] = state[bus];
      voltages[2 * bus] = state[bus] * Math.cos(state[buses.count + bus]);
      voltages[2 * bus + 1] = state[bus] * Math.sin(state[buses.count + bus]);
      self[2 * bus] = buses.gs[bus];
      self[2 * bus + 1] = buses.bs[bus];
    }
    this.closed.fill(0);
    this.mutual.fill(0);
    for (let branch = 0; branch < branches.count; branch++) {
      endSelf[4 * branch] = branches.gff[branch];
      endSelf[4 * branch + 1] = branches.bff[branch];
      endSelf[4 * branch + 2] = branches.gtt[branch];
      endSelf[4 * branch + 3] = branches.btt[branch];
      if (branches.closed[branch]) this.connect(branch, 1);
    }
    for (const name of ['vm', 'voltages', 'self'] as const) intact[name].set(this[name]);
    return this;
  }

  open(branch: number): void {
    this.connect(branch, -1);
    this.opened.push(branch);
  }

  cutOff(bus: number): void {
    this.dead[bus] = 1;
    this.deadBuses.push(bus);
  }

  reset(): void {
    const { self, intact, deadBuses } = this;
    const { buses, branches } = this.network;
    for (const branch of this.opened) this.connect(branch, 1);
    // Adding back would leave rounding, and with it a result that depends on the outages before.
    for (const branch of this.opened.splice(0)) {
      for (const at of [2 * branches.from[branch], 2 * branches.to[branch]]) {
        self[at] = intact.self[at];
        self[at + 1] = intact.self[at + 1];
      }
    }
    while (deadBuses.length > 0 && !buses.dead[deadBuses[deadBuses.length - 1]])
      this.dead[deadBuses.pop() ?? 0] = 0;
    this.vm.set(intact.vm);
    this.voltages.set(intact.voltages);
  }

  /** Magnitudes and angles, the latter within half a turn of those of the `intact` state. */
  state(intact: State): State {
    const { vm, voltages } = this;
    const state = intact.slice(0, 2 * vm.length);
    state.set(vm);
    for (let bus = 0; bus < vm.length; bus++) {
      const turn = Math.atan2(voltages[2 * bus + 1], voltages[2 * bus]) - state[vm.length + bus];
      state[vm.length + bus] += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
    }
    return state;
  }

  findCurrents(): void {
    this.kernels.self();
    this.kernels.mutual();
  }

  /** The square of each branch's loading at its worse end, until the next call. It means nothing if it is open or dead. */
  findLoadings(ratings: Float64Array): Float64Array {
    if (ratings !== this.weightedRatings) {
      const { limitsCurrent } = this.network.branches;
      this.ratingWeights.fill(0);
      ratings.forEach(
        (rating, branch) =>
          (this.ratingWeights[2 * branch + 1 - limitsCurrent[branch]] = 1 / (rating * rating)),
      );
      this.weightedRatings = ratings;
    }
    this.kernels.loadings();
    return this.loadings;
  }

  /** Closes a branch with a sign of 1, and opens it with -1. */
  private connect(branch: number, sign: number): void {
    const { self, mutual } = this;
    const { from, to, gff, bff, gft, bft, gtf, btf, gtt, btt } = this.network.branches;
    const closed = (this.closed[branch] = Number(sign > 0));
    self[2 * from[branch]] += sign * gff[branch];
    self[2 * from[branch] + 1] += sign * bff[branch];
    self[2 * to[branch]] += sign * gtt[branch];
    self[2 * to[branch] + 1] += sign * btt[branch];
    mutual[4 * branch] = closed * gft[branch];
    mutual[4 * branch + 1] = closed * bft[branch];
    mutual[4 * branch + 2] = closed * gtf[branch];
    mutual[4 * branch + 3] = closed * btf[branch];
  }
}
