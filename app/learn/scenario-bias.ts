import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import { isComplete } from '../base/vectors.ts';
import { addScaled } from '../sparse/vector.ts';
import { concatenate, type Table, times } from './dense.ts';
import { featuresOf, type KernelBasis } from './kernel-basis.ts';
import { scale, type Scaler } from './scaler.ts';

/** The true rows as a fixed blend of the channels: offset + the sum of slope x reading. */
export interface Blend {
  slopes: Rows[];
  offsets: Rows;
}

/** A bias that depends on the scenario: a kernel ridge regression of what the blend leaves unexplained. */
export interface ScenarioBias {
  blend: Blend;
  loadScaler: Scaler;
  sourceScaler: Scaler;
  basis: KernelBasis;
  /** For each row of h(x), a coefficient for each feature. */
  coefficients: Table;
}

export function blendRows({ slopes, offsets }: Blend, channels: readonly Rows[]): Rows {
  const rows = offsets.slice();
  slopes.forEach((slope, channel) => {
    const readings = channels[channel];
    for (let row = 0; row < rows.length; row++) if (slope[row] !== 0) rows[row] += slope[row] * readings[row];
  });
  return rows;
}

/** Each source's voltages and generation, bus by bus. Its flows tell a regression nothing more. */
export function sourceInputs(network: Network, channels: readonly Rows[], loads: Loads): Float64Array {
  const { p, pf } = rowLayout(network);
  return concatenate(
    channels.slice(0, -1).map((rows) => {
      const busRows = rows.slice(0, pf);
      addScaled(busRows.subarray(p), 1, loads);
      return busRows;
    }),
  );
}

/** The rows that the scenario is expected to have, or undefined if it lacks a value that the regression reads. */
export function correctedRows(
  network: Network,
  bias: ScenarioBias,
  channels: readonly Rows[],
  loads: Loads,
): Rows | undefined {
  const sources = scale(bias.sourceScaler, sourceInputs(network, channels, loads));
  const rows = blendRows(bias.blend, channels);
  addScaled(
    rows,
    1,
    times(bias.coefficients, featuresOf(bias.basis, concatenate([scale(bias.loadScaler, loads), sources]))),
  );
  return isComplete(rows) ? rows : undefined;
}
