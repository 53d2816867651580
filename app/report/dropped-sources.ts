import { listOf } from '../base/wording.ts';
import type { LearnedQuantity } from '../learn/model-summary.ts';
import { formatShare } from './format.ts';
import { sourceLabel } from './glossary.ts';

/** Below this share of the weight on every quantity, a source has no effect worth the time to solve it. */
const LEAST_TRUST = 0.01;

/** A sentence on the sources that a model has learned to do without, if there are any. */
export function droppedSourceNotes(sources: string[], learned: LearnedQuantity[]): string[] {
  const dropped = sources.filter(
    (name) => !learned.some(({ source, trust }) => source === name && trust >= LEAST_TRUST),
  );
  if (dropped.length === 0 || dropped.length === sources.length) return [];
  return [
    `The model gives ${listOf(dropped.map(sourceLabel))} less than ${formatShare(LEAST_TRUST)} of the weight on any quantity: it did as well without ${dropped.length > 1 ? 'them' : 'it'}.`,
  ];
}
