// A DC-OPF that can be differentiated. An interior point that stops at a small gap gives a dispatch that is smooth in the
// data, even where costs are linear. Every bound can be passed at a high price, so there is always a solution.
import { busPattern } from '../grid/bus-pattern.ts';
import { BlockLu } from '../sparse/block-lu.ts';
import type { DcProgram } from './dc-program.ts';

/** Of passing a bound by 1 p.u., beside a usual price of 1. */
export const PENALTY = 300;
const FIRST_GAP = 1;
const MAX_ITERATIONS = 100;
const BOUNDARY_SHARE = 0.995;
const TOLERANCE = 1e-7;

/** A step, or an adjoint: by bus the angle and the price in turn, and for each flow and offer its own part. */
export interface Direction {
  byBus: Float64Array;
  values: Float64Array;
}

export class SmoothOpf {
  readonly program: DcProgram;
  /** By bus, its angle and then its price. */
  readonly byBus: Float64Array;
  /** Each branch's flow, then each offer's output. */
  readonly values: Float64Array;
  /** For each value, its lower and then its upper bound: the multiplier, the room left, and how far it is passed. */
  readonly duals: Float64Array;
  readonly rooms: Float64Array;
  readonly excesses: Float64Array;
  private readonly bounded: number[] = [];
  /** For each value: the slope of its marginal cost, bounds included, and that cost after a step that moves nothing. */
  private readonly curvatures: Float64Array;
  private readonly marginals: Float64Array;
  private readonly system: BlockLu;

  constructor(program: DcProgram) {
    const { network, lower, upper } = program;
    this.program = program;
    this.byBus = new Float64Array(2 * network.buses.count);
    for (let bus = 0; bus < network.buses.count; bus++) this.byBus[2 * bus + 1] = 1;
    this.values = upper.map((most, at) => (at < network.branches.count ? 0 : Math.min(most / 2, 10)));
    [this.duals, this.rooms, this.excesses] = [0, 0, 0].map(() => new Float64Array(2 * lower.length));
    [this.curvatures, this.marginals] = [0, 0].map(() => new Float64Array(lower.length));
    this.system = new BlockLu(busPattern(network));
    program.branches.forEach(
      ({ susceptance, shift }, branch) => (this.values[branch] = -susceptance * shift),
    );
    for (let bound = 0; bound < 2 * lower.length; bound++) {
      const room = this.roomAt(bound);
      if (room === Infinity) continue;
      this.bounded.push(bound);
      this.rooms[bound] = Math.max(room, 0.1);
      this.duals[bound] = FIRST_GAP / this.rooms[bound];
      this.excesses[bound] = FIRST_GAP / PENALTY;
    }
  }

  /** Follows the central path to where each bound's room times its multiplier is `gap`. False if it loses its way. */
  solve(gap: number): boolean {
    let [aim, length] = [FIRST_GAP, 0];
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      aim = Math.max(gap, aim * Math.max(0.1, 1 - length));
      this.factor(aim);
      const step = this.newtonStep();
      length = this.move(step, aim);
      const size = step.values.reduce((most, change) => Math.max(most, Math.abs(change)), 0);
      if (!Number.isFinite(size)) return false;
      if (aim === gap && length === 1 && size < Math.max(TOLERANCE, gap)) return true;
    }
    return false;
  }

  /** By generator, p.u. */
  dispatch(): Float64Array {
    const { offers, fixed, branches } = this.program;
    const outputs = fixed.slice();
    offers.forEach(({ unit }, offer) => (outputs[unit] += this.values[branches.length + offer]));
    return outputs;
  }

  /** How much the bound's multiplier rises as the value presses 1 p.u. further against it. */
  stiffness(bound: number): number {
    const dual = this.duals[bound];
    return dual === 0 ? 0 : 1 / (this.rooms[bound] / dual + this.excesses[bound] / (PENALTY - dual));
  }

  /** Solves the last Newton system for these forces on the values, and on the buses' balances. */
  respond(forces: Float64Array, byBus = new Float64Array(this.byBus.length)): Direction {
    const { network, branches, offers } = this.program;
    const { from, to, count } = network.branches;
    for (let branch = 0; branch < count; branch++) {
      byBus[2 * from[branch]] += branches[branch].susceptance * forces[branch];
      byBus[2 * to[branch]] -= branches[branch].susceptance * forces[branch];
    }
    for (let at = count; at < forces.length; at++)
      byBus[2 * offers[at - count].bus + 1] += forces[at] / this.curvatures[at];
    this.system.solve(byBus);
    const values = new Float64Array(forces.length);
    for (let branch = 0; branch < count; branch++)
      values[branch] = branches[branch].susceptance * (byBus[2 * from[branch]] - byBus[2 * to[branch]]);
    for (let at = count; at < forces.length; at++)
      values[at] = (forces[at] + byBus[2 * offers[at - count].bus + 1]) / this.curvatures[at];
    return { byBus, values };
  }

  private roomAt(bound: number): number {
    const at = bound >> 1;
    return bound & 1 ? this.program.upper[at] - this.values[at] : this.values[at] - this.program.lower[at];
  }

  /** The change of a bound's multiplier that would put it on the path, if its value stayed. */
  private centring(bound: number, aim: number): number {
    const dual = this.duals[bound];
    return this.stiffness(bound) * (aim / dual - aim / (PENALTY - dual) - this.roomAt(bound));
  }

  /** With the offers eliminated, the system has a 2 x 2 block for each entry of the admittance matrix. */
  private factor(aim: number): void {
    const { curvatures, marginals, system } = this;
    const { network, branches, offers } = this.program;
    const { from, to, count } = network.branches;
    curvatures.fill(0);
    marginals.fill(0);
    for (const bound of this.bounded) {
      curvatures[bound >> 1] += this.stiffness(bound);
      marginals[bound >> 1] += (bound & 1 ? 1 : -1) * (this.duals[bound] + this.centring(bound, aim));
    }
    const blocks = system.values.fill(0);
    const add = (block: number, susceptance: number, curvature: number): void => {
      blocks[block] += susceptance * curvature;
      blocks[block + 1] += susceptance;
      blocks[block + 2] += susceptance;
    };
    for (let branch = 0; branch < count; branch++) {
      const { susceptance } = branches[branch];
      const curvature = susceptance * curvatures[branch];
      add(4 * from[branch], susceptance, curvature);
      add(4 * to[branch], susceptance, curvature);
      add(system.edgeBlock(branch, from[branch], to[branch]), -susceptance, curvature);
      add(system.edgeBlock(branch, to[branch], from[branch]), -susceptance, curvature);
    }
    offers.forEach(({ bus, linear, quadratic }, offer) => {
      const at = count + offer;
      marginals[at] += linear + 2 * quadratic * this.values[at];
      blocks[4 * bus + 3] -= 1 / (curvatures[at] += 2 * quadratic);
    });
    // Nothing depends on an island's common angle, so a spring at its reference fixes that and changes nothing else.
    for (const bus of network.references) {
      blocks[4 * bus] += 1 + Math.abs(blocks[4 * bus + 1]);
      blocks[4 * bus + 3] -= 1e-12;
    }
    system.factor();
  }

  private newtonStep(): Direction {
    const { values, marginals, byBus } = this;
    const { network, offers, demand } = this.program;
    const { from, to, count } = network.branches;
    const forces = new Float64Array(values.length);
    const surplus = new Float64Array(byBus.length);
    for (let bus = 0; bus < demand.length; bus++) surplus[2 * bus + 1] = -demand[bus];
    for (let branch = 0; branch < count; branch++) {
      forces[branch] = byBus[2 * to[branch] + 1] - byBus[2 * from[branch] + 1] - marginals[branch];
      surplus[2 * from[branch] + 1] -= values[branch];
      surplus[2 * to[branch] + 1] += values[branch];
    }
    offers.forEach(({ bus }, offer) => {
      forces[count + offer] = byBus[2 * bus + 1] - marginals[count + offer];
      surplus[2 * bus + 1] += values[count + offer];
    });
    return this.respond(forces, surplus);
  }

  /** Returns the share of the step that the bounds allow. */
  private move(step: Direction, aim: number): number {
    const { duals, rooms, excesses, bounded } = this;
    const changes = new Float64Array(3 * bounded.length);
    let shrinkage = BOUNDARY_SHARE;
    for (let index = 0; index < bounded.length; index++) {
      const bound = bounded[index];
      const [dual, rest] = [duals[bound], PENALTY - duals[bound]];
      const pressing = (bound & 1 ? 1 : -1) * step.values[bound >> 1];
      const rise = (changes[3 * index] = this.centring(bound, aim) + this.stiffness(bound) * pressing);
      const room = (changes[3 * index + 1] = (aim - rooms[bound] * (dual + rise)) / dual);
      const excess = (changes[3 * index + 2] = (aim - excesses[bound] * (rest - rise)) / rest);
      shrinkage = Math.max(
        shrinkage,
        -rise / dual,
        rise / rest,
        -room / rooms[bound],
        -excess / excesses[bound],
      );
    }
    const length = BOUNDARY_SHARE / shrinkage;
    for (let index = 0; index < bounded.length; index++) {
      duals[bounded[index]] += length * changes[3 * index];
      rooms[bounded[index]] += length * changes[3 * index + 1];
      excesses[bounded[index]] += length * changes[3 * index + 2];
    }
    for (let at = 0; at < step.values.length; at++) this.values[at] += length * step.values[at];
    for (let at = 0; at < step.byBus.length; at++) this.byBus[at] += length * step.byBus[at];
    return length;
  }
}
