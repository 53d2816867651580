// Below, a stands for the angle across a branch, and f and t for the magnitudes at its ends.
import { type AcEquations, SLOPES_PER_BRANCH } from './ac-equations.ts';
import type { Network } from './network.ts';
import type { Rows } from './rows.ts';

/** aa, af, at, ff, ft and tt. */
export const CURVATURES_PER_BRANCH = 6;

/** A function of h(x) near a state, as d^T W d / 2 - weightedResiduals^T d in the change d of h(x). */
export interface RowModel {
  /** The diagonal of W. */
  weights: Rows;
  /** W's entries off the diagonal, as `couplingLayout` lays them out. */
  couplings: Float64Array;
  weightedResiduals: Rows;
}

/**
 * Where each kind of coupling starts. For every from end and then every to end: its active with its reactive flow, and,
 * where the current is limited, each of them with its voltage. Then for every bus: its P with its Q.
 */
export function couplingLayout({
  buses,
  branches,
}: Network): Record<'flows' | 'activeVoltage' | 'reactiveVoltage' | 'injections' | 'count', number> {
  const ends = 2 * branches.count;
  return {
    flows: 0,
    activeVoltage: ends,
    reactiveVoltage: 2 * ends,
    injections: 3 * ends,
    count: 3 * ends + buses.count,
  };
}

/**
 * The curvature that each branch's flows give the model, at the state last evaluated. That is H^T W H alone, unless
 * the balances' `multipliers` are given: the second derivatives of the flows are then added.
 */
// prettier-ignore
export function writeBranchHessians(
  { network, layout, slopes, values }: AcEquations,
  { weights, couplings, weightedResiduals }: RowModel,
  multipliers: Float64Array | undefined,
  curvatures: Float64Array,
): void {
  const { count, from, to, gff, bff, gtt, btt, limitsCurrent } = network.branches;
  const { activeVoltage, reactiveVoltage } = couplingLayout(network);
  for (let branch = 0; branch < count; branch++) {
    const fromBus = from[branch], toBus = to[branch];
    let aa = 0, af = 0, at = 0, ff = 0, ft = 0, tt = 0;
    for (let end = 0; end < 2; end++) {
      const first = SLOPES_PER_BRANCH * branch + 6 * end, place = end * count + branch;
      const pa = slopes[first], pf = slopes[first + 1], pt = slopes[first + 2];
      const qa = slopes[first + 3], qf = slopes[first + 4], qt = slopes[first + 5];
      const pRow = layout.pf + 2 * end * count + branch, qRow = pRow + count;
      const onP = weights[pRow], onQ = weights[qRow], onBoth = couplings[place];
      const weightedPa = onP * pa + onBoth * qa, weightedQa = onBoth * pa + onQ * qa;
      const weightedPf = onP * pf + onBoth * qf, weightedQf = onBoth * pf + onQ * qf;
      aa += weightedPa * pa + weightedQa * qa;
      af += weightedPa * pf + weightedQa * qf;
      at += weightedPa * pt + weightedQa * qt;
      ff += weightedPf * pf + weightedQf * qf;
      ft += weightedPf * pt + weightedQf * qt;
      tt += (onP * pt + 2 * onBoth * qt) * pt + onQ * qt * qt;

      if (limitsCurrent[branch]) {
        const withP = couplings[activeVoltage + place], withQ = couplings[reactiveVoltage + place];
        const byA = withP * pa + withQ * qa, byF = withP * pf + withQ * qf, byT = withP * pt + withQ * qt;
        if (end === 0) { af += byA; ff += 2 * byF; ft += byT; }
        else { at += byA; tt += 2 * byT; ft += byF; }
      }
      if (!multipliers) continue;

      // A flow is self x own magnitude squared + f t m(a), where m'' = -m.
      const bus = end === 0 ? fromBus : toBus;
      const forceP = multipliers[bus] - weightedResiduals[pRow];
      const forceQ = multipliers[layout.va + bus] - weightedResiduals[qRow];
      const mutual = end === 0 ? (forceP * pt + forceQ * qt) / values[fromBus] : (forceP * pf + forceQ * qf) / values[toBus];
      const turning = forceP * pa + forceQ * qa;
      aa -= mutual * values[fromBus] * values[toBus];
      af += turning / values[fromBus];
      at += turning / values[toBus];
      ft += mutual;
      if (end === 0) ff += 2 * (forceP * gff[branch] - forceQ * bff[branch]);
      else tt += 2 * (forceP * gtt[branch] - forceQ * btt[branch]);
    }
    const first = CURVATURES_PER_BRANCH * branch;
    curvatures[first] = aa; curvatures[first + 1] = af; curvatures[first + 2] = at;
    curvatures[first + 3] = ff; curvatures[first + 4] = ft; curvatures[first + 5] = tt;
  }
}
