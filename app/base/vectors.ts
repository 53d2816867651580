declare const layout: unique symbol;

/** A vector whose layout has a name. A plain array may stand for any of them, but none for another. */
export type Vector<Layout extends string> = Float64Array & { readonly [layout]?: Layout };

export function countPresent(values: Float64Array): number {
  let count = 0;
  for (let index = 0; index < values.length; index++) if (!Number.isNaN(values[index])) count++;
  return count;
}

export function isComplete(values: Float64Array): boolean {
  return countPresent(values) === values.length;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** NaN for no values, as are the quantiles. */
export function mean(values: readonly number[] | Float64Array): number {
  return sum(values) / values.length;
}

export const meanOrNull = (values: readonly number[]): number | null =>
  values.length > 0 ? mean(values) : null;

export function quantile(values: readonly number[] | Float64Array, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

/** A number for each item. `Float64Array.from` takes several times as long. */
export function columnOf<Item>(
  items: ArrayLike<Item>,
  value: (item: Item, index: number) => number,
): Float64Array<ArrayBuffer> {
  const column = new Float64Array(items.length);
  for (let index = 0; index < items.length; index++) column[index] = value(items[index], index);
  return column;
}
