// The fast power flow's solution as the judge reads it, without working out the angles and flows that it never asks for.
import type { Readings } from '../../grid/judge.ts';
import type { LinearLimit } from '../../grid/linear-limit.ts';
import type { State } from '../../grid/rows.ts';
import type { PhasorGrid } from './phasor-grid.ts';

export class PhasorReadings implements Readings {
  readonly vm: Float64Array;
  readonly dead: Uint8Array;
  readonly closed: Uint8Array;
  private readonly grid: PhasorGrid;
  private readonly intact: State;

  /** An angle is taken within half a turn of what it is in the `intact` state. */
  constructor(grid: PhasorGrid, intact: State) {
    ({ vm: this.vm, dead: this.dead, closed: this.closed } = grid);
    this.grid = grid;
    this.intact = intact;
  }

  findLoadings(ratings: Float64Array): Float64Array {
    return this.grid.findLoadings(ratings);
  }

  angleAcross(branch: number, harmless: number): number {
    const { voltages, network } = this.grid;
    const from = network.branches.from[branch];
    const to = network.branches.to[branch];
    const real = voltages[2 * from] * voltages[2 * to] + voltages[2 * from + 1] * voltages[2 * to + 1];
    const imaginary = voltages[2 * from + 1] * voltages[2 * to] - voltages[2 * from] * voltages[2 * to + 1];
    // An angle is never larger than its tangent.
    return real > 0 && Math.abs(imaginary) < harmless * real ? 0 : this.angle(from) - this.angle(to);
  }

  linearValue({ rows, coefficients }: LinearLimit): number {
    let sum = 0;
    for (let term = 0; term < rows.length; term++) sum += coefficients[term] * this.row(rows[term]);
    return sum;
  }

  /** One row of h(x). */
  row(row: number): number {
    const { vm, dead, voltages, currents, network } = this.grid;
    const { count } = network.branches;
    const flow = row - 4 * vm.length;
    if (flow >= 0) return this.flow(flow % count, flow >= 2 * count, Math.floor(flow / count) % 2 === 1);
    const [quantity, bus] = [Math.floor(row / vm.length), row % vm.length];
    if (quantity < 2) return quantity === 0 ? vm[bus] : this.angle(bus);
    return dead[bus] ? 0 : power(voltages, bus, currents[2 * bus], currents[2 * bus + 1], quantity === 3);
  }

  private angle(bus: number): number {
    const { voltages } = this.grid;
    const before = this.intact[this.vm.length + bus];
    const turn = Math.atan2(voltages[2 * bus + 1], voltages[2 * bus]) - before;
    return before + turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
  }

  private flow(branch: number, atToEnd: boolean, isReactive: boolean): number {
    const { voltages, network } = this.grid;
    const { from, to, gff, bff, gft, bft, gtf, btf, gtt, btt } = network.branches;
    if (!this.closed[branch] || this.dead[from[branch]]) return 0;
    const [near, far, g, b, gFar, bFar] = (
      atToEnd ? [to, from, gtt, btt, gtf, btf] : [from, to, gff, bff, gft, bft]
    ).map((column) => column[branch]);
    const [e, f, eFar, fFar] = [
      voltages[2 * near],
      voltages[2 * near + 1],
      voltages[2 * far],
      voltages[2 * far + 1],
    ];
    const real = g * e - b * f + gFar * eFar - bFar * fFar;
    const imaginary = g * f + b * e + gFar * fFar + bFar * eFar;
    return power(voltages, near, real, imaginary, isReactive);
  }
}

/** A part of V times the conjugate of a current. */
function power(
  voltages: Float64Array,
  bus: number,
  real: number,
  imaginary: number,
  isReactive: boolean,
): number {
  const [e, f] = [voltages[2 * bus], voltages[2 * bus + 1]];
  return isReactive ? f * real - e * imaginary : e * real + f * imaginary;
}
