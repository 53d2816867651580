/** A labelled value, already formatted and with its unit. */
export interface Fact {
  label: string;
  value: string;
  help?: string;
}

export function termFact({ label, text }: { label: string; text: string }, value: string): Fact {
  return { label, help: text, value };
}

/** In local time, in a form that sorts as text. */
export function formatMoment(iso: string): string {
  return new Date(iso).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}
