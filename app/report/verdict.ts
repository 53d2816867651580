import { countOf, formatCount, formatNumber } from './format.ts';
import type { Summary, TypicalError } from '../run/restore/results.ts';

/** A result in plain words. */
export interface Verdict {
  tone: 'good' | 'warning' | 'bad';
  headline: string;
  /** Whole sentences, the most important first. */
  points: string[];
}

export function feasibleCount({ feasibleShare, scenarios }: Summary): number {
  return Math.round(feasibleShare * scenarios);
}

/** "all 80 scenarios", "none of the 80 scenarios", "3 of 80 scenarios". */
export function scenariosOutOf(count: number, total: number): string {
  const all = countOf(total, 'scenario');
  if (total > 1 && count === total) return `all ${all}`;
  return total > 1 && count === 0 ? `none of the ${all}` : `${formatCount(count)} of ${all}`;
}

export function formatFactor(factor: number): string {
  return `${formatNumber(Number(factor.toPrecision(2)), 2)} times`;
}

/** "0.00012 p.u. and 0.0034°". */
export function typicalErrorText({ vm, va }: TypicalError): string {
  return `${formatNumber(vm, 2)} p.u. and ${formatNumber(va, 2)}°`;
}

/** Empty where the errors are over every scenario that converged. */
export function scoredScope({ converged, scored = converged }: Summary): string {
  return scored < converged ? ` over the ${countOf(scored, 'scenario')} with a true solution` : '';
}
