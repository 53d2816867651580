import type { Network } from '../../grid/network.ts';
import type { Arena } from '../../sparse/simd.ts';
import { UpdatableLu } from '../../sparse/updatable-lu.ts';
import { type ControlRows, type FlowPattern, flowPattern } from '../control-rows.ts';
import type { PhasorGrid } from './phasor-grid.ts';
import type { Incidence } from './topology.ts';

/** The unknowns that stay as they are, and so have a row of the identity. Dead buses have two. */
export interface Held {
  /** Each island's slack. */
  angleBuses: Int32Array;
  /** 1 at those, and at the other swing buses. */
  holdsAngle: Uint8Array;
  rows: ControlRows;
}

/** The factored power-flow Jacobian of one structure. Rows are P and Q, columns angle and magnitude. */
export class Jacobian {
  /** How a mismatch at each bus shows in its island's balance: the inverse penalty factors of P and Q. */
  readonly balanceWeights: Float64Array;
  private readonly lu: UpdatableLu;
  private readonly incidence: Incidence;
  /** The blocks that `lu` is a factor of: one for each branch end, then for each bus its own and that of the bus it regulates. */
  private readonly blocks: Float64Array;
  private readonly fresh: Float64Array;
  private readonly saved: Record<'blocks' | 'balanceWeights', Float64Array>;
  private readonly diagonal: number;
  private readonly links: FlowPattern['linkOf'];
  private readonly changed: number[] = [];
  private isRefactored = false;

  /** `step` is the vector that `solve` works on. */
  constructor(structure: Network, incidence: Incidence, arena: Arena, step: Float64Array) {
    const { pattern, linkOf } = flowPattern(structure);
    this.lu = new UpdatableLu(pattern, arena, step);
    this.links = linkOf;
    this.incidence = incidence;
    this.diagonal = 4 * incidence.ends.length;
    this.blocks = new Float64Array(this.diagonal + 8 * structure.buses.count);
    this.fresh = this.blocks.slice();
    this.balanceWeights = arena.doubles(2 * structure.buses.count);
    this.saved = { blocks: this.blocks.slice(), balanceWeights: this.balanceWeights.slice() };
  }

  solve(): void {
    this.lu.solve();
  }

  /** Makes every row anew at the grid's present voltages. */
  factor(grid: PhasorGrid, held: Held): void {
    const { lu, blocks, diagonal } = this;
    const { ends, busAt } = this.incidence;
    for (let bus = 0; bus < grid.vm.length; bus++) this.findRow(grid, held, bus, blocks);
    const remote = diagonal + 4 * grid.vm.length;
    lu.values.fill(0).set(blocks.subarray(diagonal, remote));
    for (const bus of held.rows.buses) {
      const regulated = held.rows.control.targets.regulated[bus];
      if (regulated !== bus)
        lu.values[lu.edgeBlock(this.links(bus, regulated), bus, regulated) + 3] +=
          blocks[remote + 4 * bus + 3];
    }
    for (let at = 0; at < ends.length; at++) {
      const end = ends[at];
      const target = lu.edgeBlock(end >> 1, busAt[end], busAt[end ^ 1]);
      for (let entry = 0; entry < 4; entry++) lu.values[target + entry] += blocks[4 * at + entry];
    }
    lu.factor();
    this.findBalanceWeights(grid, held);
    this.isRefactored = true;
  }

  /** Makes one bus's two rows anew, as a change of rank 2 to the factor. */
  updateRow(grid: PhasorGrid, held: Held, bus: number): void {
    const { lu, blocks, fresh } = this;
    const { start, ends, busAt } = this.incidence;
    this.findRow(grid, held, bus, fresh);
    const own = this.diagonal + 4 * bus;
    lu.changeBlock(bus, blocks, own, fresh, own);
    for (let at = start[bus]; at < start[bus + 1]; at++)
      lu.changeBlock(busAt[ends[at] ^ 1], blocks, 4 * at, fresh, 4 * at);
    const [regulated, remote] = [held.rows.control.targets.regulated[bus], own + 4 * grid.vm.length];
    if (regulated !== bus) lu.changeBlock(regulated, blocks, remote, fresh, remote);
    lu.changeRow(bus);
    this.copyRow(bus, fresh);
    this.changed.push(bus);
  }

  save(): void {
    this.lu.save();
    this.saved.blocks.set(this.blocks);
    this.saved.balanceWeights.set(this.balanceWeights);
    this.changed.length = 0;
    this.isRefactored = false;
  }

  restore(): void {
    this.lu.restore();
    for (const bus of this.changed) this.copyRow(bus, this.saved.blocks);
    this.changed.length = 0;
    if (!this.isRefactored) return;
    this.blocks.set(this.saved.blocks);
    this.balanceWeights.set(this.saved.balanceWeights);
    this.isRefactored = false;
  }

  private copyRow(bus: number, source: Float64Array): void {
    const { blocks } = this;
    const { start } = this.incidence;
    const own = this.diagonal + 4 * bus;
    for (let at = own; at < own + 4; at++) blocks[at] = source[at];
    const gain = own + 4 * (start.length - 1) + 3;
    blocks[gain] = source[gain];
    for (let at = 4 * start[bus]; at < 4 * start[bus + 1]; at++) blocks[at] = source[at];
  }

  /** With T = Vi conj(Yij Vj), the power S at bus i changes by -jT with the angle at j, and by T / |Vj| with |Vj|. */
  private findRow(grid: PhasorGrid, held: Held, bus: number, target: Float64Array, isHeld = true): void {
    const { vm, voltages, mutual, self, dead } = grid;
    const { start, ends, busAt } = this.incidence;
    const onP = dead[bus] || (isHeld && held.holdsAngle[bus]) ? 0 : 1;
    const onQ = dead[bus] || held.rows.fixesVoltage(bus) ? 0 : 1;
    let activeSum = 0;
    let reactiveSum = 0;
    for (let at = start[bus]; at < start[bus + 1]; at++) {
      const end = ends[at];
      const far = busAt[end ^ 1];
      const real = mutual[2 * end] * voltages[2 * far] - mutual[2 * end + 1] * voltages[2 * far + 1];
      const imaginary = mutual[2 * end] * voltages[2 * far + 1] + mutual[2 * end + 1] * voltages[2 * far];
      const active = voltages[2 * bus] * real + voltages[2 * bus + 1] * imaginary;
      const reactive = voltages[2 * bus + 1] * real - voltages[2 * bus] * imaginary;
      target[4 * at] = onP * reactive;
      target[4 * at + 1] = (onP * active) / vm[far];
      target[4 * at + 2] = -onQ * active;
      target[4 * at + 3] = (onQ * reactive) / vm[far];
      activeSum += active;
      reactiveSum += reactive;
    }
    const own = this.diagonal + 4 * bus;
    target[own] = onP ? -reactiveSum : 1;
    target[own + 1] = onP * (activeSum / vm[bus] + 2 * vm[bus] * self[2 * bus]);
    target[own + 2] = onQ * activeSum;
    target[own + 3] = onQ ? reactiveSum / vm[bus] - 2 * vm[bus] * self[2 * bus + 1] : 1;
    const { rows } = held;
    const remote = own + 4 * vm.length;
    target[remote + 3] = 0;
    if (rows.buses.length === 0) return;
    target[own + 1] += onP * rows.activeSlope(bus, vm[bus]);
    target[own + 3] += onQ * rows.reactiveSlope(bus, vm[bus]);
    target[(rows.control.targets.regulated[bus] === bus ? own : remote) + 3] += onQ * rows.gainOf(bus);
  }

  /** The combination of all rows, with the P row that each held angle displaces, that no step can change. */
  private findBalanceWeights(grid: PhasorGrid, held: Held): void {
    const { fresh } = this;
    const { start, ends, busAt } = this.incidence;
    const weights = this.balanceWeights.fill(0);
    const subtractTopRow = (at: number, column: number): void => {
      weights[2 * column] -= fresh[at];
      weights[2 * column + 1] -= fresh[at + 1];
    };
    for (const bus of held.angleBuses) {
      this.findRow(grid, held, bus, fresh, false);
      subtractTopRow(this.diagonal + 4 * bus, bus);
      for (let at = start[bus]; at < start[bus + 1]; at++) subtractTopRow(4 * at, busAt[ends[at] ^ 1]);
    }
    this.lu.solveTransposed(weights);
    for (const bus of held.angleBuses) weights[2 * bus] = 1;
    // The weight of a voltage's error would be far off for the MVAr that take its place at a reactive limit.
    const { holdsVoltage } = held.rows.control;
    for (let bus = 0; bus < grid.vm.length; bus++) if (holdsVoltage[bus]) weights[2 * bus + 1] = 0;
  }
}
