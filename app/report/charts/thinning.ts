/** More points than this are neither legible nor quick to draw. */
export const MOST_POINTS = 300;

/** Of each stretch of a long list, keeps the item that scores highest by each measure, so that no peak is lost. */
export function keepPeaks<Item>(items: Item[], most: number, measures: ((item: Item) => number)[]): Item[] {
  if (items.length <= most) return items;
  const stretch = Math.ceil(items.length / Math.floor(most / measures.length));
  const kept: Item[] = [];
  for (let start = 0; start < items.length; start += stretch) {
    const part = items.slice(start, start + stretch);
    const peaks = measures.map((measure) => part.reduce((a, b) => (measure(b) > measure(a) ? b : a)));
    kept.push(...part.filter((item) => peaks.includes(item)));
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
