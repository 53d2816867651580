// The method of `plan`: search on a few hours, verify on all, add the hours that fail, and repeat.
import type { UnitCosts } from '../results.ts';
import type { Sizes } from './choices.ts';
import { Cures } from './cures.ts';
import type { Ledger } from './ledger.ts';
import { Search } from './search.ts';

const HOURS_ADDED = 4;
const MOST_ROUNDS = 40;
/** Verification begins with this many of the hardest hours and goes on in ever larger parts, to find a miss early. */
const FIRST_PART = 24;
const PART_GROWTH = 4;
/** Where no set meets every curable hour, rivals are verified in full: this many, or as many as this effort pays for. */
const RIVALS = { count: 3, effort: 400_000 };

export interface Chosen {
  /** They have been tried on every hour. */
  sizes: Sizes;
  rounds: number;
  searchedHours: number;
}

export async function choose(ledger: Ledger, unitCosts?: UnitCosts): Promise<Chosen> {
  const { hours: count, effort } = ledger.bench;
  const all = [...Array(count).keys()];
  await ledger.tryAll([], all, 'Solving the hours without projects');
  const hardestFirst = [...byCause(ledger, [], all), ...all.filter((hour) => ledger.trial([], hour).met)];
  const cures = new Cures(ledger, unitCosts);
  const search = new Search(ledger, cures);

  /** Some hours that these sizes miss, that others would meet, and that the search has not seen. */
  const newMisses = async (sizes: Sizes, hours: number[]): Promise<number[]> => {
    for (const part of inGrowingParts(hours)) {
      await ledger.tryAll(sizes, part, 'Verifying the plan');
      const unseen = byCause(ledger, sizes, part).filter((hour) => !search.hours.includes(hour));
      for (const failed of inGrowingParts(unseen)) {
        const curable = await cures.curable(sizes, failed);
        if (curable.length > 0) return curable.slice(0, HOURS_ADDED);
      }
    }
    return [];
  };
  const verified: Sizes[] = [[]];
  const mostVerified = Math.max(RIVALS.count, RIVALS.effort / (count * effort));
  const isVerified = (sizes: Sizes): boolean => ledger.trialsOf(sizes).size === count;

  let sizes: Sizes = [];
  let missed = await newMisses(sizes, hardestFirst);
  let rounds = 0;
  for (let isDone = missed.length === 0; !isDone;) {
    search.hours.unshift(...missed);
    sizes = search.best(sizes, false);
    const isLast = ++rounds >= MOST_ROUNDS || verified.length >= mostVerified;
    // Exchanges take long, so they wait until the hardest hours have nothing more to teach.
    missed = isLast ? [] : await newMisses(sizes, hardestFirst.slice(0, FIRST_PART * (1 + PART_GROWTH)));
    const isInConflict = search.misses(sizes) > 0;
    if (missed.length > 0 && !isInConflict) continue;
    sizes = search.best(sizes, true);
    const wasVerified = isVerified(sizes);
    if (isLast || isInConflict) await ledger.tryAll(sizes, all, 'Verifying the plan');
    missed = isLast ? [] : await newMisses(sizes, hardestFirst);
    if (isVerified(sizes)) verified.push(sizes);
    isDone = isLast || (missed.length === 0 && (wasVerified || search.misses(sizes) === 0));
  }
  const met = (own: Sizes): number => all.filter((hour) => ledger.trial(own, hour).met).length;
  const [best] = verified.sort((a, b) => met(b) - met(a) || ledger.costOf(a) - ledger.costOf(b));
  return { sizes: best, rounds, searchedHours: search.hours.length };
}

function* inGrowingParts(hours: number[]): Generator<number[]> {
  for (let start = 0, size = FIRST_PART; start < hours.length; start += size, size *= PART_GROWTH)
    yield hours.slice(start, start + size);
}

/** The hours that fall short: the worst for each cause, then the second worst for each, and so on. */
function byCause(ledger: Ledger, sizes: Sizes, hours: number[]): number[] {
  const failed = hours.filter((hour) => !ledger.trial(sizes, hour).met);
  const entries = failed.flatMap((hour) =>
    ledger.trial(sizes, hour).causes.map((cause) => ({ ...cause, hour })),
  );
  const ranked = [...Map.groupBy(entries, ({ title }) => title).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((own) => own.sort((a, b) => b.amount - a.amount).map(({ hour }, rank) => ({ hour, rank })));
  return [...new Set([...ranked.sort((a, b) => a.rank - b.rank).map(({ hour }) => hour), ...failed])];
}
