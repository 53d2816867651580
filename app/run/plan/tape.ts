// The trials of a plan, in the order in which they were made. The search takes the same course whenever it gets the
// same answers, so a stopped plan resumes by being played them again.
import type { Trial } from '../../planning/plan/trial.ts';
import type { Sink } from '../runner.ts';

export class Tape {
  private readonly earlier: readonly Trial[];
  private readonly store?: (trial: Trial) => void | Promise<void>;
  private played = 0;
  /** The search cannot wait for the store, so its trials go there with the next that can. */
  private readonly unstored: Trial[] = [];

  constructor(earlier: readonly Trial[] = [], store?: Tape['store']) {
    this.earlier = earlier;
    this.store = store;
  }

  one(make: () => Trial): Trial {
    if (this.played < this.earlier.length) return this.earlier[this.played++];
    const trial = make();
    this.unstored.push(trial);
    return trial;
  }

  /** `make` gives its sink the trials that this does not hold yet. */
  async many(count: number, make: (sink: Sink<Trial>) => Promise<unknown>): Promise<Trial[]> {
    const trials = this.earlier.slice(this.played, this.played + count);
    this.played += trials.length;
    if (trials.length === count) return trials;
    for (const trial of this.unstored.splice(0)) await this.store?.(trial);
    await make({ held: trials.length, write: (trial) => (trials.push(trial), this.store?.(trial)) });
    return trials;
  }
}
