import { rowLayout, type Rows } from '../grid/rows.ts';
import { isComplete } from '../base/vectors.ts';
import { addScaled } from '../sparse/vector.ts';
import { concatenate, type Table, times } from './dense.ts';
import { featuresOf, type KernelBasis } from './kernel-basis.ts';
import { scale, type Scaler } from './scaler.ts';
import { scenarioInputs } from './training-range.ts';
import { type Evidence, maskedRows, withRows } from './weighting.ts';

/** The true rows as a fixed blend of the channels: offset + the sum of slope x reading. */
export interface Blend {
  slopes: Rows[];
  offsets: Rows;
}

/** A bias that depends on the scenario: a kernel ridge regression of what the blend leaves unexplained. */
export interface ScenarioBias {
  blend: Blend;
  /** Of the loads and the conditions. */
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

/** For each source and bus: vm, va, pg, qg, and the nearness of vm to its lower and its upper limit. */
export const INPUTS_PER_BUS = { values: 4, all: 6 };
/** p.u.: nearness falls by e over this distance, about a relaxation's error in a magnitude. */
const NEARNESS_WIDTH = 0.003;
/** Nearness at the limit, of the size of a magnitude's spread. Beyond the reach, in widths, it is 0. */
const NEARNESS = { height: 0.02, reach: 7 };

/**
 * Each source's bus values; its flows tell a regression nothing more. Where a voltage limit begins to bind, the optimum
 * turns a corner that no smooth function of those values can follow, and nearness marks that corner.
 */
export function sourceInputs({ network, loads, channels }: Evidence): Float64Array {
  const { p, pf } = rowLayout(network);
  const { vmin, vmax } = network.buses;
  const idle = maskedRows(network).filter((row) => row < pf);
  return concatenate(
    channels.slice(0, -1).flatMap((rows) => {
      const busRows = rows.slice(0, pf);
      addScaled(busRows.subarray(p), 1, loads);
      const toLower = vmin.map((limit, bus) => nearness(rows[bus] - limit));
      return [withRows(busRows, idle, 0), toLower, vmax.map((limit, bus) => nearness(limit - rows[bus]))];
    }),
  );
}

function nearness(margin: number): number {
  const widths = Math.max(0, margin) / NEARNESS_WIDTH;
  return widths > NEARNESS.reach ? 0 : NEARNESS.height * Math.exp(-widths);
}

/** The rows that the scenario is expected to have, or undefined if it lacks a value that the regression reads. */
export function correctedRows(bias: ScenarioBias, evidence: Evidence): Rows | undefined {
  const { network, loads, channels } = evidence;
  const input = concatenate([
    scale(bias.loadScaler, scenarioInputs(network, loads)),
    scale(bias.sourceScaler, sourceInputs(evidence)),
  ]);
  const rows = blendRows(bias.blend, channels);
  addScaled(rows, 1, times(bias.coefficients, featuresOf(bias.basis, input)));
  const masked = maskedRows(network);
  return isComplete(withRows(rows, masked, 0)) ? withRows(rows, masked, NaN) : undefined;
}
