import type { Scenario } from '../../grid/dataset.ts';
import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { type Loads, loadParts, nominalLoads } from '../../grid/solution.ts';
import { Random } from '../../base/random.ts';
import { PROXY_SOURCE } from '../../learn/settings.ts';
import { type Formulation, FORMULATIONS } from '../../opf/result.ts';
import type { Shard } from '../shards.ts';

export interface GenerationSettings {
  /** Scenarios in the whole dataset, all shards together. */
  count: number;
  sources: string[];
  /** Standard deviation of the factor on each load. */
  sigma: number;
  seed: number;
  shard?: Shard;
  /** Random branches out in each scenario, none of which splits the grid. */
  outages?: number;
  /** Choose the running units for each scenario, and switch shunts where that is needed. */
  commit?: boolean;
}

export interface LoadScenario extends Pick<Scenario, 'id' | 'loads' | 'changes'> {
  /** For an hour of a time series: its day, counted from any start. */
  day?: number;
}

export const DEFAULT_SIGMA = 0.1;
export const DEFAULT_SEED = 1;
export const MOST_SCENARIOS = 1_000_000;
export const SOLVED_SOURCES = FORMULATIONS.filter((formulation) => formulation !== 'ac');

export function checkGenerationSettings(settings: GenerationSettings): void {
  const { count, sources, sigma, seed, shard, outages = 0 } = settings;
  if (!Number.isInteger(count) || count < 1 || count > MOST_SCENARIOS)
    throw new InputError(`the count must be a whole number from 1 to ${MOST_SCENARIOS}, not ${count}`);
  if (!(sigma >= 0 && sigma <= 1))
    throw new InputError(`sigma must lie between 0 and 1 (0.1 varies each load by 10%), not ${sigma}`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`the seed must be a whole number, not ${seed}`);
  if (!Number.isInteger(outages) || outages < 0)
    throw new InputError(`the number of outages must be a whole number, not ${outages}`);
  const known: string[] = [...FORMULATIONS, PROXY_SOURCE];
  const unknown = sources.find((source) => !known.includes(source));
  if (unknown !== undefined)
    throw new InputError(
      `there is no source "${unknown}" to generate; choose from ${SOLVED_SOURCES.join(', ')}`,
    );
  if (shard && !(shard.index >= 1 && shard.index <= shard.of))
    throw new InputError(
      `there is no shard ${shard.index}/${shard.of}: shards are numbered from 1 to their count`,
    );
  if (shard && shard.of > count)
    throw new InputError(`${count} scenarios are too few for ${shard.of} shards`);
}

/** The sources that generation stores. `ac` is always solved, and the proxy is fitted in training. */
export function solvedSources({ sources }: GenerationSettings): Formulation[] {
  return [...new Set(sources)].flatMap((source) => SOLVED_SOURCES.filter((known) => known === source));
}

/** The scenarios of this shard, by their index in the whole dataset. */
export function shardIndices({ count, shard = { index: 1, of: 1 } }: GenerationSettings): number[] {
  const [start, end] = [shard.index - 1, shard.index].map((edge) => Math.floor((edge * count) / shard.of));
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

/** Each load times its own 1 + N(0, sigma), the same for P and Q. Each index has a random stream of its own. */
export function drawScenario(
  network: Network,
  { sigma, seed }: GenerationSettings,
  index: number,
): LoadScenario {
  const random = new Random(seed, index);
  const loads: Loads = nominalLoads(network);
  const { pd, qd } = loadParts(network, loads);
  for (let bus = 0; bus < pd.length; bus++) {
    const factor = 1 + sigma * random.normal();
    if (pd[bus] !== 0) pd[bus] *= factor;
    if (qd[bus] !== 0) qd[bus] *= factor;
  }
  return { id: String(index + 1), loads };
}
