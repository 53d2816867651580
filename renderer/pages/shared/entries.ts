import type { DatasetFacts, Entry, ItemKind } from '../../../app/api/items.ts';
import { type TrainSettings, withDefaults } from '../../../app/learn/settings.ts';
import { type Column, textColumn } from '../../../app/report/columns.ts';
import { countOf, formatCount } from '../../../app/report/format.ts';
import { HOLD_TERMS, METHOD_TERMS, RECIPE_TERMS, sourceLabel, TERMS } from '../../../app/report/glossary.ts';
import { isEstimation } from '../../../app/report/restoration-verdict.ts';
import type { RestoreSettings } from '../../../app/run/restore/results.ts';
import { useLibrary } from '../../stores/library.ts';
import { type Fact, formatMoment, termFact } from '../../ui/facts.ts';

export function nameOf(kind: ItemKind, id: number | null): string | undefined {
  return useLibrary().find(kind, id)?.name;
}

export const CASE_COLUMN: Column<{ caseId: number }> = textColumn(
  { key: 'case', title: 'Case' },
  ({ caseId }) => nameOf('case', caseId),
);

export function sourceList(sources: readonly string[]): string {
  return sources.map(sourceLabel).join(', ');
}

export function sourcesOf({ sources }: DatasetFacts): string[] {
  return sources.map(({ source }) => source);
}

export function describeSplit({ train, test }: DatasetFacts): string {
  return train > 0
    ? `${formatCount(train)} training and ${countOf(test, 'test scenario')}`
    : countOf(test, 'scenario');
}

export function entryFacts({ createdAt, version }: Entry): Fact[] {
  return [
    { label: 'Created', value: formatMoment(createdAt) },
    { label: 'GridMend version', value: version },
  ];
}

/** Of a training, a comparison or a restoration. */
export function settingFacts(settings: TrainSettings | RestoreSettings): Fact[] {
  const sources = { label: 'Sources', value: sourceList(settings.sources), help: TERMS.source.text };
  const hold = termFact(TERMS.hold, HOLD_TERMS[settings.hold].label);
  if ('method' in settings) {
    const method = termFact(TERMS.method, METHOD_TERMS[settings.method].label);
    const finish =
      'finish' in settings && settings.finish ? [{ label: 'Finish', value: 'To the AC optimum' }] : [];
    return [sources, method, ...(isEstimation(settings.method) ? [hold] : []), ...finish];
  }
  const recipe = termFact(TERMS.recipe, RECIPE_TERMS[settings.recipe].label);
  return [sources, recipe, hold, { label: 'Seed', value: String(settings.seed) }];
}

export function adamFacts(settings: TrainSettings): Fact[] {
  const { steps, batchSize, learningRate } = withDefaults(settings);
  return [
    { label: 'Steps', value: formatCount(steps) },
    { label: 'Batch size', value: formatCount(batchSize) },
    { label: 'Learning rate', value: String(learningRate) },
  ];
}

export function provenance(
  entry: Entry & { origin: string; sha256: string; credit?: string | null },
): Fact[] {
  return [
    { label: 'From', value: entry.origin },
    ...(entry.credit ? [{ label: 'Credit', value: entry.credit }] : []),
    ...entryFacts(entry),
    { label: 'SHA-256', value: entry.sha256 },
  ];
}

/** True solutions that are missing can be solved. */
export function canTrain({ train }: DatasetFacts): boolean {
  return train > 0;
}

export function canCompare(facts: DatasetFacts): boolean {
  return canTrain(facts) && facts.test > 0;
}
