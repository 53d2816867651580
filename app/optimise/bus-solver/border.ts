// Linear limits would fill the bus graph's pattern, so they border the Newton system K instead. With A their slopes and
// C their variances, the duals' step solves the Schur complement (A K^-1 A' + C) dz = excess after the step without it.
import type { AcEquations } from '../../grid/ac-equations.ts';
import type { Rows } from '../../grid/rows.ts';
import type { InjectionProgram } from '../../opf/injection.ts';
import { DenseLdl } from '../../sparse/dense-ldl.ts';
import { addScaled, dot } from '../../sparse/vector.ts';
import type { NewtonSystem } from '../newton-system.ts';
import type { Injections } from './injections.ts';
import { LimitTerms } from './limit-terms.ts';
import type { Pairs } from './pairs.ts';

/** Limits that repeat each other, as those of parallel circuits do, leave pivots below the rounding of the diagonal. */
const PIVOT_FLOOR = 1e-10;
/** p.u. Equal bounds get the little room that the barrier needs. */
const NARROWEST_RANGE = 1e-7;

/** One bound, as slopes' terms - bound + slack - overrun = 0. */
interface Side {
  limit: number;
  sign: number;
  slopes: Float64Array;
  bound: number;
  price: number;
  /** The pair of its slack. If it has a price, that of its overrun follows. */
  pair: number;
  excess: number;
}

export class Border {
  readonly pairCount: number;
  private readonly limitCount: number;
  private readonly sides: Side[] = [];
  private readonly terms: LimitTerms;
  private readonly injections: Injections;
  private readonly system: NewtonSystem;
  private readonly complement: DenseLdl;
  private readonly dualSteps: Float64Array;
  private readonly byTerm: Float64Array;

  constructor(
    equations: AcEquations,
    system: NewtonSystem,
    injections: Injections,
    program: InjectionProgram,
  ) {
    const { limits = [] } = program;
    const terms = (this.terms = new LimitTerms(equations, injections, program));
    this.injections = injections;
    this.system = system;
    this.limitCount = limits.length;
    limits.forEach(({ rows, coefficients, min, max, price = Infinity }, limit) => {
      const room = Math.max(0, NARROWEST_RANGE - (max - min)) / 2;
      for (const sign of [1, -1]) {
        const bound = (sign > 0 ? max : -min) + room;
        if (bound === Infinity) continue;
        const slopes = new Float64Array(terms.count);
        for (let at = 0; at < rows.length; at++)
          slopes[terms.termOf.get(rows[at]) ?? 0] += sign * coefficients[at];
        this.sides.push({ limit, sign, slopes, bound, price, pair: -1, excess: 0 });
      }
    });
    this.pairCount = this.sides.reduce((count, { price }) => count + (price < Infinity ? 2 : 1), 0);
    this.complement = new DenseLdl(this.sides.length);
    this.dualSteps = new Float64Array(this.sides.length);
    this.byTerm = new Float64Array(terms.count);
  }

  /** Gives each side its pairs with a product of `gap`, and a slack of at least `margin` unless it is expected to bind. */
  start(pairs: Pairs, gap: number, margin: number, expected?: Float64Array): void {
    this.findExcesses();
    for (const side of this.sides) {
      const { limit, sign, excess, price } = side;
      const likely = Math.max(sign * (expected?.[limit] ?? 0), 0);
      const slack = Math.max(likely > 0 ? -excess : Math.abs(excess), Math.min(margin, gap / likely));
      const dual = Math.min(Math.max(gap / slack, likely), price / 2);
      side.pair = pairs.count;
      pairs.add(slack, dual);
      if (price < Infinity) pairs.add(Math.max(gap / (price - dual), Math.min(excess, margin)), price - dual);
    }
  }

  /** Returns the largest excess that no overrun pays for. */
  evaluate({ slacks }: Pairs): number {
    this.findExcesses();
    let largest = 0;
    for (const { excess, pair, price } of this.sides)
      largest = Math.max(largest, excess - (price < Infinity ? slacks[pair + 1] : 0));
    return largest;
  }

  /** Adds the limits at their present duals to the weighted residuals, and sets the injections' surcharges. */
  addGradients(weightedResiduals: Rows, { duals }: Pairs): void {
    this.injections.surcharges.fill(0);
    this.exert((side) => duals[this.sides[side].pair], weightedResiduals);
  }

  /** Follows a factor of the Newton system. Returns the number of its concave directions that the limits stiffen. */
  factor({ slacks, duals }: Pairs): number {
    const { sides, byTerm, complement } = this;
    sides.forEach(({ slopes, pair, price }, row) => {
      this.terms.respond(this.system, slopes, byTerm);
      const first = row * sides.length;
      for (let column = 0; column <= row; column++)
        complement.values[first + column] = -dot(sides[column].slopes, byTerm);
      const variance =
        slacks[pair] / duals[pair] + (price < Infinity ? slacks[pair + 1] / duals[pair + 1] : 0);
      complement.values[first + row] += variance + PIVOT_FLOOR * Math.abs(complement.values[first + row]);
    });
    return complement.factor();
  }

  /**
   * Given the step at the present duals, in which h(x) changes by `change`, finds the steps of the duals and slacks.
   * Adds the former to the weighted residuals and surcharges, with which the step must be found again.
   */
  correct(change: Rows, weightedResiduals: Rows, pairs: Pairs): void {
    const { sides, byTerm, dualSteps } = this;
    const { slacks, duals, aims, slackSteps } = pairs;
    const stepOf = (pair: number, dualStep: number): number =>
      (aims[pair] - slacks[pair] * (duals[pair] + dualStep)) / duals[pair];
    this.terms.gather(change, this.injections.steps, byTerm);
    sides.forEach(({ slopes, excess, pair, price }, side) => {
      const overrun = price < Infinity ? aims[pair + 1] / duals[pair + 1] : 0;
      dualSteps[side] = excess + dot(slopes, byTerm) + aims[pair] / duals[pair] - overrun;
    });
    this.complement.solve(dualSteps);
    sides.forEach(({ pair, price }, side) => {
      slackSteps[pair] = stepOf(pair, dualSteps[side]);
      if (price < Infinity) slackSteps[pair + 1] = stepOf(pair + 1, -dualSteps[side]);
    });
    this.exert((side) => dualSteps[side], weightedResiduals);
  }

  /** For each limit, what a p.u. more of its quantity costs; and what the overruns cost. */
  prices({ duals }: Pairs): { linearPrices: Float64Array; penalty: number } {
    const linearPrices = new Float64Array(this.limitCount);
    let penalty = 0;
    for (const { limit, sign, pair, price, excess } of this.sides) {
      linearPrices[limit] += sign * duals[pair];
      if (price < Infinity) penalty += price * Math.max(excess, 0);
    }
    return { linearPrices, penalty };
  }

  private findExcesses(): void {
    this.terms.writeValues(this.byTerm);
    for (const side of this.sides) side.excess = dot(side.slopes, this.byTerm) - side.bound;
  }

  private exert(forceOf: (side: number) => number, weightedResiduals: Rows): void {
    this.byTerm.fill(0);
    this.sides.forEach(({ slopes }, side) => addScaled(this.byTerm, forceOf(side), slopes));
    this.terms.spread(this.byTerm, weightedResiduals, this.injections.surcharges);
  }
}
