// A voltage's distance from its target has a price, as vm - target = over - under with both parts positive. Their duals
// are the two prices less and plus one multiplier, so the Newton system loses all three to a weight on the voltage.
import type { Rows } from '../../grid/rows.ts';
import type { VoltageTarget } from '../../opf/injection.ts';
import type { LocalModel } from '../local-model.ts';
import type { Pairs } from './pairs.ts';

export class VoltageTargets {
  readonly pairCount: number;
  private readonly targets: readonly VoltageTarget[];
  /** h(x), whose first rows are the voltages. */
  private readonly values: Rows;
  /** Each target has the pair of `over`, and then that of `under`. */
  private firstPair = 0;

  constructor(values: Rows, targets: readonly VoltageTarget[] = []) {
    this.values = values;
    this.targets = targets;
    this.pairCount = 2 * targets.length;
  }

  start(pairs: Pairs, gap: number): void {
    this.firstPair = pairs.count;
    for (const { priceAbove, priceBelow } of this.targets) {
      const dual = (priceAbove + priceBelow) / 2;
      pairs.add(gap / dual, dual);
      pairs.add(gap / dual, dual);
    }
  }

  /** Adds the targets at their present duals, with the barrier's stiffness. */
  addBarrierTerms({ weights, weightedResiduals }: LocalModel, pairs: Pairs): void {
    const { targets } = this;
    for (let at = 0, over = this.firstPair; at < targets.length; at++, over += 2) {
      weights[targets[at].bus] += 1 / complianceOf(pairs, over);
      weightedResiduals[targets[at].bus] -= targets[at].priceAbove - pairs.duals[over];
    }
  }

  addAims({ weightedResiduals }: LocalModel, pairs: Pairs): void {
    const { targets } = this;
    for (let at = 0, over = this.firstPair; at < targets.length; at++, over += 2)
      weightedResiduals[targets[at].bus] -= this.multiplierStep(targets[at], pairs, over, 0);
  }

  /** The slacks' steps, when h(x) changes by `change`. */
  findSteps(change: Rows, pairs: Pairs): void {
    const { targets } = this;
    const { slacks, duals, aims, slackSteps } = pairs;
    for (let at = 0, over = this.firstPair; at < targets.length; at++, over += 2) {
      const under = over + 1;
      const step = this.multiplierStep(targets[at], pairs, over, change[targets[at].bus]);
      slackSteps[over] = (aims[over] + slacks[over] * step) / duals[over] - slacks[over];
      slackSteps[under] = (aims[under] - slacks[under] * step) / duals[under] - slacks[under];
    }
  }

  cost(): number {
    return this.targets.reduce((sum, { bus, vm, priceAbove, priceBelow }) => {
      const distance = this.values[bus] - vm;
      return sum + distance * (distance > 0 ? priceAbove : -priceBelow);
    }, 0);
  }

  private multiplierStep({ bus, vm }: VoltageTarget, pairs: Pairs, over: number, change: number): number {
    const { aims, duals } = pairs;
    const aimed = aims[over] / duals[over] - aims[over + 1] / duals[over + 1];
    return (this.values[bus] + change - vm - aimed) / complianceOf(pairs, over);
  }
}

const complianceOf = ({ slacks, duals }: Pairs, over: number): number =>
  slacks[over] / duals[over] + slacks[over + 1] / duals[over + 1];
