// What a name may mean, where the case does not have it or the MW speak against it.
import type { Case, Generator } from '../../grid/case.ts';
import { nameKey } from '../../grid/element-lookup.ts';

export const SUGGESTIONS = 3;

/** A name that the table already has is a less likely meaning, by one edit. */
export function nearest(key: string, choices: { name: string; key: string; isTaken: boolean }[]): string[] {
  const number = /\d+/.exec(key)?.[0];
  return choices
    .map((choice) => {
      const isElsewhere = number !== undefined && !choice.key.split(' ').includes(number);
      return {
        ...choice,
        distance: editDistance(key, choice.key) + Number(choice.isTaken) + Number(isElsewhere),
      };
    })
    .sort((first, second) => first.distance - second.distance)
    .slice(0, SUGGESTIONS)
    .map(({ name }) => name);
}

function editDistance(first: string, second: string): number {
  const row = Int32Array.from({ length: second.length + 1 }, (_, at) => at);
  for (let i = 1; i <= Math.min(first.length, 80); i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= second.length; j++) {
      const best = Math.min(row[j] + 1, row[j - 1] + 1, diagonal + Number(first[i - 1] !== second[j - 1]));
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row[second.length];
}

/** The MW that a dispatch has for a name, in the hours in which it has any. All 0 if there are none. */
export interface Output {
  least: number;
  /** What it stays above in nine hours of ten. A start passes through less. */
  low: number;
  typical: number;
  most: number;
}

/** A limit or a forecast is passed only by more than rounding explains. */
export const ROUNDING_MW = 0.5;
/** Ratings differ between a case and a production-cost model, by season or by rounding. */
const LEEWAY = { share: 0.1, mw: 1 };

export const exceeds = (mw: number, { pmax }: Generator): boolean =>
  mw > pmax * (1 + LEEWAY.share) + LEEWAY.mw;

const isBelowMinimum = (mw: number, { pmin }: Generator): boolean =>
  mw > 0 && mw < pmin * (1 - LEEWAY.share) - LEEWAY.mw;

export const fits = ({ low, most }: Output, unit: Generator): boolean =>
  !exceeds(most, unit) && !isBelowMinimum(low, unit);

/** Among generators that fit, one of the same kind (`PV`) is the likeliest, then the closest in size, then in spelling. */
function unlikeness(name: string, output: Output, unit: Generator, position: number): number {
  const key = nameKey(name);
  const spelling = unit.name
    ? editDistance(key, nameKey(unit.name)) / key.length
    : Number(!key.endsWith(` ${nameKey(unit.machineId ?? String(position))}`)) / 10;
  const size = output.most === 0 ? 0 : Math.abs(1 - output.most / unit.pmax);
  const misfit =
    4 * Number(!fits(output, unit)) +
    Number(output.most > unit.pmax + ROUNDING_MW) +
    Number(output.least > 0 && output.least < unit.pmin - ROUNDING_MW);
  const words = (text: string): string[] => text.match(/\p{L}+/gu) ?? [];
  const sharesWord = words(key).some((word) => words(nameKey(unit.name ?? '')).includes(word));
  return misfit + Math.min(size, 1) + spelling / 10 - Number(sharesWord) / 2;
}

/**
 * For each of the names at one bus, the `free` ones of its generators, best first. The largest output chooses first,
 * and no two names have the same first one while there are enough.
 */
export function rankBySize(
  { generators }: Case,
  names: { name: string; output: Output }[],
  rows: { atBus: number[]; free: number[] },
): Map<string, number[]> {
  const taken = new Set<number>();
  const byOutput = names.toSorted((first, second) => second.output.most - first.output.most);
  return new Map(
    byOutput.map(({ name, output }) => {
      const cost = (row: number): number =>
        100 * Number(taken.has(row)) + unlikeness(name, output, generators[row], rows.atBus.indexOf(row) + 1);
      const ranked = rows.free.toSorted((first, second) => cost(first) - cost(second));
      taken.add(ranked[0]);
      return [name, ranked];
    }),
  );
}
