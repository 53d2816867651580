/** The golden ratio's fraction. Its multiples fill an interval evenly, and never fall in step with the day. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** At most so many of the hours, in order: one from each equal stretch, at a place that moves from one to the next. */
export function evenly<Hour>(hours: readonly Hour[], most: number): Hour[] {
  if (hours.length <= most) return [...hours];
  return Array.from({ length: most }, (_, at) => {
    const [start, end] = [at, at + 1].map((stretch) => Math.floor((stretch * hours.length) / most));
    return hours[start + Math.floor(((0.5 + at * GOLDEN) % 1) * (end - start))];
  });
}
