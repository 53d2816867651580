// Shares what a table gives for a whole plant among its generators.
import type { Case } from '../../grid/case.ts';
import type { Feed } from './feeds.ts';
import type { Quantity } from './series.ts';
import type { Plant } from './unit-names.ts';

interface Sharing {
  unitsOut: number[];
  /** By generator row: above 0 if it runs, and NaN where no table says. Given if minimum outputs are to be kept. */
  states?: Float64Array;
}

/** By generator row, NaN where the feeds have nothing. A status holds for `each` generator of a plant. */
export function gather(
  grid: Case,
  feeds: Feed<Plant>[],
  quantity: Quantity,
  hour: number,
  sharing: Sharing | 'each',
): Float64Array {
  const values = new Float64Array(grid.generators.length).fill(NaN);
  for (const feed of feeds) {
    const value = feed.quantity === quantity ? feed.value(hour) : NaN;
    if (Number.isNaN(value)) continue;
    const shares =
      sharing === 'each' || feed.target.length === 1
        ? undefined
        : sharesOf(grid, feed.target, value, sharing);
    feed.target.forEach((row, at) => (values[row] = (values[row] || 0) + value * (shares?.[at] ?? 1)));
  }
  return values;
}

/** By Pmax, among those that are neither out nor off. The last ones stay off while that brings the others up to Pmin. */
function sharesOf({ generators }: Case, plant: Plant, mw: number, { unitsOut, states }: Sharing): number[] {
  const inService = plant.filter((row) => !unitsOut.includes(row));
  const able = inService.filter((row) => states?.[row] !== 0);
  let running = [able, inService, plant].find(({ length }) => length > 0) ?? plant;
  const isSized = running.every((row) => generators[row].pmax > 0 && generators[row].pmax < Infinity);
  const sizeOf = (row: number): number => (isSized ? generators[row].pmax : 1);
  const total = (rows: Plant): number => rows.reduce((sum, row) => sum + sizeOf(row), 0);
  const isTooLow = (row: number): boolean => (mw * sizeOf(row)) / total(running) < generators[row].pmin;
  while (states && isSized && mw > 0 && running.some(isTooLow)) {
    const spare = running.findLast((row) => !(states[row] > 0) && total(running) - sizeOf(row) >= mw);
    if (spare === undefined) break;
    running = running.filter((row) => row !== spare);
  }
  return plant.map((row) => (running.includes(row) ? sizeOf(row) / total(running) : 0));
}
