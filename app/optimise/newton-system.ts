import { type AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import { couplingLayout, CURVATURES_PER_BRANCH, writeBranchHessians } from '../grid/branch-hessian.ts';
import { mutualAdmittances } from '../grid/network.ts';
import { busPattern } from '../grid/bus-pattern.ts';
import type { Rows, State } from '../grid/rows.ts';
import { BlockLdl } from '../sparse/block-ldl.ts';
import type { BlockPattern } from '../sparse/block-pattern.ts';
import type { LocalModel } from './local-model.ts';

// Positions in a bus's 4x4 block, whose unknowns are angle, magnitude, and the P and Q multipliers.
const ANGLE_ANGLE = 0;
const MAGNITUDE_ANGLE = 4;
const MAGNITUDE_MAGNITUDE = 5;
const P_ROW = 8;
const Q_ROW = 12;

/** The factor does not pivot, so each state's diagonal gets this share of its admittance squared. */
const PIVOT_FLOOR = 1e-12;
const LARGEST_FLOOR_ADMITTANCE = 1e4;
/** A stiff power factor makes W all but singular on its bus. This share more on the diagonal keeps it invertible. */
const COUPLING_MARGIN = 1e-14;
/** Times the smallest weight: about as stiff as a usual branch with a measured flow. */
const REFERENCE_SPRING = 1e4;

export interface FactorOptions {
  /** The smallest weight in use, which scales the pivot floor. */
  weightScale: number;
  /** Add the second derivatives of h, which turns Gauss-Newton into Newton. */
  exact?: boolean;
  /** Levenberg's term on every state. */
  damping?: number;
}

/**
 * The linear system of one step, in Hachtel's augmented form for the injections:
 *
 *   [ G  J^T    ] [ step ]   [ g ]     G and g come from voltages and flows,
 *   [ J  -1/w   ] [ y    ] = [ r ]     J, w and r from injections.
 *
 * It has the pattern of the admittance matrix, where H^T W H would also join neighbours of neighbours, and it
 * stays well conditioned as an injection's weight grows to infinity.
 */
export class NewtonSystem {
  /** y of each bus's P, then of its Q. Each solve finds only their change, which keeps rounding out of the answer. */
  readonly multipliers: Float64Array;
  /** In how many directions along the held injections the last factor's model is concave. */
  concaveDirections = 0;
  private readonly equations: AcEquations;
  private readonly pattern: BlockPattern;
  private readonly matrix: BlockLdl;
  private readonly pivotFloors: Float64Array;
  private readonly blockVector: Float64Array;
  private readonly rows: Rows;
  private readonly curvatures: Float64Array;
  /** The buses whose P and Q a fixed power factor ties together. */
  private readonly tiedBuses: number[];
  /** The last factor's answer to a unit force on each reference that has a spring. */
  private turning: Float64Array | undefined;

  constructor(equations: AcEquations) {
    const { buses, generators, branches } = equations.network;
    this.equations = equations;
    this.pattern = busPattern(equations.network);
    this.matrix = new BlockLdl(this.pattern);
    this.multipliers = new Float64Array(2 * buses.count);
    this.blockVector = new Float64Array(4 * buses.count);
    this.rows = new Float64Array(equations.layout.count);
    this.curvatures = new Float64Array(CURVATURES_PER_BRANCH * branches.count);
    this.tiedBuses = [
      ...new Set(generators.bus.filter((_, unit) => !Number.isNaN(generators.reactiveRatio[unit]))),
    ];
    const admittances = new Float64Array(buses.count).fill(1);
    mutualAdmittances(equations.network).forEach((admittance, branch) => {
      admittances[branches.from[branch]] += admittance;
      admittances[branches.to[branch]] += admittance;
    });
    this.pivotFloors = admittances.map((sum) => PIVOT_FLOOR * Math.min(sum, LARGEST_FLOOR_ADMITTANCE) ** 2);
  }

  /** Returns whether the model is convex along the held injections, so that the step leads to a minimum. */
  factor(model: LocalModel, options: FactorOptions): boolean {
    this.matrix.values.fill(0);
    this.addBuses(model, options);
    this.addBranches(model, options.exact ?? false);
    for (const bus of this.tiedBuses) {
      const inverse = this.coupledInverse(model, bus);
      if (!inverse) continue;
      this.matrix.values[16 * bus + P_ROW + 2] = -inverse.pp;
      this.matrix.values[16 * bus + Q_ROW + 2] = -inverse.pq;
      this.matrix.values[16 * bus + Q_ROW + 3] = -inverse.qq;
    }
    const sprung = this.fixReferences(model, options.weightScale);
    this.concaveDirections = this.matrix.factor() - this.multipliers.length;
    this.turning = sprung.length > 0 ? new Float64Array(this.blockVector.length) : undefined;
    if (this.turning) {
      for (const bus of sprung) this.turning[4 * bus] = 1;
      this.matrix.solve(this.turning);
    }
    return this.concaveDirections === 0;
  }

  /** The step that minimises the model. It may be called again with other weighted residuals, or at a nearby state. */
  solve(model: LocalModel, step: State): void {
    const { weights, weightedResiduals, covariances } = model;
    const { blockVector, multipliers, rows } = this;
    const { p } = this.equations.layout;
    const { count } = this.equations.network.buses;
    rows.set(weightedResiduals);
    for (let index = 0; index < 2 * count; index++) {
      const weight = weights[p + index];
      if (weight === 0) multipliers[index] = 0;
      rows[p + index] = -multipliers[index];
      blockVector[index < count ? 4 * index + 2 : 4 * (index - count) + 3] =
        weight === Infinity
          ? weightedResiduals[p + index]
          : weight === 0
            ? 0
            : (weightedResiduals[p + index] + multipliers[index]) / weight;
    }
    for (let bus = 0; bus < count; bus++) {
      if (covariances[bus] === 0) continue;
      blockVector[4 * bus + 2] += covariances[bus] * multipliers[count + bus];
      blockVector[4 * bus + 3] += covariances[bus] * multipliers[bus];
    }
    for (const bus of this.tiedBuses) {
      const inverse = this.coupledInverse(model, bus);
      if (!inverse) continue;
      const [onP, onQ] = [bus, count + bus].map((index) => weightedResiduals[p + index] + multipliers[index]);
      blockVector[4 * bus + 2] = inverse.pp * onP + inverse.pq * onQ;
      blockVector[4 * bus + 3] = inverse.pq * onP + inverse.qq * onQ;
    }
    this.equations.multiplyTransposed(rows, step);
    this.solveFor(step);
    for (let bus = 0; bus < count; bus++) {
      multipliers[bus] += blockVector[4 * bus + 2];
      multipliers[count + bus] += blockVector[4 * bus + 3];
    }
  }

  /** vector = (H^T W H)^-1 vector, along the held injections. */
  applyInverse(vector: State): void {
    this.blockVector.fill(0);
    this.solveFor(vector);
  }

  /** Turns forces on the state and drifts of the balances into the steps of the state and multipliers that they cause. */
  respond(state: State, balances: Float64Array): void {
    const { blockVector } = this;
    const { count } = this.equations.network.buses;
    for (let bus = 0; bus < count; bus++) {
      blockVector[4 * bus + 2] = balances[bus];
      blockVector[4 * bus + 3] = balances[count + bus];
    }
    this.solveFor(state);
    for (let bus = 0; bus < count; bus++) {
      balances[bus] = blockVector[4 * bus + 2];
      balances[count + bus] = blockVector[4 * bus + 3];
    }
  }

  /** The inverse of W on a bus's P and Q, unless each can be inverted alone. */
  private coupledInverse(
    { weights, couplings }: LocalModel,
    bus: number,
  ): Record<'pp' | 'pq' | 'qq', number> | undefined {
    const { network, layout } = this.equations;
    const both = couplings[couplingLayout(network).injections + bus];
    const [onP, onQ] = [layout.p, layout.q].map((first) => weights[first + bus] * (1 + COUPLING_MARGIN));
    if (both === 0 || onP + onQ === Infinity) return undefined;
    const determinant = onP * onQ - both * both;
    return { pp: onQ / determinant, pq: -both / determinant, qq: onP / determinant };
  }

  private solveFor(vector: State): void {
    const { blockVector } = this;
    const { count } = this.equations.network.buses;
    for (let bus = 0; bus < count; bus++) {
      blockVector[4 * bus] = vector[count + bus];
      blockVector[4 * bus + 1] = vector[bus];
    }
    this.matrix.solve(blockVector);
    if (this.turning) this.turnBack(this.turning);
    for (let bus = 0; bus < count; bus++) {
      vector[count + bus] = blockVector[4 * bus];
      vector[bus] = blockVector[4 * bus + 1];
    }
  }

  /**
   * An infinite diagonal fixes an angle. Where the bus's P and Q are both held, as when its units are idle, that would
   * leave its block two equations for one unknown, and a zero pivot. Such references get a spring, and are returned.
   */
  private fixReferences({ weights }: LocalModel, weightScale: number): Int32Array {
    const { network, layout } = this.equations;
    const matrix = this.matrix.values;
    return network.references.filter((bus) => {
      const isHeld =
        network.buses.units[bus].length === 0 ||
        Math.min(weights[layout.p + bus], weights[layout.q + bus]) === Infinity;
      const at = 16 * bus + ANGLE_ANGLE;
      matrix[at] += isHeld ? Math.abs(matrix[at]) + REFERENCE_SPRING * (weightScale || 1) : Infinity;
      return isHeld;
    });
  }

  /** Adds the multiple of `turning` that brings each sprung reference back to 0, which makes the spring exact. */
  private turnBack(turning: Float64Array): void {
    const { blockVector } = this;
    const { buses, references } = this.equations.network;
    const shares = Float64Array.from(references, (bus) => blockVector[4 * bus] / turning[4 * bus] || 0);
    for (let at = 0; at < blockVector.length; at++)
      blockVector[at] -= shares[buses.island[at >> 2]] * turning[at];
  }

  private addBuses(
    { weights, covariances }: LocalModel,
    { weightScale, exact, damping = 0 }: FactorOptions,
  ): void {
    const { network, layout, values } = this.equations;
    const { count, gs, bs } = network.buses;
    const matrix = this.matrix.values;
    for (let bus = 0, at = 0; bus < count; bus++, at += 16) {
      const floor = weightScale * this.pivotFloors[bus] + damping;
      const shunt = exact
        ? 2 * (gs[bus] * this.multipliers[bus] - bs[bus] * this.multipliers[count + bus])
        : 0;
      matrix[at + ANGLE_ANGLE] = weights[layout.va + bus] + floor;
      matrix[at + MAGNITUDE_MAGNITUDE] = weights[bus] + floor + shunt;
      matrix[at + P_ROW + 1] = 2 * gs[bus] * values[bus];
      matrix[at + Q_ROW + 1] = -2 * bs[bus] * values[bus];
      matrix[at + P_ROW + 2] = -1 / weights[layout.p + bus];
      matrix[at + Q_ROW + 2] = -covariances[bus];
      matrix[at + Q_ROW + 3] = -1 / weights[layout.q + bus];
    }
  }

  // Below, a stands for the angle across the branch, f and t for the magnitudes at its ends.
  // prettier-ignore
  private addBranches(model: LocalModel, exact: boolean): void {
    const { curvatures } = this;
    const { network, slopes } = this.equations;
    const { count, from, to } = network.branches;
    writeBranchHessians(this.equations, model, exact ? this.multipliers : undefined, curvatures);
    const { edgeSlot, step } = this.pattern;
    const matrix = this.matrix.values;
    for (let branch = 0; branch < count; branch++) {
      const fromBus = from[branch], toBus = to[branch];
      const edge = 16 * edgeSlot[branch];
      // The edge's block has the later bus's unknowns as rows.
      const fromStride = step[fromBus] > step[toBus] ? 4 : 1, toStride = 5 - fromStride;

      for (let end = 0; end < 2; end++) {
        const first = SLOPES_PER_BRANCH * branch + 6 * end;
        const pa = slopes[first], pf = slopes[first + 1], pt = slopes[first + 2];
        const qa = slopes[first + 3], qf = slopes[first + 4], qt = slopes[first + 5];
        const own = 16 * (end === 0 ? fromBus : toBus), sign = 1 - 2 * end;
        const ownStride = end === 0 ? fromStride : toStride, otherStride = 5 - ownStride;
        matrix[own + P_ROW] += sign * pa;
        matrix[own + P_ROW + 1] += end === 0 ? pf : pt;
        matrix[own + Q_ROW] += sign * qa;
        matrix[own + Q_ROW + 1] += end === 0 ? qf : qt;
        matrix[edge + 2 * ownStride] -= sign * pa;
        matrix[edge + 2 * ownStride + otherStride] += end === 0 ? pt : pf;
        matrix[edge + 3 * ownStride] -= sign * qa;
        matrix[edge + 3 * ownStride + otherStride] += end === 0 ? qt : qf;
      }

      const first = CURVATURES_PER_BRANCH * branch;
      const aa = curvatures[first] + model.angleWeights[branch], af = curvatures[first + 1], at = curvatures[first + 2];
      const ff = curvatures[first + 3], ft = curvatures[first + 4], tt = curvatures[first + 5];
      matrix[16 * fromBus + ANGLE_ANGLE] += aa;
      matrix[16 * fromBus + MAGNITUDE_ANGLE] += af;
      matrix[16 * fromBus + MAGNITUDE_MAGNITUDE] += ff;
      matrix[16 * toBus + ANGLE_ANGLE] += aa;
      matrix[16 * toBus + MAGNITUDE_ANGLE] -= at;
      matrix[16 * toBus + MAGNITUDE_MAGNITUDE] += tt;
      matrix[edge] -= aa;
      matrix[edge + fromStride] -= af;
      matrix[edge + toStride] += at;
      matrix[edge + fromStride + toStride] += ft;
    }
  }
}
