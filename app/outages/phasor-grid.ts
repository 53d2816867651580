import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';

/**
 * A network's admittances and voltages as complex numbers, real and imaginary part in turn, so that neither a step nor
 * a mismatch needs trigonometry. Elements can be taken out, and `reset` brings back the intact grid.
 */
export class PhasorGrid {
  readonly network: Network;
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
  readonly deadBuses: number[];
  private readonly intact: Record<'vm' | 'voltages' | 'self', Float64Array>;
  private readonly opened: number[] = [];

  constructor(network: Network, state: State) {
    const { buses, branches } = network;
    this.network = network;
    this.vm = state.slice(0, buses.count);
    this.voltages = new Float64Array(2 * buses.count);
    this.currents = new Float64Array(2 * buses.count);
    this.self = new Float64Array(2 * buses.count);
    this.mutual = new Float64Array(4 * branches.count);
    this.closed = new Uint8Array(branches.count);
    this.dead = buses.dead.slice();
    this.deadBuses = [...buses.dead.keys()].filter((bus) => buses.dead[bus]);
    for (let bus = 0; bus < buses.count; bus++) {
      this.voltages[2 * bus] = state[bus] * Math.cos(state[buses.count + bus]);
      this.voltages[2 * bus + 1] = state[bus] * Math.sin(state[buses.count + bus]);
      this.self[2 * bus] = buses.gs[bus];
      this.self[2 * bus + 1] = buses.bs[bus];
    }
    for (let branch = 0; branch < branches.count; branch++)
      if (branches.closed[branch]) this.connect(branch, 1);
    this.intact = { vm: this.vm.slice(), voltages: this.voltages.slice(), self: this.self.slice() };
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
    const { voltages, currents, self, mutual } = this;
    const { count, from, to } = this.network.branches;
    for (let at = 0; at < voltages.length; at += 2) {
      const real = voltages[at];
      const imaginary = voltages[at + 1];
      currents[at] = self[at] * real - self[at + 1] * imaginary;
      currents[at + 1] = self[at] * imaginary + self[at + 1] * real;
    }
    for (let branch = 0, at = 0; branch < count; branch++, at += 4) {
      const near = from[branch] << 1;
      const far = to[branch] << 1;
      const nearReal = voltages[near];
      const nearImaginary = voltages[near + 1];
      const farReal = voltages[far];
      const farImaginary = voltages[far + 1];
      const gft = mutual[at];
      const bft = mutual[at + 1];
      const gtf = mutual[at + 2];
      const btf = mutual[at + 3];
      currents[near] += gft * farReal - bft * farImaginary;
      currents[near + 1] += gft * farImaginary + bft * farReal;
      currents[far] += gtf * nearReal - btf * nearImaginary;
      currents[far + 1] += gtf * nearImaginary + btf * nearReal;
    }
  }

  /** `step` has each bus's angle, then its magnitude. (1 + jx/2) / (1 - jx/2) turns by x, to second order. */
  move(step: Float64Array): void {
    const { vm, voltages } = this;
    for (let bus = 0, at = 0; bus < vm.length; bus++, at += 2) {
      const turn = step[at];
      const squaredHalf = 0.25 * turn * turn;
      const before = vm[bus];
      const after = before + step[at + 1];
      const scale = after / (before * (1 + squaredHalf));
      const real = scale * voltages[at];
      const imaginary = scale * voltages[at + 1];
      vm[bus] = after;
      voltages[at] = real * (1 - squaredHalf) - imaginary * turn;
      voltages[at + 1] = imaginary * (1 - squaredHalf) + real * turn;
    }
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
