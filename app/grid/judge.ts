// The one judge. Every study's verdict on voltages, loadings, angles, interfaces and outputs comes from here.
import { type FlowParts, ratedFlow } from './figures.ts';
import { type LinearLimit, linearValue } from './linear-limit.ts';
import type { Network } from './network.ts';
import { rowLayout, type Rows, rowsOf } from './rows.ts';
import type { SolutionParts } from './solution.ts';

/** p.u. or radians. */
export const FEASIBILITY_TOLERANCE = 1e-6;

export type GridBreachKind = 'flow' | 'angle' | 'voltage' | 'voltage-deviation' | 'interface';

/**
 * A broken limit, in p.u. or radians. `index` is the element's in the network, or a linear limit's in its list.
 * Results give it in the user's units: see `Violation` and, after a contingency, `LimitViolation`.
 */
export interface Breach<Kind extends string = GridBreachKind> {
  kind: Kind;
  index: number;
  value: number;
  limit: number;
}

/** What the grid is held to, by element of its structure. A limit that is absent, or not monitored, is infinite. */
export interface GridLimits extends Record<
  'rating' | 'angleMin' | 'angleMax' | 'vmin' | 'vmax',
  Float64Array
> {
  linear: readonly LinearLimit[];
  /** A flow's tolerance is a share of its rating, as suits results that give it in percent. */
  isToleranceRelative?: boolean;
  /** How far each voltage may drop and rise from that of the intact grid. */
  deviation?: Record<'from' | 'drop' | 'rise', Float64Array>;
}

/** What the judge reads of a solved grid, whichever method solved it. */
export interface Readings {
  readonly vm: Float64Array;
  readonly dead: Uint8Array;
  readonly closed: Uint8Array;
  /** The square of each branch's loading. It is not read where the branch is open or dead. */
  findLoadings(ratings: Float64Array): Float64Array;
  /** The from angle less the to angle. It may give 0 for one that is smaller than `harmless` either way. */
  angleAcross(branch: number, harmless: number): number;
  linearValue(limit: LinearLimit): number;
}

/** Of the part that is solved. Null without a solution, and the loading also where no branch has a rating. */
export interface Extremes {
  maxLoadingPct: number | null;
  /** Its row, from 1. */
  worstBranch: number | null;
  minVm: number | null;
  maxVm: number | null;
}

export interface Judgement extends Extremes {
  breaches: Breach[];
}

export const NO_EXTREMES: Extremes = { maxLoadingPct: null, worstBranch: null, minVm: null, maxVm: null };

/** The limits of a network under its own conditions. */
export function limitsOf({ buses, branches }: Network, linear: readonly LinearLimit[] = []): GridLimits {
  const { rating, angleMin, angleMax } = branches;
  return { rating, angleMin, angleMax, vmin: buses.vmin, vmax: buses.vmax, linear };
}

/** The readings of a point whose h(x) is `values`. */
export function readingsOf(network: Network, values: Rows, parts = flowPartsOf(network, values)): Readings {
  const { from, to, closed } = network.branches;
  return {
    vm: parts.vm,
    dead: network.buses.dead,
    closed,
    findLoadings(ratings) {
      const squares = new Float64Array(ratings.length);
      for (let branch = 0; branch < squares.length; branch++)
        if (ratings[branch] < Infinity)
          squares[branch] = (ratedFlow(network, parts, branch) / ratings[branch]) ** 2;
      return squares;
    },
    angleAcross: (branch) => parts.va[from[branch]] - parts.va[to[branch]],
    linearValue: (limit) => linearValue(limit, values),
  };
}

export function flowPartsOf(network: Network, values: Rows): FlowParts {
  const layout = rowLayout(network);
  const [vm, va, pf, qf, pt, qt] = (['vm', 'va', 'pf', 'qf', 'pt', 'qt'] as const).map((quantity) =>
    rowsOf(layout, quantity, values),
  );
  return { vm, va, pf, qf, pt, qt };
}

export const percentOf = (flow: number, rating: number): number => 100 * (flow / rating);

/** Notes a breach unless the value is within its limits. A value that is not a number is not. */
export function holdWithin<Kind extends string>(
  breaches: Breach<Kind>[],
  kind: Kind,
  index: number,
  value: number,
  low: number,
  high: number,
): void {
  if (value >= low - FEASIBILITY_TOLERANCE && value <= high + FEASIBILITY_TOLERANCE) return;
  breaches.push({ kind, index, value, limit: value < low ? low : high });
}

/** Holds solutions of one structure against one set of limits. */
export class Judge {
  readonly limits: GridLimits;
  private readonly structure: Network;
  /** The branches that have an angle limit. */
  private readonly angled: number[] = [];

  constructor(structure: Network, limits = limitsOf(structure)) {
    this.structure = structure;
    this.limits = limits;
    for (let branch = 0; branch < structure.branches.count; branch++)
      if (limits.angleMin[branch] > -Infinity || limits.angleMax[branch] < Infinity) this.angled.push(branch);
  }

  judge(readings: Readings): Judgement {
    const judgement: Judgement = {
      maxLoadingPct: null,
      worstBranch: null,
      minVm: null,
      maxVm: null,
      breaches: [],
    };
    const { breaches } = judgement;
    this.judgeLoadings(readings, judgement);
    this.judgeVoltages(readings, judgement);
    this.judgeAngles(readings, breaches);
    this.limits.linear.forEach((limit, index) =>
      holdWithin(breaches, 'interface', index, readings.linearValue(limit), limit.min, limit.max),
    );
    return judgement;
  }

  /** By how much a limit may be passed. */
  toleranceOf(kind: string, limit: number): number {
    return FEASIBILITY_TOLERANCE * (kind === 'flow' && this.limits.isToleranceRelative ? limit : 1);
  }

  private judgeLoadings(readings: Readings, judgement: Judgement): void {
    const { row, from } = this.structure.branches;
    const { rating } = this.limits;
    const { closed, dead } = readings;
    const squares = readings.findLoadings(rating);
    let worst = -1;
    let largest = -1;
    for (let branch = 0; branch < squares.length; branch++) {
      const square = squares[branch];
      if (square <= largest && square <= 1) continue;
      if (!closed[branch] || dead[from[branch]] || rating[branch] === Infinity) continue;
      if (square > largest) {
        largest = square;
        worst = branch;
      }
      const value = Math.sqrt(square) * rating[branch];
      if (!(value - rating[branch] <= this.toleranceOf('flow', rating[branch])))
        judgement.breaches.push({ kind: 'flow', index: branch, value, limit: rating[branch] });
    }
    if (worst < 0) return;
    judgement.maxLoadingPct = percentOf(Math.sqrt(largest) * rating[worst], rating[worst]);
    judgement.worstBranch = row[worst] + 1;
  }

  private judgeVoltages({ vm, dead }: Readings, judgement: Judgement): void {
    const { vmin, vmax, deviation } = this.limits;
    const { breaches } = judgement;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let bus = 0; bus < vm.length; bus++) {
      if (dead[bus]) continue;
      const value = vm[bus];
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
      if (!(value >= vmin[bus] && value <= vmax[bus]))
        holdWithin(breaches, 'voltage', bus, value, vmin[bus], vmax[bus]);
      if (!deviation) continue;
      const { from, drop, rise } = deviation;
      holdWithin(breaches, 'voltage-deviation', bus, value - from[bus], -drop[bus], rise[bus]);
    }
    if (lowest > highest) return;
    judgement.minVm = lowest;
    judgement.maxVm = highest;
  }

  private judgeAngles(readings: Readings, breaches: Breach[]): void {
    const { from } = this.structure.branches;
    const { angleMin, angleMax } = this.limits;
    const { closed, dead } = readings;
    for (const branch of this.angled) {
      if (!closed[branch] || dead[from[branch]]) continue;
      const low = angleMin[branch];
      const high = angleMax[branch];
      const angle = readings.angleAcross(branch, -low < high ? -low : high);
      if (!(angle >= low && angle <= high)) holdWithin(breaches, 'angle', branch, angle, low, high);
    }
  }
}

/** `power-factor` is the MVAr of a generator whose ratio of MVAr to MW is fixed. */
export type OutputBreachKind = 'active-power' | 'reactive-power' | 'power-factor';

/** Each generator's output against its ranges, which are zero if it is idle. */
export function judgeOutputs({ generators }: Network, { pg, qg }: SolutionParts): Breach<OutputBreachKind>[] {
  const { count, running, pmin, pmax, qmin, qmax, reactiveRatio } = generators;
  const breaches: Breach<OutputBreachKind>[] = [];
  for (let unit = 0; unit < count; unit++) {
    const [active, reactive] = running[unit] ? [pg[unit], qg[unit]] : [pg[unit] || 0, qg[unit] || 0];
    holdWithin(breaches, 'active-power', unit, active, pmin[unit], pmax[unit]);
    holdWithin(breaches, 'reactive-power', unit, reactive, qmin[unit], qmax[unit]);
    if (!running[unit] || Number.isNaN(reactiveRatio[unit])) continue;
    const fixed = reactiveRatio[unit] * active;
    holdWithin(breaches, 'power-factor', unit, reactive, fixed, fixed);
  }
  return breaches;
}
