import { AcEquations } from '../grid/ac-equations.ts';
import { type Changes, underConditions } from '../grid/conditions.ts';
import type { Scenario } from '../grid/dataset.ts';
import type { Network } from '../grid/network.ts';
import { type Rows, type State, stateOf } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { Random } from '../base/random.ts';
import { countPresent, isComplete, mean } from '../base/vectors.ts';
import { readings } from '../restore/measurements.ts';
import { channelsOf, maskedRows, withRows } from './weighting.ts';

/** A training scenario that has its true voltages and every source. */
export interface Example {
  loads: Loads;
  changes?: Changes;
  truth: Solution;
  trueState: State;
  solutions: Solution[];
  /** Examples of one block are nearly alike, so they are held out together. */
  block: number;
}

const HOURS_PER_DAY = 24;
const FEWEST_BLOCKS = 5;
/** Between neighbours' total loads. Hours of a day give about 0.9, and n independent draws 0 +- 1 / sqrt(n). */
const SERIES_CORRELATION = { least: 0.5, standardErrors: 4 };

/** Made on demand, since a network for each scenario would outweigh the dataset. */
export function networkOf(structure: Network, { changes }: { changes?: Changes }): Network {
  return changes ? underConditions(structure, changes) : structure;
}

/** The true state, where the scenario has all of it. */
export function trueStateOf(network: Network, { truth }: Scenario): State | undefined {
  const state = truth && stateOf(network, truth);
  return state && isComplete(state) ? state : undefined;
}

/** A scenario that leaves buses dead is no example: their voltages mean nothing. */
export function examplesOf(
  structure: Network,
  scenarios: readonly Scenario[],
  sources: readonly string[],
): Example[] {
  const length = blockLength(scenarios);
  return scenarios.flatMap((scenario, position) => {
    const { loads, changes, truth } = scenario;
    const solutions = sources.flatMap((source) => scenario.sources.get(source) ?? []);
    if (!truth || solutions.length < sources.length) return [];
    const network = networkOf(structure, scenario);
    const trueState = trueStateOf(network, scenario);
    if (!trueState || network.buses.dead.includes(1)) return [];
    return [{ loads, changes, truth, trueState, solutions, block: Math.floor(position / length) }];
  });
}

export function totalLoad({ loads }: { loads: Loads }): number {
  return loads.subarray(0, loads.length / 2).reduce((sum, load) => sum + load, 0);
}

/** A day where each scenario's load follows from the one before, less in a short series, and 1 for independent draws. */
export function blockLength(scenarios: readonly { loads: Loads }[]): number {
  const totals = scenarios.map(totalLoad);
  const centre = mean(totals);
  const covariance = (lag: number): number =>
    mean(totals.slice(lag).map((total, index) => (total - centre) * (totals[index] - centre)));
  const { least, standardErrors } = SERIES_CORRELATION;
  const isSeries = covariance(1) > covariance(0) * Math.max(least, standardErrors / Math.sqrt(totals.length));
  return isSeries ? Math.min(HOURS_PER_DAY, Math.floor(totals.length / FEWEST_BLOCKS)) : 1;
}

/** The blocks in random order, and how many examples from the first make up `wanted` in whole blocks. */
export function shuffleBlocks<Item extends { block: number }>(
  examples: readonly Item[],
  wanted: number,
  random: Random,
): { examples: Item[]; heldOut: number } {
  const blocks = random.shuffled([...Map.groupBy(examples, ({ block }) => block).values()]);
  let heldOut = 0;
  for (const { length } of blocks.slice(0, -1)) if (heldOut < wanted) heldOut += length;
  return { examples: blocks.flat(), heldOut: heldOut || wanted };
}

/** An example's network, its channels, and its true rows: as stated, which is the more precise, or else as its voltages imply. */
export function readExample(
  structure: Network,
  example: Example,
): { network: Network; channels: Rows[]; trueRows: Rows } {
  const { truth, trueState, loads, solutions } = example;
  const network = networkOf(structure, example);
  const masked = maskedRows(network);
  let trueRows = withRows(readings(network, truth, loads), masked, NaN);
  if (countPresent(trueRows) + masked.length < trueRows.length) {
    const implied = withRows(new AcEquations(network).evaluate(trueState), masked, NaN);
    trueRows = trueRows.map((stated, row) => (Number.isNaN(stated) ? implied[row] : stated));
  }
  return { network, channels: channelsOf(network, solutions, loads), trueRows };
}
