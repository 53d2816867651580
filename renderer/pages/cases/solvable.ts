import type { CaseFacts } from '../../../app/api/items.ts';

/** Why no OPF can be solved on the case, if that is so. */
export function unsolvable(facts: CaseFacts | undefined): string | undefined {
  if (!facts) return 'Import a case, or take a bundled one.';
  return facts.hasCosts ? undefined : 'This case has no generator costs. Add them on its page first.';
}
