import { type Network, voltageSetpoint } from '../grid/network.ts';
import { alignAngles, rowLayout, type Rows, type WeightedRows } from '../grid/rows.ts';
import { loadParts, type Loads, type Solution, solutionParts } from '../grid/solution.ts';

/** What Algorithm 1 fits: the paper's z + b and Sigma. */
export type Measurements = WeightedRows;

/** The paper's Sigma and b for one source. */
export interface WeightsAndBiases {
  weights: Rows;
  biases: Rows;
}

/**
 * A solution as the paper's z, with NaN for what it does not give. An injection is generation less load. An idle unit
 * gives nothing and an open branch has no flows, whatever the solution says.
 */
export function readings(network: Network, solution: Solution, loads: Loads): Rows {
  const { buses, generators } = network;
  const layout = rowLayout(network);
  const { pg, qg } = solutionParts(network, solution);
  const rows = new Float64Array(layout.count);
  rows.set(solution.subarray(0, layout.p));
  rows.set(solution.subarray(layout.p + 2 * generators.count), layout.pf);
  alignAngles(network, rows);
  for (let index = 0; index < loads.length; index++) rows[layout.p + index] = -loads[index];
  for (let unit = 0; unit < generators.count; unit++) {
    if (!generators.running[unit]) continue;
    const bus = generators.bus[unit];
    rows[layout.p + bus] += outputOf(pg[unit], generators.pmin[unit], generators.pmax[unit]);
    rows[layout.p + buses.count + bus] += outputOf(qg[unit], generators.qmin[unit], generators.qmax[unit]);
  }
  for (const row of openFlowRows(network)) rows[row] = NaN;
  return rows;
}

export function openFlowRows(network: Network): number[] {
  const { closed } = network.branches;
  const { pf, qf, pt, qt } = rowLayout(network);
  const rows: number[] = [];
  for (let branch = closed.indexOf(0); branch >= 0; branch = closed.indexOf(0, branch + 1))
    rows.push(pf + branch, qf + branch, pt + branch, qt + branch);
  return rows;
}

/** A unit with no range has a known output, whether or not the source states it. */
function outputOf(stated: number, low: number, high: number): number {
  return Number.isNaN(stated) && low === high ? low : stated;
}

/** What the case alone suggests: its voltage setpoints, 1 p.u. elsewhere, the loads, and zero for all else. */
export function caseReadings(network: Network, loads: Loads): Rows {
  const layout = rowLayout(network);
  const rows = new Float64Array(layout.count);
  const { pd, qd } = loadParts(network, loads);
  for (let bus = 0; bus < network.buses.count; bus++) {
    rows[layout.vm + bus] = voltageSetpoint(network, bus);
    rows[layout.p + bus] = -pd[bus];
    rows[layout.q + bus] = -qd[bus];
  }
  return rows;
}

/**
 * Sources that give the same row collapse to their weighted mean with the summed weight, which has the same
 * least-squares solution. Without `trusts`, every weight is 1 and every bias 0.
 */
export function fuse(sources: readonly Rows[], trusts?: readonly WeightsAndBiases[]): Measurements {
  const count = sources[0].length;
  const targets = new Float64Array(count);
  const weights = new Float64Array(count);
  sources.forEach((rows, source) => {
    const trust = trusts?.[source];
    for (let row = 0; row < count; row++) {
      if (Number.isNaN(rows[row])) continue;
      const weight = trust ? trust.weights[row] : 1;
      weights[row] += weight;
      targets[row] += weight * (trust ? rows[row] + trust.biases[row] : rows[row]);
    }
  });
  for (let row = 0; row < count; row++) targets[row] /= weights[row];
  return { targets, weights };
}

export const SETPOINT_NOTE =
  "The source gives no voltage magnitudes; the case's setpoints stand in for them.";

/** Beside the 1 of a source's own values. A setpoint says more than the 1 p.u. assumed at other buses. */
const SETPOINT_WEIGHT = 0.5;
const NOMINAL_VOLTAGE_WEIGHT = 0.01;

export function setpointWeights({ buses }: Network): Float64Array {
  return Float64Array.from(buses.units, (units) =>
    units.length > 0 ? SETPOINT_WEIGHT : NOMINAL_VOLTAGE_WEIGHT,
  );
}

export function lacksMagnitudes(network: Network, rows: Rows): boolean {
  return rows.subarray(0, network.buses.count).every(Number.isNaN);
}

/** Gives a DC solution weak voltage magnitudes, in place. Returns whether it had to. */
export function fillMagnitudes(network: Network, { targets, weights }: Measurements): boolean {
  if (!lacksMagnitudes(network, targets)) return false;
  weights.set(setpointWeights(network));
  for (let bus = 0; bus < network.buses.count; bus++) targets[bus] = voltageSetpoint(network, bus);
  return true;
}

/** Every value of every solution at weight 1, with a note if the magnitudes had to be filled. */
export function untrainedMeasurements(
  network: Network,
  solutions: readonly Solution[],
  loads: Loads,
): { measurements: Measurements; notes: string[] } {
  const measurements = fuse(solutions.map((solution) => readings(network, solution, loads)));
  return { measurements, notes: fillMagnitudes(network, measurements) ? [SETPOINT_NOTE] : [] };
}
