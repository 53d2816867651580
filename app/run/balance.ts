// What adding up loads and limits shows, before any solve.
import type { Network } from '../grid/network.ts';
import { loadParts, type Loads } from '../grid/solution.ts';

/** Of the load. The losses of a transmission grid stay below this, so they cannot take up a larger surplus. */
const MOST_LOSSES = 0.05;
/** A grid below this many buses may lose far more, and is solved in milliseconds anyway. */
const SMALL_GRID = 300;

export const BELOW_MINIMUM = "below the sum of the running units' minimum outputs";

export interface Imbalance {
  reason: string;
  /** Otherwise losses might close the gap, and only a solve can tell. */
  isDecisive: boolean;
}

export const megawatts = (value: number): string =>
  `${(Number(value.toFixed(Math.abs(value) < 100 ? 1 : 0)) || 0).toLocaleString('en-US')} MW`;

/** By island, in p.u. */
export function islandLoads(network: Network, loads: Loads): number[] {
  const totals = Array.from(network.references, () => 0);
  loadParts(network, loads).pd.forEach((load, bus) => (totals[network.buses.island[bus]] += load));
  return totals;
}

/** An island whose load lies outside what its running units can give. */
export function findImbalance(network: Network, loads: Loads): Imbalance | undefined {
  const { buses, generators, branches, references, baseMva } = network;
  const found = islandLoads(network, loads).flatMap((load, island): Imbalance[] => {
    const overUnits = (limits: Float64Array): number =>
      limits.reduce(
        (sum, limit, unit) => sum + (buses.island[generators.bus[unit]] === island ? limit : 0),
        0,
      );
    const [least, most] = [overUnits(generators.pmin), overUnits(generators.pmax)];
    if (load >= least && load <= most) return [];
    const place = references.length > 1 ? ` in the island of bus ${buses.id[references[island]]}` : '';
    const subject = `the load of ${megawatts(load * baseMva)}${place} is`;
    const shunts = buses.gs.reduce(
      (sum, gs, bus) => sum + (buses.island[bus] === island && gs ? Math.abs(gs) * buses.vmax[bus] ** 2 : 0),
      0,
    );
    if (load < least)
      return [
        {
          reason: `${subject} ${BELOW_MINIMUM}, ${megawatts(least * baseMva)}`,
          isDecisive: buses.count >= SMALL_GRID && least - load > MOST_LOSSES * Math.abs(load) + shunts,
        },
      ];
    // A negative resistance, as in an equivalent, makes power.
    const mayGain = branches.sections.some(({ r, gFrom, gTo }) => Math.min(r, gFrom, gTo) < 0);
    return [
      {
        reason: `${subject} above the running units' capacity, ${megawatts(most * baseMva)}`,
        isDecisive: load - most > (mayGain ? MOST_LOSSES * load : 0) + shunts,
      },
    ];
  });
  return found.find(({ isDecisive }) => isDecisive) ?? found[0];
}
