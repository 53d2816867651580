// The best set of projects for a few hours: the one that misses the fewest of them, and then the cheapest.
import { type Sizes, withSize } from './choices.ts';
import type { Cures } from './cures.ts';
import type { Ledger } from './ledger.ts';

/** In buses solved. Every set of the candidates is tried where one trial of each takes no more. */
const EFFORT_OF_EVERY_SET = 100_000;
/** A candidate is not exchanged for others unless the multipliers give it this share of some hour's shortfall. */
const LEAST_RELIEF = 0.02;
/** The steps by which a sized choice is raised, to see whether the others can then shrink by more. */
const TRADES = [Infinity, 16, 4, 1];
/** The most promising candidates that are swapped in, and how many sets are tried: by effort, but no fewer than `least`. */
const SWAPS = { candidates: 10, effort: 20_000, least: 20 };
const CHEAPER = 1 - 1e-9;

export class Search {
  /** The hours that it looks at. The one that last ruled a set out comes first. */
  readonly hours: number[] = [];
  private readonly ledger: Ledger;
  private readonly cures: Cures;

  constructor(ledger: Ledger, cures: Cures) {
    this.ledger = ledger;
    this.cures = cures;
  }

  /** `last` was the best before the latest hours were added. Without `isThorough`, it is only mended. */
  best(last: Sizes, isThorough: boolean): Sizes {
    const { ledger } = this;
    const { choices, bench } = ledger;
    const isFew = 2 ** choices.length * bench.effort <= EFFORT_OF_EVERY_SET;
    if (isFew && choices.every(({ largest }) => largest === 1)) return this.bestOfEverySet();
    let best = this.mended(last);
    while (isThorough) {
      const better = this.exchanged(best) ?? this.swapped(best);
      if (!better) break;
      best = better;
    }
    return best;
  }

  /** How many of its hours these sizes miss. It stops counting past `most`. */
  misses(sizes: Sizes, most = Infinity): number {
    const { ledger } = this;
    if (!ledger.fits(sizes)) return Infinity;
    const unknown = this.hours.filter((hour) => ledger.inferred(sizes, hour) === undefined);
    let count = this.hours.filter((hour) => ledger.inferred(sizes, hour) === false).length;
    for (const hour of unknown) {
      if (count > most) break;
      if (ledger.isMet(sizes, hour)) continue;
      count++;
      this.bringForward(hour);
    }
    return count;
  }

  private bringForward(hour: number): void {
    this.hours.unshift(...this.hours.splice(this.hours.indexOf(hour), 1));
  }

  private isBetter(sizes: Sizes, than: Sizes): boolean {
    const { ledger } = this;
    const most = this.misses(than) - Number(ledger.costOf(sizes) >= CHEAPER * ledger.costOf(than));
    return most >= 0 && this.misses(sizes, most) <= most;
  }

  private bestOfEverySet(): Sizes {
    const { ledger } = this;
    const sets = Array.from({ length: 2 ** ledger.choices.length }, (_, set) => {
      const sizes = ledger.choices.map((_, at) => (set >> at) & 1);
      return { sizes, cost: ledger.costOf(sizes), count: sizes.filter(Boolean).length };
    }).sort((a, b) => a.cost - b.cost || a.count - b.count);
    // A set that misses nothing rules out each cheaper one at its first miss, so it is looked for first.
    for (let most = 0; ; most++) {
      const found = sets.find(({ sizes }) => this.misses(sizes, most) <= most);
      if (found) return found.sizes;
    }
  }

  /** Joins it with the cure of each hour that it misses, and sheds what is then needless. */
  private mended(last: Sizes): Sizes {
    const { ledger } = this;
    let best = last;
    for (const hour of [...this.hours]) {
      const cure = ledger.isMet(best, hour) ? undefined : ledger.cureOf(hour);
      if (!cure) continue;
      const joined = ledger.choices.map(({ largest }, at) =>
        Math.min(Math.max(best[at] ?? 0, cure[at] ?? 0), largest),
      );
      for (const rival of [joined, cure]) if (this.isBetter(rival, best)) best = rival;
    }
    const isNew = (at: number): number => Number(!last[at]);
    return this.shrunk(
      best,
      this.dearestFirst(best).sort((a, b) => isNew(b) - isNew(a)),
    );
  }

  /** The first improvement: more of one choice and less of the others, or none of one and more of the others. */
  private exchanged(best: Sizes): Sizes | undefined {
    const { choices } = this.ledger;
    const chosen = this.dearestFirst(best);
    for (const trade of TRADES)
      for (const at of this.promising()) {
        const [size, { largest, neverHarms }] = [best[at] ?? 0, choices[at]];
        if (size === largest || (trade < Infinity && size === 0)) continue;
        const more = withSize(best, at, Math.min(size + trade, largest));
        if (!neverHarms && this.misses(more, this.misses(best)) > this.misses(best)) continue;
        const rival = this.shrunk(more, [...chosen.filter((other) => other !== at), at], best);
        if (this.isBetter(rival, best)) return rival;
      }
    for (const at of chosen) {
      const others = withSize(this.cures.generous(best), at, 0);
      const risky = this.promising().filter((other) => other !== at && !choices[other].neverHarms);
      for (const start of [others, risky.reduce((sizes, other) => withSize(sizes, other, 1), others)]) {
        if (this.misses(start, this.misses(best)) > this.misses(best)) continue;
        const rival = this.shrunk(start, this.dearestFirst(start));
        if (this.isBetter(rival, best)) return rival;
      }
    }
    return undefined;
  }

  /** The cheapest better set with one or two candidates in place of one or two others, as far as can be afforded. */
  private swapped(best: Sizes): Sizes | undefined {
    const { ledger } = this;
    const isCandidate = (at: number): boolean => ledger.choices[at].largest === 1;
    const upToTwo = (all: number[]): number[][] =>
      all.flatMap((first, at) => [[first], ...all.slice(at + 1).map((second) => [first, second])]);
    const others = this.promising()
      .filter((at) => isCandidate(at) && !best[at])
      .slice(0, SWAPS.candidates);
    const set = (sizes: Sizes, own: number[], size: number): Sizes =>
      own.reduce((next, at) => withSize(next, at, size), sizes);
    const most = ledger.costOf(best);
    return upToTwo(this.dearestFirst(best).filter(isCandidate))
      .flatMap((dropped) => upToTwo(others).map((added) => set(set(best, dropped, 0), added, 1)))
      .map((sizes) => ({ sizes, cost: ledger.costOf(sizes) }))
      .filter(({ cost }) => cost < most)
      .slice(0, Math.max(SWAPS.least, SWAPS.effort / ledger.bench.effort))
      .sort((a, b) => a.cost - b.cost)
      .find(({ sizes }) => this.isBetter(sizes, best))?.sizes;
  }

  /** Makes each choice in turn as small as the hours that are met allow. */
  private shrunk(start: Sizes, order: number[], toBeat?: Sizes): Sizes {
    const { ledger } = this;
    let sizes = start;
    for (const at of order) {
      const isLast = at === order.at(-1);
      // Where nothing else could shrink, the choice that was raised would only come down again.
      if (isLast && toBeat && sizes === start && this.misses(start) >= this.misses(toBeat)) return toBeat;
      const least = this.leastSize(sizes, at);
      const smaller = withSize(sizes, at, least);
      if (least < sizes[at] && ledger.fits(smaller) && this.misses(smaller) <= this.misses(sizes))
        sizes = smaller;
    }
    return sizes;
  }

  /** By bisection on each hour that needs more than those before it. */
  private leastSize(sizes: Sizes, at: number): number {
    const { ledger } = this;
    const isMet = (size: number, hour: number): boolean => ledger.isMet(withSize(sizes, at, size), hour);
    let least = 0;
    for (const hour of [...this.hours]) {
      if (least === sizes[at]) break;
      if (isMet(least, hour) || !isMet(sizes[at], hour)) continue;
      this.bringForward(hour);
      let enough = sizes[at];
      // A choice is most often as small as it can be already.
      for (let probe = enough - 1; enough - least > 1; probe = (least + enough) >> 1)
        if (isMet(probe, hour)) enough = probe;
        else least = probe;
      least = enough;
    }
    return least;
  }

  private dearestFirst(sizes: Sizes): number[] {
    const cost = (at: number): number => this.ledger.choices[at].projectAt(sizes[at]).cost;
    return [...sizes.keys()].filter((at) => sizes[at] > 0).sort((a, b) => cost(b) - cost(a));
  }

  /** By the share of a shortfall that the multipliers promise for each unit of cost. */
  private promising(): number[] {
    const { ledger } = this;
    const failed = this.hours.map((hour) => ledger.trial([], hour)).filter(({ met }) => !met);
    const shares = ledger.choices.map((_, at) =>
      Math.max(
        0,
        ...failed
          .map(({ reliefs, shortfall }) => (reliefs?.[at] ?? NaN) / shortfall)
          .map((share) => (Number.isNaN(share) ? 1 : Math.min(share, 1))),
      ),
    );
    const merit = (at: number): number =>
      shares[at] / (ledger.choices[at].projectAt(1).cost + Number.EPSILON);
    return [...shares.keys()].filter((at) => shares[at] >= LEAST_RELIEF).sort((a, b) => merit(b) - merit(a));
  }
}
