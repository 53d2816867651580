// What is done about a contingency that redispatch at the usual price does not secure: a start, a higher price, or nothing.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { Cut } from './cuts.ts';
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

export type Remedy = Record<'started' | 'stopped' | 'setAside', number[]>;

/** How often generators are started for one contingency, as long as each time leaves less than this share of its need. */
const MOST_ATTEMPTS = 4;
const PROGRESS = 0.7;
/** What is started for a worse contingency and relieves this share of a need may be enough for it. */
const HELPFUL_SHARE = 0.5;

export class Remedies {
  readonly setAside = new Set<number>();
  /** Those that may take the highest price. */
  private readonly dear = new Set<number>();
  /** By contingency: the generators that were started each time, and for what need. */
  private readonly attempts = new Map<number, { units: number[]; need: number }[]>();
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
      if (units.length > 0 && (isFinal || this.settings.usualPrice * need > forced)) {
        remedy.started.push(...units);
        this.attempts.set(outage, [...attempts, { units, need }]);
        this.dear.delete(outage);
      } else if (isFinal) {
        remedy.stopped.push(...attempts.flatMap((attempt) => attempt.units));
        remedy.setAside.push(outage);
        this.setAside.add(outage);
      } else this.dear.add(outage);
    }
    return remedy;
  }
}
