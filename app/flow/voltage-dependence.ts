// The parts of a bus's targets that follow its voltage: its load, and the limits of STATCOMs and continuous shunts.
import { drawnAt, type LoadTerms } from '../grid/controls.ts';
import type { Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import type { ControlledShunt } from './regulation.ts';

/** The coefficients of 1, V and V squared. */
export type Polynomial = [number, number, number];

/** What is added to a bus's net injections `p` and `q`, and to the ends of its reactive range. */
export type VoltageDependence = { bus: number } & Record<'p' | 'q' | 'low' | 'high', Polynomial>;

export const valueAt = drawnAt;
export const slopeAt = (terms: Polynomial, vm: number): number => terms[1] + 2 * vm * terms[2];

/** Of the size of a load's terms. If they cancel to less, their sum says nothing of how the load was scaled. */
const LEAST_NET_SHARE = 0.01;

/** A load of `drawn` p.u. at `vm` keeps the shape of its terms. This is the change of its injection away from there. */
function loadChange(terms: LoadTerms, drawn: number, vm: number, baseMva: number): Polynomial {
  const net = drawnAt(terms, vm);
  const size = Math.abs(terms[0]) + Math.abs(terms[1]) + Math.abs(terms[2]);
  const scale = Math.abs(net) > LEAST_NET_SHARE * size ? drawn / net : 1 / baseMva;
  return [scale * (net - terms[0]), -scale * terms[1], -scale * terms[2]];
}

export function voltageDependence(
  network: Network,
  loads: Loads,
  loadVoltages: Float64Array | undefined,
  shunts: ControlledShunt[],
): VoltageDependence[] {
  const { buses, generators, baseMva, case: grid } = network;
  const byBus = new Map<number, VoltageDependence>();
  const at = (bus: number): VoltageDependence => {
    const own = byBus.get(bus) ?? { bus, p: [0, 0, 0], q: [0, 0, 0], low: [0, 0, 0], high: [0, 0, 0] };
    byBus.set(bus, own);
    return own;
  };
  loadVoltages?.forEach((vm, bus) => {
    const model = grid.buses[buses.row[bus]].loadModel;
    if (!model || buses.dead[bus]) return;
    // A bus that had no supply has no voltage either, and then its load is the one at 1 p.u.
    at(bus).p = loadChange(model.p, loads[bus], vm || 1, baseMva);
    at(bus).q = loadChange(model.q, loads[buses.count + bus], vm || 1, baseMva);
  });
  for (const unit of statcomsOf(network)) {
    const { low, high } = at(generators.bus[unit]);
    [low[0], low[1]] = [low[0] - generators.qmin[unit], low[1] + generators.qmin[unit]];
    [high[0], high[1]] = [high[0] - generators.qmax[unit], high[1] + generators.qmax[unit]];
  }
  for (const { bus, steps } of shunts) {
    at(bus).low[2] = Math.min(0, steps[0] - buses.bs[bus]);
    at(bus).high[2] = Math.max(0, steps[steps.length - 1] - buses.bs[bus]);
  }
  return [...byBus.values()];
}

/** Those that run, and have a limit to scale. */
export function statcomsOf({ generators, case: grid }: Network): number[] {
  const { row, running, qmin, qmax } = generators;
  const units: number[] = [];
  for (let unit = 0; unit < generators.count; unit++) {
    const isStatcom = running[unit] && grid.generators[row[unit]].compensator === 'statcom';
    if (isStatcom && qmax[unit] - qmin[unit] < Infinity) units.push(unit);
  }
  return units;
}

/** The network with each STATCOM's range as it is at these voltages. */
export function withStatcomsAt(network: Network, vm: Float64Array): Network {
  const statcoms = statcomsOf(network);
  if (statcoms.length === 0) return network;
  const { generators } = network;
  const [qmin, qmax] = [generators.qmin.slice(), generators.qmax.slice()];
  for (const unit of statcoms) for (const limit of [qmin, qmax]) limit[unit] *= vm[generators.bus[unit]];
  return { ...network, generators: { ...generators, qmin, qmax } };
}
