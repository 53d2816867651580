/** Lazily, so that a long study is never held whole. */
export function* mapped<Item, Part>(items: Iterable<Item>, partOf: (item: Item) => Part): Generator<Part> {
  for (const item of items) yield partOf(item);
}
