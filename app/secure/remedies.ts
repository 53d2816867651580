// What is done about a contingency that redispatch at the usual price does not secure: a start, a higher price, or nothing.
import type { OperatingCase } from '../flow/operating-case.ts';
import { binds, type Cut, isOpposed } from './cuts.ts';
import type { Screened } from './move-screen.ts';
import { excessOf, keyOf, quantityOf } from './quantities.ts';
import type { SecuringSettings } from './settings.ts';
import { reliefOf, startsFor } from './starts.ts';

/** A contingency with a limit that `need` more of relief would meet. Without a cut, nothing is known that would help. */
export interface Unmet {
  outage: number;
  cut?: Cut;
  need: number;
  /** Not even the highest price would do. */
  isFinal: boolean;
}

export interface Remedy extends Record<'started' | 'stopped', number[]> {
  setAside: Unmet[];
}

/** Generators that were started for a cut, and the relief that it needed then. */
export interface Attempt {
  cut: Cut;
  units: number[];
  need: number;
}

/** How often generators are started for one contingency, as long as each time leaves less than this share of its need. */
const MOST_ATTEMPTS = 4;
const PROGRESS = 0.7;
/** What is started for a worse contingency and relieves this share of a need may be enough for it. */
const HELPFUL_SHARE = 0.5;
/** A cut with less than this share of another's price does not hold that one back. */
const OPPONENT_SHARE = 0.1;
const SEVERAL = 6;

export class Remedies {
  /** Each with the contingencies whose binding limits pulled against it. */
  readonly setAside = new Map<number, number[]>();
  /** By contingency, as long as it is not set aside. */
  readonly attempts = new Map<number, Attempt[]>();
  /** Those that may take the highest price. */
  private readonly dear = new Set<number>();
  /** By limit, how many contingencies were set aside for it. */
  private readonly setAsideFor = new Map<string, number>();
  private readonly standby: readonly number[];
  private readonly settings: SecuringSettings;

  constructor(standby: readonly number[], settings: SecuringSettings) {
    this.standby = standby;
    this.settings = settings;
  }

  priceOf({ outage, quantity }: Cut): number {
    return this.dear.has(outage) ? this.settings.highestPrices[quantity.kind] : this.settings.usualPrice;
  }

  isDear(outage: number): boolean {
    return this.dear.has(outage);
  }

  /** `levelOf` is as in a `Reach`. What had been started for a contingency that is now set aside stops again. */
  choose(
    { structure, changes }: OperatingCase,
    unmet: readonly Unmet[],
    levelOf: (cut: Cut) => number,
    cuts: readonly Cut[],
  ): Remedy {
    const remedy: Remedy = { started: [], stopped: [], setAside: [] };
    const idle = new Set(changes.idleUnits);
    const worstFirst = unmet.toSorted((a, b) => Number(b.isFinal) - Number(a.isFinal) || b.need - a.need);
    for (const [outage, [{ cut, need, isFinal }]] of Map.groupBy(worstFirst, (own) => own.outage)) {
      const attempts = this.attempts.get(outage) ?? [];
      const standby = this.standby.filter((unit) => idle.has(unit) && !remedy.started.includes(unit));
      const level = cut && this.standby.length > 0 ? levelOf(cut) : 0;
      const relief = remedy.started.reduce(
        (sum, unit) => sum + (cut ? reliefOf(cut, level, structure, unit) : 0),
        0,
      );
      if (relief > HELPFUL_SHARE * need) continue;
      const isPromising =
        attempts.length < MOST_ATTEMPTS && need < PROGRESS * (attempts.at(-1)?.need ?? Infinity);
      const units = cut && isPromising ? startsFor(cut, need, level, structure, standby) : [];
      const forced = units.reduce((sum, unit) => sum + structure.generators.pmin[unit], 0);
      if (cut && units.length > 0 && (isFinal || this.settings.usualPrice * need > forced)) {
        remedy.started.push(...units);
        this.attempts.set(outage, [...attempts, { cut, units, need }]);
        this.dear.delete(outage);
      } else if (isFinal) {
        remedy.stopped.push(...attempts.flatMap((attempt) => attempt.units));
        remedy.setAside.push({ outage, cut, need, isFinal });
        this.attempts.delete(outage);
        // One that is out of reach by itself was never priced, and has no opponent to blame.
        const opponents = cuts.filter(
          (other) => cut && binds(cut) && other.price > OPPONENT_SHARE * cut.price && isOpposed(cut, other),
        );
        this.setAside.set(outage, [...new Set(opponents.map((other) => other.outage))]);
      } else this.dear.add(outage);
    }
    return remedy;
  }

  /**
   * A limit for which several contingencies have been given up is at fault itself, as when the intact grid is already at
   * it. All that break it by more than could be relieved are then set aside at once.
   */
  setAsideAlike({ cut, need }: Unmet, screenAll: () => Screened[]): void {
    if (!cut || cut.quantity.kind === 'support') return;
    const key = keyOf(cut.quantity);
    const count = (this.setAsideFor.get(key) ?? 0) + 1;
    this.setAsideFor.set(key, count);
    if (count < SEVERAL) return;
    for (const { outage, breaches } of screenAll()) {
      const isAlike = breaches.some(
        (own) => keyOf(quantityOf(own)) === key && excessOf(own) > cut.excess - need,
      );
      if (isAlike && !this.setAside.has(outage)) this.setAside.set(outage, []);
    }
  }
}
