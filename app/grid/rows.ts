import type { Vector } from '../base/vectors.ts';
import type { Network } from './network.ts';

export const ROW_QUANTITIES = ['vm', 'va', 'p', 'q', 'pf', 'qf', 'pt', 'qt'] as const;
export type RowQuantity = (typeof ROW_QUANTITIES)[number];

/** A value for each row of h(x): ROW_QUANTITIES end to end, in p.u. and radians. */
export type Rows = Vector<'rows'>;

/** One target and one weight for each row of h(x). A row with weight 0 has a NaN target. */
export interface WeightedRows {
  targets: Rows;
  weights: Rows;
}

/** The unknowns x: every bus's voltage magnitude, then its angle. They are also the first rows of h(x). */
export type State = Float64Array;

/** The first row of each quantity, and the number of rows. */
export type RowLayout = Record<RowQuantity | 'count', number>;

export function rowLayout({ buses, branches }: Network): RowLayout {
  const flows = 4 * buses.count;
  return {
    vm: 0,
    va: buses.count,
    p: 2 * buses.count,
    q: 3 * buses.count,
    pf: flows,
    qf: flows + branches.count,
    pt: flows + 2 * branches.count,
    qt: flows + 3 * branches.count,
    count: flows + 4 * branches.count,
  };
}

/** A view of one quantity's rows. */
export function rowsOf(layout: RowLayout, quantity: RowQuantity, rows: Rows): Float64Array {
  const next = ROW_QUANTITIES[ROW_QUANTITIES.indexOf(quantity) + 1] ?? 'count';
  return rows.subarray(layout[quantity], layout[next]);
}

/** Shifts the angles, in place, so that each island's reference is at 0. An absent reference angle counts as 0. */
export function alignAngles({ buses, references }: Network, state: State): void {
  const offsets = Float64Array.from(references, (bus) => state[buses.count + bus] || 0);
  for (let bus = 0; bus < buses.count; bus++) state[buses.count + bus] -= offsets[buses.island[bus]];
}

/** A copy of the voltages of a solution or of rows, with each reference angle at 0. */
export function stateOf(network: Network, values: Float64Array): State {
  const state = values.slice(0, 2 * network.buses.count);
  alignAngles(network, state);
  for (const bus of network.references) state[network.buses.count + bus] = 0;
  return state;
}

/** The paper's (11) for one scenario: squared errors of magnitudes and angles, over 2 x buses - 1. */
export function stateLoss(restored: State | Rows, truth: State): number {
  let sum = 0;
  for (let index = 0; index < truth.length; index++) {
    const error = restored[index] - truth[index];
    sum += error * error;
  }
  return sum / (truth.length - 1);
}
