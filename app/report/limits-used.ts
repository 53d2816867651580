import type { OutageSettings } from '../outages/outage.ts';

/** A case that is exported after a contingency keeps its normal limits, so the page and the file say which applied. */
export function limitsUsed({
  rating,
  voltageMargin,
}: Pick<OutageSettings, 'rating' | 'voltageMargin'>): string {
  const margin = voltageMargin ? `, and by voltage limits widened by ${voltageMargin} p.u` : '';
  return `Judged by rating ${rating.toUpperCase()}${margin}.`;
}
