import type { Network } from '../../grid/network.ts';
import { rowLayout, type Rows } from '../../grid/rows.ts';
import { addScaled } from '../../sparse/vector.ts';
import { Limits } from '../limits.ts';
import type { LocalModel } from '../local-model.ts';
import type { Pairs } from './pairs.ts';

/** A limit is near once it has less than this share of the room that it has in an idle network, or fewer p.u. */
const NEAR = { share: 0.6, room: 0.12 };
const STIFFEST = 100;

/** The network's limits. Most flows and angles never come near theirs, so only those that do are given a pair. */
export class WatchedLimits {
  readonly count: number;
  private readonly limits: Limits;
  /** The excess above which each limit is to be watched; infinite once it is. */
  private readonly thresholds: Float64Array;
  private readonly watched: Int32Array;
  private watchedCount = 0;
  private readonly firstPair: number;
  /** For each branch, the stiffness that stands in for its far limits, at a gap of 1. */
  private readonly stiffness: Float64Array;

  constructor(network: Network, firstPair: number) {
    this.limits = new Limits(network, { injections: false });
    this.count = this.limits.count;
    this.firstPair = firstPair;
    this.stiffness = network.branches.bft.map((susceptance) => Math.min(Math.abs(susceptance), STIFFEST));
    this.watched = new Int32Array(this.count);
    this.limits.evaluate(new Float64Array(rowLayout(network).count).fill(1, 0, network.buses.count));
    this.thresholds = this.limits.excess.map((idle) => Math.min(NEAR.share * idle, -NEAR.room));
  }

  /**
   * Returns the largest excess. A limit that has come near starts with a product of `gap`, and a slack of at least
   * `margin`, or less where `prices` expect it to bind.
   */
  evaluate(values: Rows, pairs: Pairs, gap: number, margin: number, prices?: Rows): number {
    const { limits, thresholds, watched, firstPair } = this;
    const { slacks } = pairs;
    const largest = limits.evaluate(values);
    const { excess } = limits;
    // Curvature can leave a limit more room than its slack says. Such a slack would shrink to 0 and block every step.
    for (let at = 0; at < this.watchedCount; at++)
      if (slacks[firstPair + at] < -excess[watched[at]]) slacks[firstPair + at] = -excess[watched[at]];
    for (let limit = 0; limit < thresholds.length; limit++) {
      if (!(excess[limit] > thresholds[limit])) continue;
      thresholds[limit] = Infinity;
      watched[this.watchedCount++] = limit;
      const price = prices ? Math.max(limits.changeOf(limit, prices), 0) : 0;
      const slack = Math.max(
        price > 0 ? -excess[limit] : Math.abs(excess[limit]),
        Math.min(margin, gap / price),
      );
      pairs.add(slack, Math.max(gap / slack, price));
    }
    return largest;
  }

  /**
   * Adds the limits at their present duals, with the barrier's stiffness. The far ones leave some on the angles, which
   * would otherwise have no pivot while the multipliers are still small.
   */
  addBarrierTerms(model: LocalModel, pairs: Pairs): void {
    const { limits, watched, watchedCount } = this;
    const { slacks, duals } = pairs;
    addScaled(model.angleWeights, pairs.meanGap(), this.stiffness);
    for (let at = 0, pair = this.firstPair; at < watchedCount; at++, pair++)
      limits.addQuadratic(model, watched[at], duals[pair], duals[pair] / slacks[pair]);
  }

  /** Adds what the pairs' aims, and any excess, ask of the step. */
  addAims(model: LocalModel, { slacks, duals, aims }: Pairs): void {
    const { limits, watched, watchedCount } = this;
    for (let at = 0, pair = this.firstPair; at < watchedCount; at++, pair++)
      limits.addGradient(
        model,
        watched[at],
        (aims[pair] + duals[pair] * limits.excess[watched[at]]) / slacks[pair],
      );
  }

  /** The slacks' steps, when h(x) changes by `change`. */
  findSteps(change: Rows, { slacks, slackSteps }: Pairs): void {
    const { limits, watched, watchedCount } = this;
    for (let at = 0, pair = this.firstPair; at < watchedCount; at++, pair++)
      slackSteps[pair] = -limits.excess[watched[at]] - slacks[pair] - limits.changeOf(watched[at], change);
  }

  /** Uses up the model. */
  prices(model: LocalModel, { duals }: Pairs): { limitPrices: Rows; anglePrices: Float64Array } {
    for (const part of [model.weightedResiduals, model.angleWeights]) part.fill(0);
    for (let at = 0, pair = this.firstPair; at < this.watchedCount; at++, pair++)
      this.limits.addQuadratic(model, this.watched[at], -duals[pair], duals[pair]);
    return { limitPrices: model.weightedResiduals, anglePrices: model.angleWeights };
  }
}
