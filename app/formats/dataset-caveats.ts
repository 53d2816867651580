// What the tables of a dataset folder cannot say of a scenario, such as that its loads were only assumed.
import { type Scenario, type Split, SPLITS, type StoredDataset } from '../grid/dataset.ts';
import type { Caveat } from './dataset-manifest.ts';

export function caveatsOf(dataset: StoredDataset): Caveat[] {
  return SPLITS.flatMap((split) => {
    const byText = new Map<string, Caveat>();
    for (const { id, caveats = [] } of dataset[split])
      for (const text of caveats) {
        const caveat = byText.get(text) ?? { text, split, ids: [] };
        caveat.ids.push(id);
        byText.set(text, caveat);
      }
    return [...byText.values()];
  });
}

export async function* withCaveats(
  scenarios: Iterable<Scenario> | AsyncIterable<Scenario>,
  split: Split,
  caveats: Caveat[] = [],
): AsyncGenerator<Scenario> {
  const own = caveats
    .filter((caveat) => caveat.split === split)
    .map(({ text, ids }) => ({ text, ids: new Set(ids) }));
  for await (const scenario of scenarios) {
    const texts = own.filter(({ ids }) => ids.has(scenario.id)).map(({ text }) => text);
    yield texts.length > 0
      ? { ...scenario, caveats: [...new Set([...texts, ...(scenario.caveats ?? [])])] }
      : scenario;
  }
}
