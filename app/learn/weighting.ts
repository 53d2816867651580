import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import {
  caseReadings,
  fuse,
  type Measurements,
  openFlowRows,
  readings,
  type WeightsAndBiases,
} from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { addScaled, maxAbs } from '../sparse/vector.ts';

/** What Adam tunes. */
export interface Weighting {
  /** One for each channel. */
  trusts: WeightsAndBiases[];
  /**
   * A bias on the fused rows that presses the fit against the limits which bind at the optimum. It is often many
   * times a row's error, so it applies only while the limits are there to stop it.
   */
  push: Rows | null;
}

/** One scenario as a model sees it. The network is under the scenario's conditions. */
export interface Evidence {
  network: Network;
  loads: Loads;
  channels: readonly Rows[];
}

/** What a model weighs: the readings of each source, then the case's own, which fill what no source gives. */
export function channelsOf(network: Network, solutions: readonly Solution[], loads: Loads): Rows[] {
  const masked = maskedRows(network);
  return [
    ...solutions.map((solution) => readings(network, solution, loads)),
    caseReadings(network, loads),
  ].map((rows) => withRows(rows, masked, NaN));
}

/** The rows that the conditions decide. No source errs there, so nothing is learned from them or applied to them. */
export function maskedRows(network: Network): number[] {
  return [...idleInjectionRows(network), ...openFlowRows(network)];
}

/** At the buses whose units are all idle. */
function idleInjectionRows(network: Network): number[] {
  const { p, q } = rowLayout(network);
  const idle = network.generators.bus.filter((bus) => network.buses.units[bus].length === 0);
  return [...new Set(idle)].flatMap((bus) => [p + bus, q + bus]);
}

/** In place. */
export function withRows(rows: Rows, chosen: readonly number[], value: number): Rows {
  for (const row of chosen) rows[row] = value;
  return rows;
}

export function weigh(
  { network, loads, channels }: Evidence,
  { trusts, push }: Weighting,
  hold: Hold,
): Measurements {
  const { targets, weights } = fuse(channels, trusts);
  if (push && hold === 'limits') addScaled(targets, 1, push);
  const { p, pf } = rowLayout(network);
  const idle = idleInjectionRows(network);
  if (idle.length > 0) withRows(weights, idle, maxAbs(weights.subarray(p, pf)));
  for (const row of idle) targets[row] = -loads[row - p];
  return { targets, weights };
}
