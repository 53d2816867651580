// Which scenarios are kept for testing. The whole request decides it, so that shards agree.
import { Random } from '../../base/random.ts';
import { mean } from '../../base/vectors.ts';
import type { Split } from '../../grid/dataset.ts';
import type { LoadScenario } from './plan.ts';

const TEST_EVERY = 5;
const HOURS_IN_A_DAY = 24;
const MS_IN_AN_HOUR = 3_600_000;
const LONGEST_BLOCK_DAYS = 7;
/** Blocks are shorter than a week where that is needed to have this many, so that every season is tested. */
const BLOCKS_WANTED = 20;
/** Rows without times are hours if each one's total load follows the last's this closely. Random draws give about 0. */
const SERIES_CORRELATION = 0.6;

/** Every fifth of independent draws. Neighbouring hours are nearly the same, so a series is tested by blocks of days. */
export function splitter(count: number, given?: readonly LoadScenario[]): (index: number) => Split {
  const days = given && daysOf(given.slice(0, count));
  if (!days) return (index) => everyFifth(index, count);
  const ranks = new Map(
    [...new Set(days)].sort((first, second) => first - second).map((day, rank) => [day, rank]),
  );
  if (ranks.size === 1)
    return (index) => (count > 1 && index >= count - Math.ceil(count / TEST_EVERY) ? 'test' : 'train');
  const blockDays = Math.min(LONGEST_BLOCK_DAYS, Math.ceil(ranks.size / BLOCKS_WANTED));
  return (index) =>
    everyFifth(Math.floor((ranks.get(days[index]) ?? 0) / blockDays), Math.ceil(ranks.size / blockDays));
}

function everyFifth(position: number, count: number): Split {
  return count > 1 && (position + 1) % Math.min(TEST_EVERY, count) === 0 ? 'test' : 'train';
}

/** Undefined where the scenarios are no time series. */
export function daysOf(scenarios: readonly LoadScenario[]): number[] | undefined {
  const stated = scenarios.map(({ id, day }) => day ?? dayInName(id));
  if (stated.every((day) => day !== undefined)) return stated;
  if (scenarios.length < HOURS_IN_A_DAY || !isSmooth(scenarios)) return undefined;
  // A last day that is not whole joins the one before.
  const lastDay = Math.floor(scenarios.length / HOURS_IN_A_DAY) - 1;
  return scenarios.map((_, index) => Math.min(lastDay, dayOf(null, index)));
}

function dayInName(id: string): number | undefined {
  const time = Date.parse(/^\d{4}-\d\d-\d\d/.exec(id)?.[0] ?? '');
  return Number.isNaN(time) ? undefined : dayOf(time, 0);
}

function isSmooth(scenarios: readonly LoadScenario[]): boolean {
  const totals = scenarios.map(({ loads }) => mean(loads.subarray(0, loads.length / 2)));
  // Equal totals differ from their mean by its rounding, all alike, which would pass for a series.
  if (totals.every((total) => total === totals[0])) return false;
  const centre = mean(totals);
  const swings = totals.map((total) => total - centre);
  const lagged = mean(swings.slice(1).map((swing, before) => swing * swings[before]));
  return lagged > SERIES_CORRELATION * mean(swings.map((swing) => swing * swing));
}

/** Of an hour that starts at this time, in ms, or of the hour at this position in a series without dates. */
export function dayOf(start: number | null, position: number): number {
  return Math.floor((start === null ? position : start / MS_IN_AN_HOUR) / HOURS_IN_A_DAY);
}

/**
 * One scenario at random from each of `count` equal stretches, in order. Evenly spaced ones could all fall on the same
 * hour of the day.
 */
export function spreadOver(scenarios: readonly LoadScenario[], count: number, seed: number): LoadScenario[] {
  if (count >= scenarios.length) return [...scenarios];
  const days = daysOf(scenarios);
  const random = new Random(seed);
  const edge = (stretch: number): number => Math.floor((stretch * scenarios.length) / count);
  return Array.from({ length: count }, (_, stretch) => {
    const position = edge(stretch) + Math.floor(random.uniform() * (edge(stretch + 1) - edge(stretch)));
    return { ...scenarios[position], day: days?.[position] };
  });
}
