import { clamp } from '../../base/vectors.ts';

const MOST_DOTS = 1000;
/** The lower figure keeps a 118-bus network whole, however many sources it has. */
const ELEMENT_RANGE = [120, 300] as const;

/** How many elements a chart of so many series can show, and stay legible and quick to draw. */
export function mostElements(seriesCount: number): number {
  return clamp(Math.floor(MOST_DOTS / seriesCount), ...ELEMENT_RANGE);
}

/** Of each stretch of a long list, keeps the item that scores highest by each measure, so that no peak is lost. */
export function keepPeaks<Item>(items: Item[], most: number, measures: ((item: Item) => number)[]): Item[] {
  if (items.length <= most) return items;
  const stretch = Math.ceil(items.length / Math.floor(most / measures.length));
  const kept: Item[] = [];
  for (let start = 0; start < items.length; start += stretch) {
    const part = items.slice(start, start + stretch);
    const peaks = measures.map((measure) => {
      const scores = part.map(measure);
      return scores.indexOf(Math.max(...scores));
    });
    kept.push(...part.filter((_, index) => peaks.includes(index)));
  }
  return kept;
}

/** The items that score highest, highest first. */
export function keepHighest<Item>(items: Item[], most: number, measure: (item: Item) => number): Item[] {
  const scored = items.map((item) => ({ item, score: measure(item) }));
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, most)
    .map(({ item }) => item);
}
