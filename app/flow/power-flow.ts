import { BlockLu } from '../sparse/block-lu.ts';
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import { busPattern } from '../grid/bus-pattern.ts';
import type { Network } from '../grid/network.ts';
import type { Rows, State } from '../grid/rows.ts';
import { addScaled, maxAbs } from '../sparse/vector.ts';

export interface PowerFlowProblem {
  /** Scheduled injections, p.u. */
  p: Float64Array;
  q: Float64Array;
  /** 1 at each bus that keeps its starting voltage magnitude in place of `q`. */
  holdsVoltage: Uint8Array;
  /** Each bus's part in balancing its island, in any scale. Without it, the reference bus alone balances. */
  participation?: Float64Array;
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
  private readonly change: Rows;

  constructor(network: Network) {
    this.network = network;
    this.equations = new AcEquations(network);
    this.jacobian = new BlockLu(busPattern(network));
    [this.mismatch, this.blockVector, this.step, this.slackStep] = Array.from(
      { length: 4 },
      () => new Float64Array(2 * network.buses.count),
    );
    this.change = new Float64Array(this.equations.layout.count);
  }

  /** Moves `state` to the solution, and leaves `equations` evaluated there. */
  solve(problem: PowerFlowProblem, state: State): PowerFlowOutcome {
    const imbalance = new Float64Array(this.network.references.length);
    let stepSize = Infinity;
    let [least, leastAt] = [Infinity, 0];
    for (let iterations = 0; ; iterations++) {
      this.equations.evaluate(state);
      const mismatch = this.measureMismatch(problem, imbalance);
      const converged = mismatch < MISMATCH_TOLERANCE || stepSize < STEP_TOLERANCE;
      if (mismatch < least) [least, leastAt] = [mismatch, iterations];
      const isStuck = iterations === MAX_ITERATIONS || iterations - leastAt === problem.patience;
      if (converged || isStuck || !Number.isFinite(mismatch)) {
        const positive = state.subarray(0, this.network.buses.count).every((magnitude) => magnitude > 0);
        return { converged: converged && positive, iterations, mismatch };
      }
      this.factorJacobian(problem.holdsVoltage);
      this.blockVector.set(this.mismatch);
      this.solveInto(this.step);
      const extra = problem.participation && this.shareImbalance(problem.participation);
      stepSize = maxAbs(this.step);
      const length = Math.min(1, LARGEST_STEP / stepSize);
      addScaled(state, length, this.step);
      if (extra) addScaled(imbalance, length, extra);
    }
  }

  private measureMismatch(
    { p, q, holdsVoltage, participation }: PowerFlowProblem,
    imbalance: Float64Array,
  ): number {
    const { buses, references } = this.network;
    const { values, layout } = this.equations;
    for (let bus = 0; bus < buses.count; bus++) {
      const share = participation ? participation[bus] * imbalance[buses.island[bus]] : 0;
      this.mismatch[2 * bus] = p[bus] + share - values[layout.p + bus];
      this.mismatch[2 * bus + 1] = holdsVoltage[bus] ? 0 : q[bus] - values[layout.q + bus];
    }
    if (!participation) for (const bus of references) this.mismatch[2 * bus] = 0;
    return maxAbs(this.mismatch);
  }

  /** Adds the change of each island's imbalance that makes the reference's own active balance hold too. */
  private shareImbalance(participation: Float64Array): Float64Array {
    const { buses, references } = this.network;
    this.blockVector.fill(0);
    participation.forEach((share, bus) => (this.blockVector[2 * bus] = share));
    this.solveInto(this.slackStep);
    const atReferences = (direction: State): Float64Array => {
      this.equations.multiply(direction, this.change);
      return Float64Array.from(references, (bus) => this.change[this.equations.layout.p + bus]);
    };
    const [byStep, bySlack] = [atReferences(this.step), atReferences(this.slackStep)];
    const extra = Float64Array.from(
      references,
      (bus, island) => (this.mismatch[2 * bus] - byStep[island]) / (bySlack[island] - participation[bus]),
    );
    for (let index = 0; index < this.step.length; index++) {
      this.step[index] += extra[buses.island[index % buses.count]] * this.slackStep[index];
    }
    return extra;
  }

  private solveInto(direction: State): void {
    const { buses, references } = this.network;
    for (const bus of references) this.blockVector[2 * bus] = 0;
    this.jacobian.solve(this.blockVector);
    for (let bus = 0; bus < buses.count; bus++) {
      direction[buses.count + bus] = this.blockVector[2 * bus];
      direction[bus] = this.blockVector[2 * bus + 1];
    }
  }

  /** Rows are P and Q, columns angle and magnitude. A fixed unknown gets a row of the identity. */
  private factorJacobian(holdsVoltage: Uint8Array): void {
    const { buses, branches, references } = this.network;
    const { values, slopes } = this.equations;
    const matrix = this.jacobian.values.fill(0);
    for (let bus = 0; bus < buses.count; bus++) {
      if (references[buses.island[bus]] === bus) matrix[4 * bus] = 1;
      else matrix[4 * bus + 1] = 2 * buses.gs[bus] * values[bus];
      matrix[4 * bus + 3] = holdsVoltage[bus] ? 1 : -2 * buses.bs[bus] * values[bus];
    }
    for (let branch = 0, at = 0; branch < branches.count; branch++, at += SLOPES_PER_BRANCH) {
      const from = branches.from[branch];
      const to = branches.to[branch];
      const fromTo = this.jacobian.edgeBlock(branch, from, to);
      const toFrom = this.jacobian.edgeBlock(branch, to, from);
      if (references[buses.island[from]] !== from) addSlopes(matrix, 4 * from, fromTo, slopes, at);
      if (!holdsVoltage[from]) addSlopes(matrix, 4 * from + 2, fromTo + 2, slopes, at + 3);
      if (references[buses.island[to]] !== to) addSlopes(matrix, toFrom, 4 * to, slopes, at + 6);
      if (!holdsVoltage[to]) addSlopes(matrix, toFrom + 2, 4 * to + 2, slopes, at + 9);
    }
    this.jacobian.factor();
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
