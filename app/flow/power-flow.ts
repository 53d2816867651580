import { BlockLu } from '../sparse/block-lu.ts';
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import type { Network } from '../grid/network.ts';
import { rowsOf, type State } from '../grid/rows.ts';
import { addScaled, maxAbs } from '../sparse/vector.ts';
import { type ControlRows, type FlowPattern, flowPattern } from './control-rows.ts';

/** Several swing buses in one island. Each holds its angle: one slack for each island, and the others. */
export interface Swings {
  slacks: Int32Array;
  others: number[];
}

export interface PowerFlowProblem {
  /** Scheduled injections, p.u. */
  p: Float64Array;
  q: Float64Array;
  /** 1 at each bus that keeps its starting voltage magnitude in place of `q`. */
  holdsVoltage: Uint8Array;
  /** Each bus's part in balancing its island, in any scale. Without it, the reference bus alone balances. */
  participation?: Float64Array;
  /** What controls add to these equations. */
  rows?: ControlRows;
  swings?: Swings;
  maxIterations?: number;
  /** By default MISMATCH_TOLERANCE. */
  tolerance?: number;
  /** Gives up after so many iterations in which the mismatch was no lower than before. */
  patience?: number;
}

export interface PowerFlowOutcome {
  converged: boolean;
  iterations: number;
  /** The largest power mismatch left, p.u. */
  mismatch: number;
}

export const MISMATCH_TOLERANCE = 1e-8;
/** Rounding in a branch of next to no impedance leaves a mismatch that no step removes. */
const STEP_TOLERANCE = 1e-13;
const MAX_ITERATIONS = 30;
const LARGEST_STEP = 0.5;
/** From so many buses on, a factor costs more than the extra steps of keeping it while the state moves by less than `drift`. */
const KEPT_FACTOR = { buses: 5000, drift: 0.01 };

/** Newton's power flow in polar form. */
export class PowerFlow {
  readonly equations: AcEquations;
  private readonly network: Network;
  private readonly jacobian: BlockLu;
  /** Active, then reactive, for each bus in turn. */
  private readonly mismatch: Float64Array;
  private readonly blockVector: Float64Array;
  private readonly step: State;
  private readonly slackStep: State;
  private readonly links: FlowPattern['linkOf'];
  /** 1 where a bus's first or second row is that of the identity. */
  private readonly isFixed: Uint8Array;
  /** The blocks in the row of each island's slack, which its held angle displaces: a bus, and the slopes by its angle and voltage. */
  private slackRows: { island: number; bus: number; byAngle: number; byVoltage: number }[] = [];
  private readonly factoredHolders: Uint8Array;
  private hasSlackStep = false;
  private problem?: PowerFlowProblem;
  /** How far the state has moved since the Jacobian was factored. */
  private drift = Infinity;

  constructor(network: Network) {
    this.network = network;
    this.equations = new AcEquations(network);
    const { pattern, linkOf } = flowPattern(network);
    this.jacobian = new BlockLu(pattern);
    this.links = linkOf;
    [this.mismatch, this.blockVector, this.step, this.slackStep] = Array.from(
      { length: 4 },
      () => new Float64Array(2 * network.buses.count),
    );
    this.factoredHolders = new Uint8Array(network.buses.count);
    this.isFixed = new Uint8Array(2 * network.buses.count);
  }

  /** Moves `state` to the solution, and leaves `equations` evaluated there. */
  solve(problem: PowerFlowProblem, state: State): PowerFlowOutcome {
    const imbalance = new Float64Array(this.network.references.length);
    let stepSize = Infinity;
    this.hasSlackStep = false;
    // A factor serves another call only if that goes on where the last one ended.
    const { values } = this.equations;
    if (problem !== this.problem || state.some((own, at) => own !== values[at])) this.drift = Infinity;
    this.problem = problem;
    let [least, leastAt] = [Infinity, 0];
    for (let iterations = 0; ; iterations++) {
      this.equations.evaluate(state);
      const mismatch = this.measureMismatch(problem, imbalance);
      const converged = mismatch < (problem.tolerance ?? MISMATCH_TOLERANCE) || stepSize < STEP_TOLERANCE;
      if (mismatch < least) [least, leastAt] = [mismatch, iterations];
      const isStuck =
        iterations === (problem.maxIterations ?? MAX_ITERATIONS) || iterations - leastAt === problem.patience;
      if (converged || isStuck || !Number.isFinite(mismatch)) {
        const positive = state.subarray(0, this.network.buses.count).every((magnitude) => magnitude > 0);
        return { converged: converged && positive, iterations, mismatch };
      }
      if (!this.factorServes(problem)) this.factorJacobian(problem);
      problem.rows?.addVoltageErrors(state, this.mismatch);
      const extra = this.findStep(problem);
      stepSize = maxAbs(this.step);
      const length = Math.min(1, LARGEST_STEP / stepSize);
      addScaled(state, length, this.step);
      this.drift += stepSize;
      if (extra) addScaled(imbalance, length, extra);
    }
  }

  /**
   * At the state last evaluated, the change of state that extra injections cause: active, then reactive, for each bus
   * in turn. Each answer holds until the next call.
   */
  linearise(problem: PowerFlowProblem): (injections: Float64Array) => State {
    this.factorJacobian(problem);
    return (injections) => {
      this.mismatch.set(injections);
      this.findStep(problem);
      return this.step;
    };
  }

  private factorServes({ holdsVoltage }: PowerFlowProblem): boolean {
    if (holdsVoltage.length < KEPT_FACTOR.buses || !(this.drift < KEPT_FACTOR.drift)) return false;
    return holdsVoltage.every((holds, bus) => holds === this.factoredHolders[bus]);
  }

  private slacksOf({ swings }: PowerFlowProblem): Int32Array {
    return swings?.slacks ?? this.network.references;
  }

  private measureMismatch(problem: PowerFlowProblem, imbalance: Float64Array): number {
    const { p, q, holdsVoltage, participation, rows, swings } = problem;
    const { mismatch } = this;
    const { buses } = this.network;
    const { values, layout } = this.equations;
    for (let bus = 0; bus < buses.count; bus++) {
      const share = participation ? participation[bus] * imbalance[buses.island[bus]] : 0;
      mismatch[2 * bus] = p[bus] + share - values[layout.p + bus];
      mismatch[2 * bus + 1] = holdsVoltage[bus] ? 0 : q[bus] - values[layout.q + bus];
    }
    const voltageError = rows?.complete(values, rowsOf(layout, 'q', values), mismatch) ?? 0;
    if (!participation) for (const bus of this.slacksOf(problem)) mismatch[2 * bus] = 0;
    for (const bus of swings?.others ?? []) mismatch[2 * bus] = 0;
    return Math.max(maxAbs(mismatch), voltageError);
  }

  /** Sets `step`. Returns the change of each island's imbalance that makes the slack's own active balance hold too. */
  private findStep(problem: PowerFlowProblem): Float64Array | undefined {
    const { participation } = problem;
    const { step, slackStep } = this;
    const { count, island } = this.network.buses;
    const slacks = this.slacksOf(problem);
    this.blockVector.set(this.mismatch);
    this.solveInto(step);
    if (!participation) return undefined;
    if (!this.hasSlackStep) {
      this.blockVector.fill(0);
      for (let bus = 0; bus < count; bus++) this.blockVector[2 * bus] = participation[bus];
      this.solveInto(slackStep);
      this.hasSlackStep = true;
    }
    const [byStep, bySlack] = [step, slackStep].map((direction) => {
      const change = new Float64Array(slacks.length);
      for (const { island, bus, byAngle, byVoltage } of this.slackRows)
        change[island] += byAngle * direction[count + bus] + byVoltage * direction[bus];
      return change;
    });
    const extra = byStep.map(
      (change, own) =>
        (this.mismatch[2 * slacks[own]] - change) / (bySlack[own] - participation[slacks[own]]),
    );
    for (let bus = 0; bus < count; bus++) {
      step[bus] += extra[island[bus]] * slackStep[bus];
      step[count + bus] += extra[island[bus]] * slackStep[count + bus];
    }
    return extra;
  }

  private solveInto(direction: State): void {
    const { blockVector, isFixed } = this;
    const { count } = this.network.buses;
    for (let row = 0; row < isFixed.length; row++) if (isFixed[row]) blockVector[row] = 0;
    if (blockVector.some((entry) => entry !== 0)) this.jacobian.solve(blockVector);
    for (let bus = 0; bus < count; bus++) {
      direction[count + bus] = blockVector[2 * bus];
      direction[bus] = blockVector[2 * bus + 1];
    }
  }

  /** Rows are P and Q, columns angle and magnitude. A fixed unknown gets a row of the identity. */
  private factorJacobian(problem: PowerFlowProblem): void {
    const { holdsVoltage, rows, swings } = problem;
    const { buses, branches } = this.network;
    const { values, slopes } = this.equations;
    const { isFixed, jacobian } = this;
    const slacks = this.slacksOf(problem);
    const matrix = jacobian.values.fill(0);
    isFixed.fill(0);
    for (const bus of [...slacks, ...(swings?.others ?? [])]) isFixed[2 * bus] = 1;
    for (let bus = 0; bus < buses.count; bus++) {
      isFixed[2 * bus + 1] = rows ? Number(rows.fixesVoltage(bus)) : holdsVoltage[bus];
      if (isFixed[2 * bus]) matrix[4 * bus] = 1;
      else matrix[4 * bus + 1] = 2 * buses.gs[bus] * values[bus];
      matrix[4 * bus + 3] = isFixed[2 * bus + 1] ? 1 : -2 * buses.bs[bus] * values[bus];
    }
    this.slackRows = Array.from(slacks, (bus, island) => {
      const byVoltage = 2 * buses.gs[bus] * values[bus] + (rows?.activeSlope(bus, values[bus]) ?? 0);
      return { island, bus, byAngle: 0, byVoltage };
    });
    for (let branch = 0, at = 0; branch < branches.count; branch++, at += SLOPES_PER_BRANCH) {
      const from = branches.from[branch];
      const to = branches.to[branch];
      const fromTo = jacobian.edgeBlock(branch, from, to);
      const toFrom = jacobian.edgeBlock(branch, to, from);
      if (!isFixed[2 * from]) addSlopes(matrix, 4 * from, fromTo, slopes, at);
      else if (slacks[buses.island[from]] === from) this.addToSlackRow(from, from, to, at);
      if (!isFixed[2 * from + 1]) addSlopes(matrix, 4 * from + 2, fromTo + 2, slopes, at + 3);
      if (!isFixed[2 * to]) addSlopes(matrix, toFrom, 4 * to, slopes, at + 6);
      else if (slacks[buses.island[to]] === to) this.addToSlackRow(to, from, to, at + 6);
      if (!isFixed[2 * to + 1]) addSlopes(matrix, toFrom + 2, 4 * to + 2, slopes, at + 9);
    }
    if (rows) this.addControlSlopes(rows);
    jacobian.factor();
    this.drift = 0;
    this.factoredHolders.set(holdsVoltage);
    this.hasSlackStep = false;
  }

  private addToSlackRow(slack: number, from: number, to: number, at: number): void {
    const { slopes } = this.equations;
    const island = this.network.buses.island[slack];
    this.slackRows.push(
      { island, bus: from, byAngle: slopes[at], byVoltage: slopes[at + 1] },
      { island, bus: to, byAngle: -slopes[at], byVoltage: slopes[at + 2] },
    );
  }

  private addControlSlopes(rows: ControlRows): void {
    const { jacobian } = this;
    const matrix = jacobian.values;
    for (const bus of rows.buses) {
      const [vm, regulated] = [this.equations.values[bus], rows.control.targets.regulated[bus]];
      if (!this.isFixed[2 * bus]) matrix[4 * bus + 1] += rows.activeSlope(bus, vm);
      matrix[4 * bus + 3] += rows.reactiveSlope(bus, vm);
      const block =
        regulated === bus ? 4 * bus : jacobian.edgeBlock(this.links(bus, regulated), bus, regulated);
      matrix[block + 3] += rows.gainOf(bus);
    }
  }
}

/** Adds one flow's slopes to its row, in the blocks of the from bus's and the to bus's columns. */
function addSlopes(
  matrix: Float64Array,
  byFrom: number,
  byTo: number,
  slopes: Float64Array,
  at: number,
): void {
  matrix[byFrom] += slopes[at];
  matrix[byFrom + 1] += slopes[at + 1];
  matrix[byTo] -= slopes[at];
  matrix[byTo + 1] += slopes[at + 2];
}
