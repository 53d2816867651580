// The acceptance rules of Wächter and Biegler, Math. Program. 106(1), 2006, section 2.3, with their constants.

const VIOLATION_MARGIN = 1e-5;
const MERIT_MARGIN = 1e-8;
const ARMIJO_SHARE = 1e-8;
const SLOPE_EXPONENT = 2.3;
const VIOLATION_EXPONENT = 1.1;
/** Changes of the merit below this share of it are rounding. */
const ROUNDING = 1e-13;

/** The two things that a step may improve. The merit is the objective with its barrier. */
export interface Score {
  violation: number;
  merit: number;
}

/** Accepts a point if no earlier one was both more feasible and cheaper. */
export class Filter {
  private entries: Score[] = [];
  private readonly largestViolation: number;
  private readonly smallViolation: number;

  constructor(startViolation: number) {
    this.largestViolation = 1e4 * Math.max(1, startViolation);
    this.smallViolation = 1e-4 * Math.max(1, startViolation);
  }

  clear(): void {
    this.entries = [];
  }

  /** Judges a trial at `length` along a step whose merit has this `slope`, and remembers what it must. */
  admit(current: Score, trial: Score, slope: number, length: number): boolean {
    if (!Number.isFinite(trial.merit) || !(trial.violation <= this.largestViolation)) return false;
    const merit = trial.merit - ROUNDING * Math.abs(current.merit);
    const improvesOn = (entry: Score): boolean => trial.violation <= entry.violation || merit <= entry.merit;
    if (!this.entries.every(improvesOn)) return false;

    const promisesDescent =
      slope < 0 && length * (-slope) ** SLOPE_EXPONENT > current.violation ** VIOLATION_EXPONENT;
    const descends = merit <= current.merit + ARMIJO_SHARE * length * slope;
    if (promisesDescent && descends) return true;
    if (promisesDescent && current.violation <= this.smallViolation) return false;

    const entry = {
      violation: (1 - VIOLATION_MARGIN) * current.violation,
      merit: current.merit - MERIT_MARGIN * current.violation,
    };
    if (!improvesOn(entry)) return false;
    this.entries.push(entry);
    return true;
  }
}
