import { ABSENT } from '../../app/report/format.ts';
import type { Term } from '../../app/report/glossary.ts';

/** A labelled value, already formatted and with its unit. */
export interface Fact {
  label: string;
  value: string;
  help?: string;
}

export function termFact({ label, text }: Term, value: string): Fact {
  return { label, help: text, value };
}

export function explainTerms(terms: Term[]): Fact[] {
  return terms.map(({ label, text }) => ({ label, value: text }));
}

/** In local time, in a form that sorts as text. */
export function formatMoment(iso: string): string {
  return new Date(iso).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

export function knownFacts(facts: Fact[]): Fact[] {
  return facts.filter(({ value }) => value !== ABSENT);
}

/** As a report words them. */
export function reportedFacts(facts: { label: string; text: string }[]): Fact[] {
  return facts.map(({ label, text }) => ({ label, value: text }));
}
