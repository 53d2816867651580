// The method of `plan`: search on a few hours, verify on all, add the hours that fail, and repeat.
import { evenly } from '../evenly.ts';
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
const LARGEST_PART = 1000;
/** Where no set meets every curable hour: how many more are verified, and the size of the first sample. */
const RIVALS = { count: 2, effort: 6000, leastHours: 12 };
const VERIFYING = 'Verifying the plan';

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
      await ledger.tryAll(sizes, part, VERIFYING);
      const unseen = byCause(ledger, sizes, part).filter((hour) => !search.hours.includes(hour));
      for (const failed of inGrowingParts(unseen)) {
        const curable = await cures.curable(sizes, failed);
        if (curable.length > 0) return curable.slice(0, HOURS_ADDED);
      }
    }
    return [];
  };

  let sizes: Sizes = [];
  let rounds = 0;
  for (let missed = await newMisses(sizes, hardestFirst); missed.length > 0;) {
    cures.proposeAtSlacks(sizes, missed);
    search.hours.unshift(...missed);
    sizes = search.best(sizes, false);
    if (++rounds === MOST_ROUNDS || search.misses(sizes) > 0) break;
    // Exchanges take long, so they wait until the hardest hours have nothing more to teach.
    missed = await newMisses(sizes, hardestFirst.slice(0, FIRST_PART * (1 + PART_GROWTH)));
    if (missed.length > 0) continue;
    sizes = search.best(sizes, true);
    missed = await newMisses(sizes, hardestFirst);
  }
  await ledger.tryAll(sizes, all, VERIFYING);

  // Where what cures one hour harms another, the worst hours say nothing of how many there are of each. A sample does.
  const verified: Sizes[] = [[], sizes];
  for (let rival = 0; rival < RIVALS.count && search.misses(sizes) > 0; rival++, rounds++) {
    await cures.curable(sizes, byCause(ledger, sizes, all));
    const wanted = 2 ** rival * Math.max(RIVALS.leastHours, Math.floor(RIVALS.effort / effort));
    const sample = evenly(
      all.filter((hour) => ledger.cureOf(hour)),
      wanted,
    );
    search.hours.splice(0, Infinity, ...sample);
    sizes = search.best(sizes, true);
    const wasVerified = ledger.trialsOf(sizes).size === count;
    await ledger.tryAll(sizes, all, VERIFYING);
    verified.push(sizes);
    if (wasVerified || wanted >= count) break;
  }
  const met = (own: Sizes): number => all.filter((hour) => ledger.trial(own, hour).met).length;
  const [best] = verified.sort((a, b) => met(b) - met(a) || ledger.costOf(a) - ledger.costOf(b));
  return { sizes: best, rounds, searchedHours: search.hours.length };
}

function* inGrowingParts(hours: number[]): Generator<number[]> {
  for (
    let start = 0, size = FIRST_PART;
    start < hours.length;
    start += size, size = Math.min(size * PART_GROWTH, LARGEST_PART)
  )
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
