import type { Violation } from '../grid/assessment.ts';
import type { RestoredResult } from '../study/results.ts';

/** One limit or load, at its worst over a batch. */
export interface RecurringViolation {
  violation: Violation;
  /** Where it is worst. */
  scenario: string;
  /** How many scenarios break it. */
  scenarios: number;
}

/** Worst first. One overloaded branch is one row, however many scenarios overload it. */
export function recurringViolations(results: RestoredResult[]): RecurringViolation[] {
  const byPlace = new Map<string, RecurringViolation>();
  for (const { scenario, assessment } of results) {
    for (const violation of assessment.violations) {
      const place = `${violation.kind} ${violation.id}`;
      const seen = byPlace.get(place);
      const worst = seen && seen.violation.severity >= violation.severity ? seen : { violation, scenario };
      byPlace.set(place, { ...worst, scenarios: (seen?.scenarios ?? 0) + 1 });
    }
  }
  return [...byPlace.values()].sort((a, b) => b.violation.severity - a.violation.severity);
}
