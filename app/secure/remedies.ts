// What is done about a contingency that redispatch at the usual price does not secure: a start, a higher price, or nothing.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { Cut } from './cuts.ts';
import type { SecuringSettings } from './settings.ts';
import { startsFor } from './starts.ts';

/** A contingency with a limit that `need` more of relief would meet. Without a cut, nothing is known that would help. */
export interface Unmet {
  outage: number;
  cut?: Cut;
  need: number;
  /** Not even the highest price would do. */
  isFinal: boolean;
}

/** How often generators are started for one contingency before it is set aside. */
const MOST_ATTEMPTS = 3;
/** A start that relieves this share of a need may be enough for it. */
const HELPFUL_SHARE = 0.2;

export class Remedies {
  readonly setAside = new Set<number>();
  /** Those that may take the highest price. */
  private readonly dear = new Set<number>();
  /** By contingency: the generators of each attempt. */
  private readonly starts = new Map<number, number[][]>();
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

  /**
   * Gives the case with what was started, and without what had been started for a contingency that is now set aside.
   * The cuts of the `changed` contingencies no longer hold.
   */
  apply(posed: OperatingCase, unmet: readonly Unmet[]): { revised: OperatingCase; changed: Set<number> } {
    const { structure, changes } = posed;
    const idle = new Set(changes.idleUnits);
    const [started, stopped]: number[][] = [[], []];
    const changed = new Set<number>();
    const worstFirst = unmet.toSorted((a, b) => Number(b.isFinal) - Number(a.isFinal) || b.need - a.need);
    for (const [outage, [{ cut, need, isFinal }]] of Map.groupBy(worstFirst, (own) => own.outage)) {
      const attempts = this.starts.get(outage) ?? [];
      const standby = this.standby.filter((unit) => idle.has(unit) && !started.includes(unit));
      const units = cut && attempts.length < MOST_ATTEMPTS ? startsFor(cut, need, structure, standby) : [];
      const forced = units.reduce((sum, unit) => sum + structure.generators.pmin[unit], 0);
      if (cut && startsFor(cut, HELPFUL_SHARE * need, structure, started).length > 0) changed.add(outage);
      else if (units.length > 0 && (isFinal || this.settings.usualPrice * need > forced)) {
        started.push(...units);
        this.starts.set(outage, [...attempts, units]);
        this.dear.delete(outage);
        changed.add(outage);
      } else if (isFinal) {
        stopped.push(...attempts.flat());
        this.starts.delete(outage);
        this.setAside.add(outage);
        changed.add(outage);
      } else this.dear.add(outage);
    }
    if (started.length + stopped.length === 0) return { revised: posed, changed };
    const idleUnits = [...[...idle].filter((unit) => !started.includes(unit)), ...stopped];
    return { revised: { ...posed, changes: { ...changes, idleUnits } }, changed };
  }
}
