import { type AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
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
  private readonly equations: AcEquations;
  private readonly pattern: BlockPattern;
  private readonly matrix: BlockLdl;
  private readonly pivotFloors: Float64Array;
  private readonly blockVector: Float64Array;
  private readonly rows: Rows;

  constructor(equations: AcEquations) {
    const { buses, branches } = equations.network;
    this.equations = equations;
    this.pattern = busPattern(equations.network);
    this.matrix = new BlockLdl(this.pattern);
    this.multipliers = new Float64Array(2 * buses.count);
    this.blockVector = new Float64Array(4 * buses.count);
    this.rows = new Float64Array(equations.layout.count);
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
    return this.matrix.factor() === this.multipliers.length;
  }

  /** The step that minimises the model. It may be called again with other pulls, or at a nearby state. */
  solve({ weights, pulls }: LocalModel, step: State): void {
    const { blockVector, multipliers, rows } = this;
    const { p } = this.equations.layout;
    const { count } = this.equations.network.buses;
    rows.set(pulls);
    for (let index = 0; index < 2 * count; index++) {
      const weight = weights[p + index];
      if (weight === 0) multipliers[index] = 0;
      rows[p + index] = -multipliers[index];
      blockVector[index < count ? 4 * index + 2 : 4 * (index - count) + 3] =
        weight === Infinity
          ? pulls[p + index]
          : weight === 0
            ? 0
            : (pulls[p + index] + multipliers[index]) / weight;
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

  private solveFor(vector: State): void {
    const { blockVector } = this;
    const { count } = this.equations.network.buses;
    for (let bus = 0; bus < count; bus++) {
      blockVector[4 * bus] = vector[count + bus];
      blockVector[4 * bus + 1] = vector[bus];
    }
    this.matrix.solve(blockVector);
    for (let bus = 0; bus < count; bus++) {
      vector[count + bus] = blockVector[4 * bus];
      vector[bus] = blockVector[4 * bus + 1];
    }
  }

  private addBuses({ weights }: LocalModel, { weightScale, exact, damping = 0 }: FactorOptions): void {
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
      matrix[at + Q_ROW + 3] = -1 / weights[layout.q + bus];
    }
    for (const bus of network.references) matrix[16 * bus + ANGLE_ANGLE] = Infinity;
  }

  // Below, a stands for the angle across the branch, f and t for the magnitudes at its ends.
  // prettier-ignore
  private addBranches({ weights, pulls, couplings, angleWeights }: LocalModel, exact: boolean): void {
    const { network, layout, slopes, values } = this.equations;
    const { count, from, to, gff, bff, gtt, btt } = network.branches;
    const { edgeSlot, step } = this.pattern;
    const matrix = this.matrix.values;
    for (let branch = 0; branch < count; branch++) {
      const fromBus = from[branch], toBus = to[branch];
      const edge = 16 * edgeSlot[branch];
      // The edge's block has the later bus's unknowns as rows.
      const fromStride = step[fromBus] > step[toBus] ? 4 : 1, toStride = 5 - fromStride;
      let aa = angleWeights[branch], af = 0, at = 0, ff = 0, ft = 0, tt = 0;

      for (let end = 0; end < 2; end++) {
        const first = SLOPES_PER_BRANCH * branch + 6 * end;
        const pa = slopes[first], pf = slopes[first + 1], pt = slopes[first + 2];
        const qa = slopes[first + 3], qf = slopes[first + 4], qt = slopes[first + 5];
        const pRow = layout.pf + 2 * end * count + branch, qRow = pRow + count;
        const onP = weights[pRow], onQ = weights[qRow], onBoth = couplings[end * count + branch];
        const weightedPa = onP * pa + onBoth * qa, weightedQa = onBoth * pa + onQ * qa;
        const weightedPf = onP * pf + onBoth * qf, weightedQf = onBoth * pf + onQ * qf;
        aa += weightedPa * pa + weightedQa * qa;
        af += weightedPa * pf + weightedQa * qf;
        at += weightedPa * pt + weightedQa * qt;
        ff += weightedPf * pf + weightedQf * qf;
        ft += weightedPf * pt + weightedQf * qt;
        tt += (onP * pt + 2 * onBoth * qt) * pt + onQ * qt * qt;

        const bus = end === 0 ? fromBus : toBus, own = 16 * bus, sign = 1 - 2 * end;
        const ownStride = end === 0 ? fromStride : toStride, otherStride = 5 - ownStride;
        matrix[own + P_ROW] += sign * pa;
        matrix[own + P_ROW + 1] += end === 0 ? pf : pt;
        matrix[own + Q_ROW] += sign * qa;
        matrix[own + Q_ROW + 1] += end === 0 ? qf : qt;
        matrix[edge + 2 * ownStride] -= sign * pa;
        matrix[edge + 2 * ownStride + otherStride] += end === 0 ? pt : pf;
        matrix[edge + 3 * ownStride] -= sign * qa;
        matrix[edge + 3 * ownStride + otherStride] += end === 0 ? qt : qf;
        if (!exact) continue;

        // A flow is self x own magnitude squared + f t m(a), where m'' = -m.
        const forceP = this.multipliers[bus] - pulls[pRow];
        const forceQ = this.multipliers[layout.va + bus] - pulls[qRow];
        const mutual = end === 0 ? (forceP * pt + forceQ * qt) / values[fromBus] : (forceP * pf + forceQ * qf) / values[toBus];
        const turning = forceP * pa + forceQ * qa;
        aa -= mutual * values[fromBus] * values[toBus];
        af += turning / values[fromBus];
        at += turning / values[toBus];
        ft += mutual;
        if (end === 0) ff += 2 * (forceP * gff[branch] - forceQ * bff[branch]);
        else tt += 2 * (forceP * gtt[branch] - forceQ * btt[branch]);
      }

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
